#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "check/convex/combination.hpp"
#include "method/convex/guide.hpp"

namespace motzkin::convex {

/// What is known of a program in one box, when its integer variables may take any value there.
struct Relaxed {
  Combination combination;
  Minorant minorant;                  ///< what the checker makes of the combination
  LeastCost least;                    ///< and of that, in the box
  std::vector<Rational> exact_point;  ///< feasible; empty for an estimate
  std::vector<Rational> ray;          ///< when there is no bound for that reason
};

/// Turns floating-point guesses into proved bounds, as in the safe bounding of Neumaier and Shcherbina: for any
/// multipliers of the right signs, the least of the Lagrangian over the box is a bound. Each quadratic is replaced by
/// its tangent. The box is the guide's, and points are in the program's own units.
class Relaxer {
 public:
  Relaxer(const ConvexProgram& program, const std::vector<Curvature>& curvatures, const Control& control);

  Guide& guide() { return guide_; }
  const ScaledProgram& scaled() const { return guide_.scaled(); }
  const Box& box() const { return guide_.box(); }
  const CombinationBounds& bounds() const { return bounds_; }
  int cost_exponent() const { return guide_.scaled().cost_exponent; }
  /// Empty, unless the guess has a point that seems feasible.
  Vector unscaled(const Guess& guess) const {
    return guess.kind == Guess::Kind::Infeasible ? Vector() : guide_.scaled().unscaled(guess.point);
  }

  /// Each cut comes with its inequality.
  void add_cuts(std::vector<std::pair<CuttingPlane, Polynomial>> cuts);
  /// All that were ever added, in the order of their numbers.
  const std::vector<CuttingPlane>& cuts() const { return cuts_; }

  /// By rounding the guess. Nothing, if that proves no bound.
  std::optional<Relaxed> estimate(const Guess& guess) const;
  /// Likewise, a feasible point.
  std::optional<std::vector<Rational>> point_near(const Guess& guess) const;
  /// By solving in rationals. With a quadratic condition that finds no optimum.
  Relaxed settle(const Guess& guess) const;
  /// Whether that is expected to take no longer than a guess or a moment.
  bool is_quick_to_settle(const Guess& guess) const;

 private:
  Relaxed proved(Combination combination) const;
  Combination combination_of(bool infeasible, const std::vector<Rational>& multipliers) const;
  std::optional<Relaxed> optimum(const Box& part, const Guess& guess) const;
  std::optional<Relaxed> conflict(const Guess& guess) const;
  std::optional<Relaxed> ray() const;

  const ConvexProgram& program_;
  const Control& control_;
  Guide guide_;
  CombinationBounds bounds_;
  std::vector<CuttingPlane> cuts_;
  std::deque<Condition> inequalities_;  // of the cuts
};

}  // namespace motzkin::convex
