#pragma once

#include "check/quadratic/packing.hpp"
#include "method/quadratic/leaf.hpp"

namespace motzkin::quadratic {

/// Seeks a heaviest set without a conflict by the search that the checker repeats. Costs are in the units of Lifting.
class PackingSearch {
 public:
  /// Whether the cost is linear in binaries, of which some are in conflict.
  static bool applies(const UnitProgram& program);

  /// Throws Stopped.
  PackingSearch(const UnitProgram& program, Ranges box, const Control& control);

  /// A short while of it. Returns a corner of the unit box that costs less than the target, and than the earlier ones.
  /// It may break a constraint. Throws Stopped.
  std::optional<Vector> step(double target, const Control& control);
  /// Once it has ended.
  const std::optional<Leaf>& leaf() const { return leaf_; }
  double effort() const;

 private:
  Vector corner() const;

  Part part_;
  Packing packing_;
  std::int64_t room_ = 0;
  std::optional<Leaf> leaf_;
};

}  // namespace motzkin::quadratic
