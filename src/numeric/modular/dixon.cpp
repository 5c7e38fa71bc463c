#include "numeric/modular/dixon.hpp"

#include <bit>
#include <random>

#include "base/algebra/integers.hpp"
#include "base/support/count.hpp"
#include "numeric/modular/expansion.hpp"
#include "numeric/modular/modular_inverse.hpp"
#include "numeric/modular/reconstruction.hpp"
#include "numeric/modular/tuning.hpp"

namespace motzkin::modular {
namespace {

using Digits = std::vector<std::vector<int>>;

mpz_class power_of(int prime, int exponent) {
  mpz_class power;
  mpz_ui_pow_ui(power.get_mpz_t(), prime, exponent);
  return power;
}

/// A random combination of the unknowns has nearly all of their common denominator.
std::optional<ShortFraction> probe(const Digits& digits, int prime, Radix& radix) {
  std::minstd_rand random(digits.size());
  std::vector<long> factors(digits[0].size());
  for (long& factor : factors) factor = 1 + static_cast<long>(random() % (1 << 16));
  std::vector<long> sums;
  sums.reserve(digits.size());
  for (const std::vector<int>& place : digits)
    sums.push_back(std::inner_product(place.begin(), place.end(), factors.begin(), 0L));
  return short_fraction(radix.number(sums), power_of(prime, count(digits)));
}

/// Fractions that agree with the first `places` digits. Their numerators are `room` bits shorter than the modulus.
std::optional<lp::Fractions> read_off(const Digits& digits, int places, const mpz_class& modulus, int room,
                                      mpz_class denominator, Radix& radix, const Control& control) {
  lp::Fractions x{{}, std::move(denominator)};
  const mpz_class half = modulus / 2;
  const auto centred = [&](const mpz_class& number) {
    mpz_class residue = number % modulus;
    if (abs(residue) > half) residue -= sgn(residue) * modulus;
    return residue;
  };
  const auto is_short = [&](const mpz_class& number) { return bit_length(number) + room < bit_length(half); };
  std::vector<long> own(places);
  for (std::size_t i = 0; i < digits[0].size(); ++i) {
    control.check();
    for (int place = 0; place < places; ++place) own[place] = digits[place][i];
    mpz_class numerator = centred(radix.number(own) * x.denominator);
    if (!is_short(numerator)) {
      const std::optional<ShortFraction> rest = short_fraction(numerator, modulus);
      if (!rest) return std::nullopt;
      numerator = centred(numerator * rest->denominator);
      for (mpz_class& earlier : x.numerators) earlier *= rest->denominator;
      x.denominator *= rest->denominator;
    }
    x.numerators.push_back(std::move(numerator));
  }
  return std::ranges::all_of(x.numerators, is_short) ? std::optional(std::move(x)) : std::nullopt;
}

}  // namespace

Dixon::Dixon(const lp::IntegerMatrix& matrix, int prime)
    : matrix_(&matrix), prime_(prime), inverse_(count(matrix), count(matrix)) {
  for (int i = 0; i < count(matrix); ++i) {
    for (int j = 0; j < count(matrix); ++j) {
      inverse_(i, j) = residue_of(matrix[i][j], prime);
      bits_ = std::max(bits_, bit_length(matrix[i][j]));
    }
  }
  bits_ += static_cast<int>(std::bit_width(matrix.size()));
}

std::optional<Dixon> Dixon::of(const lp::IntegerMatrix& matrix, int attempt, const Control& control) {
  Dixon dixon(matrix, nth_prime(attempt));
  return invert(dixon.inverse_, dixon.prime_, control) ? std::optional(std::move(dixon)) : std::nullopt;
}

std::optional<lp::Fractions> Dixon::solve(const std::vector<mpz_class>& right_side, Op op, const Control& control,
                                          int most_bits) const {
  if (right_side.empty()) return lp::Fractions();
  const double digit_bits = std::log2(prime_);
  int right_bits = 0;
  for (const mpz_class& entry : right_side) right_bits = std::max(right_bits, bit_length(entry));
  Expansion expansion(*matrix_, inverse_, op, right_side, prime_, control);
  Radix radix(prime_);
  for (int length = tuning::first_digits;; length += tuning::first_digits + length / tuning::growth_divisor) {
    expansion.extend_to(length, control);
    std::optional<ShortFraction> sample = probe(expansion.digits(), prime_, radix);
    if (!sample && length * digit_bits > most_bits) return std::nullopt;
    if (!sample) continue;

    const int bits = std::max(bit_length(sample->numerator) + bits_, bit_length(sample->denominator) + right_bits);
    const int places = 1 + static_cast<int>((bits + tuning::spare_bits) / digit_bits);
    expansion.extend_to(length = std::max(length, places), control);
    const mpz_class modulus = power_of(prime_, places);
    std::optional<lp::Fractions> x =
        read_off(expansion.digits(), places, modulus, bits_, std::move(sample->denominator), radix, control);
    if (x && bit_length(x->denominator) + right_bits + 1 < bit_length(modulus)) return x;
  }
}

std::vector<Rational> lowest_terms(const lp::Fractions& fractions, const Control& control) {
  mpz_class product = 1;
  for (const mpz_class& numerator : fractions.numerators) {
    control.check();
    if (numerator != 0) product = product * numerator % fractions.denominator;
  }
  const mpz_class shared = gcd(product, fractions.denominator);
  std::vector<Rational> numbers(fractions.numerators.size());
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    control.check();
    if (fractions.numerators[i] == 0) continue;
    const mpz_class divisor = gcd(fractions.numerators[i], shared);
    mpz_divexact(numbers[i].get_num_mpz_t(), fractions.numerators[i].get_mpz_t(), divisor.get_mpz_t());
    mpz_divexact(numbers[i].get_den_mpz_t(), fractions.denominator.get_mpz_t(), divisor.get_mpz_t());
  }
  return numbers;
}

}  // namespace motzkin::modular
