#pragma once

#include <memory>
#include <vector>

#include "base/support/control.hpp"
#include "numeric/linalg/matrix.hpp"
#include "numeric/linalg/symmetric_pattern.hpp"

namespace motzkin {

/// L D L' of a sparse quasi-definite matrix: one that is positive definite on the rows of sign +1, and negative
/// definite on the others. Such a matrix factors in any order (Vanderbei), so the order is chosen once, for sparsity.
class SparseLdl {
 public:
  using Place = MatrixPlace;

  /// Places lie in either triangle, and repeats add up. There is a sign for each row.
  /// Throws Stopped at a limit, or if the factor would pass the memory budget.
  SparseLdl(const std::vector<Place>& places, std::vector<int> signs, const Control& control);
  SparseLdl(SparseLdl&&) noexcept;
  SparseLdl& operator=(SparseLdl&&) noexcept;
  ~SparseLdl();

  /// The modelled seconds of one factorisation, and of one solve. The caller spends them.
  double effort() const;
  double solve_effort() const;

  /// Takes a value for each place. A pivot with sign * pivot <= least_pivot becomes sign * replacement.
  /// Returns how many did.
  int factor(const Vector& values, double least_pivot, double replacement, const Control& control);

  /// Replaces the right side by the solution.
  void solve(Vector& right_side) const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace motzkin
