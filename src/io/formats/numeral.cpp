#include "io/formats/numeral.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "base/support/characters.hpp"
#include "base/support/limits.hpp"

namespace motzkin::formats {
namespace {

using namespace characters;

constexpr std::array<std::string_view, 5> currency_signs{"$", "\u20ac", "\u00a3", "\u00a5", "\u20b9"};

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits = text.substr(0, std::find_if_not(text.begin(), text.end(), is_digit) - text.begin());
  text.remove_prefix(digits.size());
  return digits;
}

bool take_sign(std::string_view& text, std::string& plain) {
  const std::size_t minus = minus_length(text);
  if (minus == 0 && !text.starts_with('+')) return false;
  if (minus > 0) plain += '-';
  text.remove_prefix(std::max<std::size_t>(minus, 1));
  return true;
}

void take_currency(std::string_view& text, Numeral& numeral) {
  if (text.empty() || (is_digit(text.front()) && is_digit(text.back()))) return;
  for (const std::string_view sign : currency_signs) {
    if (!numeral.currency.empty() || (!text.starts_with(sign) && !text.ends_with(sign))) continue;
    numeral.currency = sign;
    text = trimmed(text.substr(text.starts_with(sign) ? sign.size() : 0, text.size() - sign.size()));
  }
}

/// Removes what may stand between digits. Returns '.', ',', or ' ' for any sign that only ever groups; else 0.
char take_mark(std::string_view& text, bool spaced_thousands) {
  if (text.empty()) return 0;
  const char first = text[0];
  std::size_t length = is_among(first, ".,'") || (spaced_thousands && first == ' ') ? 1 : 0;
  if (!is_ascii(first)) length = text.starts_with("\u2019") ? 3 : space_length(text);
  if (length == 0) return 0;
  text.remove_prefix(length);
  return first == '.' || first == ',' ? first : ' ';
}

bool may_lead_thousands(std::string_view digits) { return !digits.empty() && digits.size() <= 3 && digits[0] != '0'; }

/// Digits with their marks, as in "1,234.5".
bool take_mantissa(std::string_view& text, bool spaced_thousands, Numeral& numeral) {
  const std::string_view lead = take_digits(text);
  numeral.plain += lead;
  char mark = take_mark(text, spaced_thousands);
  if (mark == 0) return !lead.empty();
  std::string_view digits = take_digits(text);
  const bool may_group = may_lead_thousands(lead) && digits.size() == 3;
  const bool goes_on = text.starts_with('.') || text.starts_with(',');
  if (mark == ' ' || goes_on) {
    if (!may_group) return false;
    const char grouping = mark;
    while (mark == grouping) {
      if (digits.size() != 3) return false;
      numeral.plain += digits;
      mark = take_mark(text, spaced_thousands);
      digits = take_digits(text);
    }
    numeral.grouped = grouping != ' ';
    if (numeral.grouped) numeral.mark = grouping == '.' ? ',' : '.';
    if (mark == 0) return true;
    if (mark == ' ') return false;
  } else {
    numeral.doubtful = may_group && (text.empty() || !is_letter(text[0]));
  }
  numeral.mark = mark;
  (numeral.plain += '.') += digits;
  return mark == '.' ? !lead.empty() || !digits.empty() : !lead.empty() && !digits.empty();
}

bool take_exponent(std::string_view& text, std::string& plain) {
  if (text.empty() || !is_among(text[0], "eEdD")) return true;
  text.remove_prefix(1);
  plain += 'e';
  take_sign(text, plain);
  const std::string_view digits = take_digits(text);
  plain += digits;
  return !digits.empty();
}

bool take_denominator(std::string_view& text, Numeral& numeral) {
  text = without_leading_space(text);
  const std::size_t slash = text.starts_with("\u2044") ? 3 : static_cast<std::size_t>(text.starts_with('/'));
  if (slash == 0) return true;
  text = without_leading_space(text.substr(slash));
  const std::string_view digits = take_digits(text);
  (numeral.plain += '/') += digits;
  return !digits.empty();
}

}  // namespace

Rational Numeral::value(char decimal_sign) const {
  Rational number = parse_rational(plain);
  if (doubtful && mark != decimal_sign) number *= 1000;
  if (percent) number /= 100;
  return number;
}

std::optional<Numeral> read_numeral(std::string_view text, bool spaced_thousands) {
  Numeral numeral;
  if (text.size() > 2 * limits::digits) {
    // Too long to copy: what is kept of it is enough for `value` to name the limit.
    numeral.plain = text.substr(0, 2 * limits::digits);
    return has_only_figures(numeral.plain) ? std::optional(numeral) : std::nullopt;
  }
  const bool has_sign = take_sign(text, numeral.plain);
  take_currency(text, numeral);
  if (!has_sign) take_sign(text, numeral.plain);
  numeral.percent = text.ends_with('%');
  if (numeral.percent) text = trimmed(text.substr(0, text.size() - 1));
  if (take_mantissa(text, spaced_thousands, numeral) && take_exponent(text, numeral.plain) &&
      take_denominator(text, numeral) && text.empty()) {
    return numeral;
  }
  return std::nullopt;
}

std::optional<ShortDecimal> read_short_decimal(std::string_view text) {
  constexpr std::size_t longest = 40;
  constexpr std::uint64_t full = 1'000'000'000'000'000'000;  // one more digit might not fit
  if (text.size() > longest) return std::nullopt;
  ShortDecimal number{.negative = text.starts_with('-')};
  if (number.negative) text.remove_prefix(1);
  const auto take_run = [&] {
    int length = 0;
    for (; !text.empty() && is_digit(text[0]) && number.digits < full; text.remove_prefix(1), ++length)
      number.digits = 10 * number.digits + (text[0] - '0');
    return length;
  };
  if (take_run() == 0) return std::nullopt;
  if (text.starts_with('.')) {
    text.remove_prefix(1);
    number.exponent = -take_run();
  }
  if (text.empty()) return number;
  if (text.size() < 2 || !is_among(text[0], "eE")) return std::nullopt;
  const bool is_small = text[1] == '-';
  text.remove_prefix(is_small || text[1] == '+' ? 2 : 1);
  unsigned exponent = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), exponent);
  if (error != std::errc() || end != text.data() + text.size() || exponent > limits::decimal_exponent)
    return std::nullopt;
  number.exponent += (is_small ? -1 : 1) * static_cast<int>(exponent);
  return number;
}

bool is_placeholder(std::string_view text) {
  constexpr std::size_t longest = 16;
  constexpr std::array<std::string_view, 14> words{"",    "nan",      "na",     "n/a",  "null", "none", "missing",
                                                   "inf", "infinity", "\u221e", "#n/a", "?",    "...",  "<na>"};
  if (text.empty() || text.size() > longest) return false;
  if (text.starts_with('#') && text.size() > 3 && (is_among(text.back(), "!?") || text.starts_with("####")))
    return true;
  text.remove_prefix(text.starts_with('+') ? 1 : minus_length(text));
  return std::find(words.begin(), words.end(), lowered(text)) != words.end();
}

bool has_only_figures(std::string_view text) {
  bool has_digit = false;
  while (!text.empty()) {
    has_digit = has_digit || is_digit(text[0]);
    const bool exponent = has_digit && is_among(text[0], "eE") && text.size() > 1 && !is_letter(text[1]);
    const bool plain = exponent || is_digit(text[0]) || is_among(text[0], "+.,;|/\"");
    const std::size_t length = plain ? 1 : std::max(minus_length(text), space_length(text));
    if (length == 0) return false;
    text.remove_prefix(length);
  }
  return has_digit;
}

}  // namespace motzkin::formats
