#pragma once

#include <map>
#include <optional>
#include <vector>

#include "base/algebra/integer_quadratic.hpp"
#include "check/saddle/commitment.hpp"
#include "model/lowering/convex_program.hpp"

namespace motzkin {

/// A function that is at most the cost at every feasible point, or at most 0 for a conflict:
///
///     (constant + slopes . x + sum of curvature * (x - tangent)^2) / denominator
///
/// It is separable, so its least value in a box is a sum over the variables.
struct Minorant {
  /// Of one variable's terms, before the denominator. Nothing: they fall without end.
  std::optional<Rational> least_in(int variable, const Interval& range) const;
  /// Likewise, of the whole function.
  std::optional<Rational> least_in(const Box& box) const;

  bool is_conflict = false;
  mpz_class constant;
  std::vector<mpz_class> slopes;
  std::vector<Rational> curvatures;  ///< empty, or one for each variable like the tangent
  std::vector<Rational> tangent;
  mpz_class denominator;
};

/// Works out what combinations show about a convex program, in integers. Each function throws Refuted.
class CombinationBounds {
 public:
  /// The curvatures must hold: see confirm_curvatures().
  CombinationBounds(const ConvexProgram& program, const std::vector<Curvature>& curvatures);

  /// It must be linear, and hold at every feasible point.
  void add_inequality(const Polynomial& cut);

  /// The tangent of the cost less the multiples of the conditions.
  Minorant minorant(const Combination& combination) const;
  /// What a least value of the minorant shows.
  LeastCost shown_by(const Minorant& minorant, const std::optional<Rational>& least) const;
  /// Of the points of the box that narrower ranges leave out.
  LeastCost outside(const Minorant& minorant, const Box& box, const std::vector<Presolve::Range>& ranges) const;

  const ConvexProgram& program() const { return program_; }
  const IntegerQuadratic& cost() const { return cost_; }
  /// The program's own, and then those that were added.
  const std::vector<IntegerQuadratic>& conditions() const { return conditions_; }
  bool is_equality(int condition) const;
  /// Conditions are in rising order with one multiplier each, and those of inequalities are >= 0 if `is_signed`.
  void check_multiples(const std::vector<int>& conditions, const std::vector<Rational>& multipliers,
                       bool is_signed) const;
  /// If it is not 0, every cost is the constant term plus a whole multiple of it.
  const Rational& cost_step() const { return step_; }
  /// What one bound is modelled to take, in seconds.
  double effort() const { return effort_; }

 private:
  const ConvexProgram& program_;
  IntegerQuadratic cost_;
  std::vector<IntegerQuadratic> conditions_;
  std::map<std::optional<int>, Curvature> curvatures_;
  Rational step_;
  double effort_ = 0;
};

/// The cost, and minus each condition, must be convex once it has lost its curvature. Throws Refuted, and Stopped.
void confirm_curvatures(const ConvexProgram& program, const std::vector<Curvature>& curvatures, const Control& control);

}  // namespace motzkin
