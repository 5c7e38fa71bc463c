#pragma once

#include <limits>
#include <optional>

#include "numeric/linalg/kernels.hpp"
#include "numeric/linalg/matrix.hpp"
#include "numeric/lp/lifting.hpp"

namespace motzkin::modular {

/// Dixon's method for a square system of integers, and for its transpose. The work follows the length of the answer.
/// If A n = d b holds modulo m, and neither side can be as large as m/2, then it holds outright.
class Dixon {
 public:
  /// Nothing, when the matrix is singular modulo the prime of this attempt. The matrix must outlive the result.
  static std::optional<Dixon> of(const lp::IntegerMatrix& matrix, int attempt, const Control& control);

  /// Nothing, once a numerator and the denominator together are known to have more bits than that.
  std::optional<lp::Fractions> solve(const std::vector<mpz_class>& right_side, Op op, const Control& control,
                                     int most_bits = std::numeric_limits<int>::max()) const;

 private:
  Dixon(const lp::IntegerMatrix& matrix, int prime);

  const lp::IntegerMatrix* matrix_;
  int prime_;
  int bits_ = 0;  // of the sum of the magnitudes in any row or column
  Matrix inverse_;
};

/// Each fraction in lowest terms. One long greatest common divisor, of the numerators' product, serves them all.
std::vector<Rational> lowest_terms(const lp::Fractions& fractions, const Control& control);

}  // namespace motzkin::modular
