#pragma once

#include <optional>
#include <vector>

#include "method/convex/relaxer.hpp"

namespace motzkin::convex {

/// Rounds the whole variables of a point in the program's units, and solves for the others within the relaxer's box.
/// The result meets every condition exactly.
std::optional<std::vector<Rational>> completed(Relaxer& relaxer, const Vector& point);

/// The best point of a program so far.
class Incumbent {
 public:
  explicit Incumbent(const CombinationBounds& bounds) : bounds_(bounds) {}

  const std::optional<Rational>& cost() const { return cost_; }
  const std::vector<Rational>& point() const { return point_; }
  /// The point must meet the conditions and ranges. It counts only if it is whole where it must be.
  void offer(const std::optional<std::vector<Rational>>& point);

  /// Narrower ranges of whole variables, outside which a minorant shows that no point is better: fixing by reduced
  /// costs.
  std::vector<Presolve::Range> ranges_left(const Minorant& minorant, const Box& box) const;

 private:
  const CombinationBounds& bounds_;
  std::vector<Rational> point_;
  std::optional<Rational> cost_;
};

}  // namespace motzkin::convex
