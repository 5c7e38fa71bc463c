#pragma once

#include <vector>

#include "base/algebra/integer_multiple.hpp"
#include "base/algebra/polynomial.hpp"

namespace motzkin {

/// A polynomial of degree at most 2, as integers over their least common denominator. Sums of those need no common
/// divisors, so long fractions are cheap.
struct IntegerQuadratic {
  struct Term {
    Symbol variable = 0;
    mpz_class numerator;
  };

  struct Product {
    Symbol first = 0;
    Symbol second = 0;
    mpz_class numerator;
  };

  explicit IntegerQuadratic(const Polynomial& polynomial);

  bool is_linear() const { return products.empty(); }
  /// At the point entries / factor.
  Rational value(const IntegerMultiple& point) const;
  int sign(const IntegerMultiple& point) const { return sgn(scaled_value(point)); }

  mpz_class constant;
  std::vector<Term> terms;
  std::vector<Product> products;
  mpz_class denominator = 1;

 private:
  /// Times the denominator, and the point's factor to the degree.
  mpz_class scaled_value(const IntegerMultiple& point) const;
};

}  // namespace motzkin
