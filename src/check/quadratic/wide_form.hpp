#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "base/algebra/integers.hpp"
#include "base/support/control.hpp"

namespace motzkin::quadratic {

/// A quadratic with 128-bit coefficients, whose magnitudes must add up to less than 2^122. Place 0 stands for the
/// number 1, and the others for variables in [0, 1].
class WideForm {
 public:
  explicit WideForm(int order) : order_(order), coefficients_(index(order, 0)) {}

  Wide& operator()(int i, int j) { return coefficients_[index(std::max(i, j), std::min(i, j))]; }
  Wide operator()(int i, int j) const { return coefficients_[index(std::max(i, j), std::min(i, j))]; }

  /// A number that it is at least, all over the box. For a strictly convex form that is nearly its least value in all
  /// space: the squares of a Cholesky factor, found in floating point and rounded to integers, are subtracted exactly,
  /// and the rest is bounded term by term. A poor factor gives a weak floor, and never a false one. Throws Stopped.
  Wide floor(const Control& control) const;

 private:
  /// A row for each place, with an entry for each square. The row of a variable ends at its own square.
  using Factor = std::vector<std::vector<std::int64_t>>;

  static std::size_t index(std::size_t row, std::size_t column) { return row * (row + 1) / 2 + column; }
  std::optional<Factor> rounded_factor(const Control& control) const;
  std::optional<Wide> floor_without(const Factor& factor, const Control& control) const;

  int order_;
  std::vector<Wide> coefficients_;
};

}  // namespace motzkin::quadratic
