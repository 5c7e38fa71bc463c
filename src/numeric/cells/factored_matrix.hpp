#pragma once

#include "base/support/control.hpp"
#include "numeric/linalg/matrix.hpp"

namespace motzkin::cells {

/// U U' for a nonnegative U with a fixed number of columns, which follows a slowly moving target.
class FactoredMatrix {
 public:
  explicit FactoredMatrix(Matrix factor) : factor_(std::move(factor)) {}

  const Matrix& factor() const { return factor_; }
  /// Moves each column a few times, by a projected Newton step on |U U' - target|^2, and replaces the target by U U'.
  /// No column vanishes, so a light one goes on searching for a direction in which it can grow. Throws Stopped.
  void project(Matrix& target, const Control& control);
  /// Merges the columns that are most alike or lightest, and gives each place that is freed to one of the directions,
  /// at next to no weight.
  void take_in(const std::vector<Vector>& directions);

 private:
  Matrix factor_;
};

}  // namespace motzkin::cells
