#pragma once

#include "method/quadratic/axes.hpp"
#include "method/quadratic/cut.hpp"
#include "numeric/dnn/admm.hpp"

namespace motzkin::quadratic {

/// A part of a program in the terms of the first-order solver: linear functions of Y = E[z z'], with z_0 = 1.
/// Costs are in units of 2^cost_bits, so the magnitudes of their coefficients add up to at most 1.
class Lifting {
 public:
  /// `axes` are those of the whole ranges.
  Lifting(const Part& part, const std::vector<Axis>& axes);

  const Part& part() const { return part_; }
  int order() const { return part_.order(); }
  const Axis& axis(int place) const { return axes_[place]; }
  bool starts_from_zero(int place) const { return axes_[place].offset == 0; }

  dnn::Packed cost() const;
  /// A linear factor as a function of z.
  Vector linear(int factor) const;
  /// The ball around the box.
  dnn::Ball ball() const;
  dnn::Row row(const Cut& cut);

  /// Uncorrelated moments, with a penalty that suits the cost.
  dnn::Iterate cold_start() const;
  /// From an iterate of a larger box.
  dnn::Iterate warm_start(const Ranges& larger, const dnn::Iterate& iterate) const;

 private:
  Axis axis_on(int coordinate, const Range& range) const;

  const Part& part_;
  const std::vector<Axis>& whole_axes_;
  std::vector<Axis> axes_;
  dnn::Packed sums_;  // zeros, between two rows
};

}  // namespace motzkin::quadratic
