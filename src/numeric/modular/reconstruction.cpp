#include "numeric/modular/reconstruction.hpp"

#include <bit>
#include <utility>

#include "base/algebra/integers.hpp"
#include "numeric/modular/tuning.hpp"

namespace motzkin::modular {
namespace {

/// Several steps of Euclid's algorithm: (u, v) becomes (a u + b v, c u + d v).
struct EuclidSteps {
  long a = 1;
  long b = 0;
  long c = 0;
  long d = 1;

  /// Those that the leading words of u >= v decide.
  EuclidSteps(const mpz_class& u, const mpz_class& v) {
    constexpr int leading_bits = 61;
    const int shift = std::max(bit_length(u) - leading_bits, 0);
    long x = mpz_class(u >> shift).get_si();
    long y = mpz_class(v >> shift).get_si();
    while (y + c > 0 && y + d > 0) {
      const long quotient = (x + a) / (y + c);
      if (quotient != (x + b) / (y + d) || quotient >> (tuning::telling_bits - 4) != 0) break;
      a = std::exchange(c, a - quotient * c);
      b = std::exchange(d, b - quotient * d);
      x = std::exchange(y, x - quotient * y);
    }
  }

  void apply(mpz_class& u, mpz_class& v, mpz_class& scratch) const {
    const auto add_multiple = [](mpz_class& sum, const mpz_class& number, long factor) {
      (factor < 0 ? mpz_submul_ui : mpz_addmul_ui)(sum.get_mpz_t(), number.get_mpz_t(), std::labs(factor));
    };
    scratch = u * a;
    add_multiple(scratch, v, b);
    v *= d;
    add_multiple(v, u, c);
    u.swap(scratch);
  }
};

}  // namespace

mpz_class Radix::number(std::span<const long> digits) {
  constexpr std::size_t few = 32;
  mpz_class sum;
  if (digits.size() <= few) {
    for (std::size_t i = digits.size(); i-- > 0;) (sum *= base_) += digits[i];
    return sum;
  }
  const std::size_t half = std::bit_floor(digits.size() - 1);
  const std::size_t level = std::countr_zero(half);
  while (powers_.size() <= level) powers_.push_back(mpz_class(powers_.back() * powers_.back()));
  sum = number(digits.subspan(half));
  sum *= powers_[level];
  return sum += number(digits.first(half));
}

std::optional<ShortFraction> short_fraction(const mpz_class& number, const mpz_class& modulus) {
  mpz_class earlier = modulus;
  mpz_class remainder = abs(number) % modulus;
  mpz_class earlier_factor = 0;
  mpz_class factor = 1;  // remainder = factor * |number|, up to the modulus
  mpz_class scratch;
  while (bit_length(remainder) + bit_length(factor) + tuning::telling_bits > bit_length(modulus)) {
    if (remainder == 0) return std::nullopt;
    if (const EuclidSteps steps(earlier, remainder); steps.b != 0) {
      steps.apply(earlier, remainder, scratch);
      steps.apply(earlier_factor, factor, scratch);
      continue;
    }
    mpz_fdiv_qr(scratch.get_mpz_t(), earlier.get_mpz_t(), earlier.get_mpz_t(), remainder.get_mpz_t());
    earlier.swap(remainder);
    earlier_factor -= scratch * factor;
    earlier_factor.swap(factor);
  }
  return ShortFraction{std::move(remainder), abs(factor)};
}

}  // namespace motzkin::modular
