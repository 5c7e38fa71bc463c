#pragma once

#include "motzkin/role.hpp"
#include "numeric/cells/side.hpp"

namespace motzkin::cells {

/// A saddle point of two players with many small cells. The payoff is the inner product of their first features, and
/// each further feature of a side must equal a target.
///
/// With a multiplier y for each feature, a cell's reduced cost is its own less A'y. The first multipliers of a side are
/// the opponent's first features, negated for the minimizer. So Newton's system has the order of the features however
/// many cells there are:
///
///     [ A H A'     P   ] [ dy_max ]
///     [  -P'    A H A' ] [ dy_min ]      P = [I 0; 0 0]
///
/// Mehrotra's predictor-corrector method solves it, by eliminating the minimizer. Cells may come and go between solves.
class CellGame {
 public:
  /// The targets belong to the features after the first `coupled`. Throws Stopped.
  CellGame(PerRole<Side> sides, int coupled, PerRole<Vector> targets, const Control& control);

  Side& side(Role role) { return sides_[role]; }
  const Side& side(Role role) const { return sides_[role]; }
  const Vector& multipliers(Role role) const { return multipliers_[role]; }

  /// Starts near the last solution, far enough inside for costs that are off by `cost_error`, or further if the steps
  /// are short. Goes on until the error is within the tolerance, or no longer falls, and returns it. It is the larger
  /// of the gap and the residuals. Throws Stopped.
  double solve(double cost_error, double tolerance, const Control& control);

  /// What the factors of one step are modelled to take.
  static double factor_effort(const PerRole<int>& features);

 private:
  template <class Visit>
  void for_each_cell(Visit visit) const;
  template <class Visit>
  void visit_costs(Role role, Visit visit);
  void loosen(double cost_error, double widening);
  PerRole<Vector> residuals(double length) const;
  double complementarity(double length) const;
  double linearise();
  bool factor(const Control& control);
  void solve_factored(PerRole<Vector>& right_side) const;
  void find_step(double product, double correction);
  double longest_step(double most) const;

  PerRole<Side> sides_;
  int coupled_;
  PerRole<Vector> targets_;
  PerRole<Vector> multipliers_;
  PerRole<Vector> multiplier_steps_;
  PerRole<Matrix> factors_;
  Matrix inverse_;
  Matrix scratch_;
  double pivot_share_ = 0;
};

}  // namespace motzkin::cells
