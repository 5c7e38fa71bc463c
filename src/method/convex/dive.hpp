#pragma once

#include <optional>

#include "method/convex/guide.hpp"

namespace motzkin::convex {

/// Narrows ranges of a guide, and restores them at the end of its own life.
class RangeTrail {
 public:
  explicit RangeTrail(Guide& guide) : guide_(guide) {}
  ~RangeTrail() { undo(); }
  RangeTrail(const RangeTrail&) = delete;
  RangeTrail& operator=(const RangeTrail&) = delete;

  void set_range(int variable, Interval range) {
    earlier_.emplace_back(variable, guide_.box()[variable]);
    guide_.set_range(variable, std::move(range));
  }

  void undo() {
    for (; !earlier_.empty(); earlier_.pop_back())
      guide_.set_range(earlier_.back().first, std::move(earlier_.back().second));
  }

 private:
  Guide& guide_;
  std::vector<std::pair<int, Interval>> earlier_;
};

/// Seeks a point with whole values in the guide's box, in floating point, by rounding one variable after another and
/// solving again. It gives up at a dead end, at a scaled cost above the cutoff, or after that much effort.
/// The point is in the program's units.
std::optional<Vector> dive(Guide& guide, double effort, const Control& control, double cutoff = HUGE_VAL);

}  // namespace motzkin::convex
