#include "motzkin/rational.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numeric>

#include "base/algebra/rounding.hpp"
#include "base/support/limits.hpp"
#include "base/support/spelling.hpp"
#include "motzkin/error.hpp"

namespace motzkin {
namespace {

bool all_digits(std::string_view text) {
  return !text.empty() && std::all_of(text.begin(), text.end(), [](char c) { return c >= '0' && c <= '9'; });
}

std::string_view trimmed(std::string_view text) {
  while (text.starts_with(' ')) text.remove_prefix(1);
  while (text.ends_with(' ')) text.remove_suffix(1);
  return text;
}

/// Removes a leading sign, and tells whether it was a minus.
bool take_sign(std::string_view& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative;
}

[[noreturn]] void refuse(std::string_view numeral) { throw InputError("", quote(numeral) + " is not a number"); }

long parse_exponent(std::string_view text, std::string_view numeral) {
  const bool negative = take_sign(text);
  if (!all_digits(text)) refuse(numeral);
  long exponent = 0;
  const bool fits = std::from_chars(text.data(), text.data() + text.size(), exponent).ec == std::errc();
  if (!fits || exponent > limits::decimal_exponent) {
    throw InputError(
        "", fmt::format("the exponent of {} is past the limit of {}", quote(numeral), limits::decimal_exponent));
  }
  return negative ? -exponent : exponent;
}

/// Most numbers of a file are short, and need no arithmetic on long integers.
std::optional<Rational> parse_short(std::string_view text) {
  constexpr std::size_t most_digits = 18;
  const bool negative = take_sign(text);
  if (text.empty() || text.size() > most_digits || text == ".") return std::nullopt;
  long numerator = 0;
  long denominator = 0;  // until the point
  for (const char c : text) {
    if (c == '.' && denominator == 0) {
      denominator = 1;
    } else if (c >= '0' && c <= '9') {
      numerator = 10 * numerator + (c - '0');
      denominator *= 10;
    } else {
      return std::nullopt;
    }
  }
  denominator = std::max(denominator, 1L);
  const long common = std::gcd(numerator, denominator);
  return std::optional<Rational>(std::in_place, (negative ? -numerator : numerator) / common, denominator / common);
}

Rational parse_decimal(std::string_view text, std::string_view numeral) {
  const bool negative = take_sign(text);
  long exponent = 0;
  if (const std::size_t mark = text.find_first_of("eE"); mark != std::string_view::npos) {
    exponent = parse_exponent(text.substr(mark + 1), numeral);
    text = text.substr(0, mark);
  }
  std::string digits(text);
  if (const std::size_t point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    exponent -= static_cast<long>(digits.size() - point);
  }
  if (!all_digits(digits)) refuse(numeral);
  Rational number(mpz_class(digits, 10));
  if (exponent > 0) number *= raised(10, exponent);
  if (exponent < 0) number /= raised(10, -exponent);
  return negative ? Rational(-number) : number;
}

}  // namespace

Rational parse_rational(std::string_view text) {
  if (std::optional<Rational> number = parse_short(text)) return *std::move(number);
  if (text.size() > limits::digits) {
    throw InputError("", fmt::format("a number is longer than the limit of {} digits", limits::digits));
  }
  const std::size_t slash = text.find('/');
  Rational number = parse_decimal(trimmed(text.substr(0, slash)), text);
  if (slash == std::string_view::npos) return number;
  const Rational divisor = parse_decimal(trimmed(text.substr(slash + 1)), text);
  if (divisor == 0) throw InputError("", "division by zero in " + quote(text));
  return number / divisor;
}

Rational fraction(const mpz_class& numerator, const mpz_class& denominator) {
  if (denominator == 0) throw InputError("", "division by zero");
  Rational number(numerator, denominator);
  number.canonicalize();
  return number;
}

std::string to_string(const Rational& number) { return number.get_str(); }

double to_double(const Rational& number) {
  if (sgn(number) == 0) return 0;
  const auto fits_exactly = [](const mpz_class& part) { return mpz_sizeinbase(part.get_mpz_t(), 2) <= 53; };
  if (fits_exactly(number.get_num()) && fits_exactly(number.get_den())) {
    return number.get_num().get_d() / number.get_den().get_d();
  }
  // GMP rounds towards zero.
  const double inner = number.get_d();
  const double outer = std::nextafter(inner, sgn(number) * std::numeric_limits<double>::infinity());
  if (!std::isfinite(outer)) return inner;
  const int excess = cmp(abs(number - Rational(inner)), abs(Rational(outer) - number));
  const bool inner_is_even = std::bit_cast<std::uint64_t>(inner) % 2 == 0;
  return excess < 0 || (excess == 0 && inner_is_even) ? inner : outer;
}

}  // namespace motzkin
