#pragma once

#include <functional>

#include "base/support/control.hpp"
#include "numeric/cells/cell.hpp"
#include "numeric/sdp/problem.hpp"

namespace motzkin::cells {

/// One player's cells, and the linear map A from their unknowns to its features.
class Side {
 public:
  Side() = default;
  /// Each feature is a linear form of the moments.
  Side(int moments, std::vector<std::vector<sdp::Term>> features);

  int features() const { return static_cast<int>(features_.size()); }
  const std::vector<std::unique_ptr<Cell>>& cells() const { return cells_; }
  /// An image in the moments is turned into one in the features, where that is quicker.
  Cell& add(std::unique_ptr<Cell> cell);
  void remove_if(const std::function<bool(const Cell&)>& is_unwanted);

  /// A (values + length * step)
  Vector image(double length) const;
  /// The multiples of the features, by moment.
  Vector on_moments(const Vector& multipliers) const;
  /// Visits each cell with its part of A' multipliers, which the visitor may change.
  void distribute(const Vector& multipliers, const std::function<void(Cell&, Vector&)>& visit) const;
  /// The lower triangle of A H A', where H holds the cells' responses. Throws Stopped.
  void form_normal_matrix(Matrix& normal, const Control& control);
  /// What the cells and that matrix are modelled to take in one step.
  double step_effort() const;
  /// About what the cells hold.
  double bytes() const;

 private:
  bool is_narrow(const Image& image) const;
  bool is_dense() const;
  Image in_features(const Image& image) const;
  void add_through_moments(Matrix& normal, const Control& control);

  std::vector<std::vector<sdp::Term>> features_;
  std::vector<std::vector<sdp::Term>> uses_;  // the same, by moment
  double entries_ = 0;
  std::vector<std::unique_ptr<Cell>> cells_;
  Matrix moment_responses_;
  Matrix dense_features_;
};

}  // namespace motzkin::cells
