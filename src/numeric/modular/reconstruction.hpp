#pragma once

#include <optional>
#include <span>
#include <vector>

#include "motzkin/rational.hpp"

// From p-adic digits to fractions.
namespace motzkin::modular {

/// Turns lists of digits into numbers, by halves.
class Radix {
 public:
  explicit Radix(long base) : base_(base), powers_{base} {}

  /// The lowest digit comes first. Digits may be negative, or larger than the base.
  mpz_class number(std::span<const long> digits);

 private:
  long base_;
  std::vector<mpz_class> powers_;  // base^1, base^2, base^4, ...
};

struct ShortFraction {
  mpz_class numerator;  ///< its magnitude
  mpz_class denominator;
};

/// A fraction that is congruent to the number, and whose two parts together are clearly shorter than the modulus.
/// This is Monagan's reconstruction at a large quotient, with Lehmer's form of Euclid's algorithm.
std::optional<ShortFraction> short_fraction(const mpz_class& number, const mpz_class& modulus);

}  // namespace motzkin::modular
