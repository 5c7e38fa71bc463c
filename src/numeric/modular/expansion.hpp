#pragma once

#include <deque>
#include <vector>

#include "motzkin/rational.hpp"
#include "numeric/linalg/kernels.hpp"
#include "numeric/linalg/matrix.hpp"
#include "numeric/modular/digit_matrix.hpp"

namespace motzkin::modular {

/// The residue of a number, between -p/2 and p/2.
int residue_of(const mpz_class& number, int prime);

/// The p-adic digits of the solution of op(A) x = b. With C the inverse modulo p, the next digit is d = C b, and then
/// (b - A d) / p takes the place of b. A and b are held as digits too, so a step needs no long number.
class Expansion {
 public:
  Expansion(const std::vector<std::vector<mpz_class>>& matrix, const Matrix& inverse, Op op,
            const std::vector<mpz_class>& right_side, int prime, const Control& control);

  void extend_to(int digits, const Control& control);
  /// By place, and then by unknown.
  const std::vector<std::vector<int>>& digits() const { return digits_; }

 private:
  using Sums = std::vector<std::int64_t>;

  void step();

  int size_;
  std::int64_t prime_;
  DigitMatrix inverse_;
  std::vector<DigitMatrix> matrix_;  // by place
  std::deque<Sums> right_side_;      // by place, with the carries still to be made
  std::vector<std::vector<int>> digits_;
};

}  // namespace motzkin::modular
