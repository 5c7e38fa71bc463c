#pragma once

#include <omp.h>

#include <vector>

#include "numeric/sdp/cone.hpp"
#include "numeric/sdp/iterate.hpp"
#include "numeric/sdp/tuning.hpp"

namespace motzkin::sdp {

template <class Real>
Real linear_part(const Affine& row, const std::vector<Real>& variables) {
  Real sum = 0;
  for (const Term& term : row.terms) sum += term.coefficient * variables[term.variable];
  return sum;
}

/// sums += the rows, transposed, times the weights
template <class Real>
void add_row_multiples(const Rows& rows, const std::vector<Real>& weights, std::vector<Real>& sums) {
  for (int r = 0; r < count(rows.rows); ++r) {
    for (const Term& term : rows.rows[r].terms) sums[term.variable] += term.coefficient * weights[r];
  }
}

/// The right side of one side's Newton equations, and after solving, their solution.
template <class Real>
struct NewtonVector {
  std::vector<Real> variables;
  std::vector<Real> equalities;
};

/// One side's iterate, step and residuals. Scalar inequalities are a diagonal block, and follow Cone's formulas.
template <class Real>
class SideState {
 public:
  using Values = std::vector<Real>;

  SideState(const SideLayout& layout, SidePoint<Real> start)
      : layout_(layout), point_(std::move(start)), step_(point_), row_residuals_(rows()), second_order_(rows()) {
    cones_.reserve(layout.blocks.size());
    for (int b = 0; b < count(layout.blocks); ++b) {
      const int size = layout.blocks[b].size;
      cones_.emplace_back(layout.blocks[b], point_.block_slacks[b], point_.block_duals[b], step_.block_slacks[b],
                          step_.block_duals[b]);
      (size <= largest_unthreaded ? small_cones_ : large_cones_).push_back(b);
      if (size <= largest_unthreaded) small_work_ += std::pow(size + 8, 3);
      degree_ += size;
    }
    degree_ += rows();
    first_dual_size_ = dual_size();
  }
  SideState(const SideState&) = delete;
  SideState& operator=(const SideState&) = delete;

  const SideLayout& layout() const { return layout_; }
  const SidePoint<Real>& point() const { return point_; }
  const SidePoint<Real>& step() const { return step_; }
  const std::vector<Cone<Real>>& cones() const { return cones_; }
  const Values& dual_residual() const { return dual_residual_; }
  /// The order of all cones together.
  int degree() const { return degree_; }

  /// Whether a full step has met the primal equations, or the dual ones, inside the cones.
  bool has_interior() const { return primal_left_ == 0 || has_dual_interior_; }

  bool factor_slacks(double step) {
    return least_over_cones(1, [&](Cone<Real>& cone, double) { return cone.factor_slack(step) ? 1 : 0; }) > 0;
  }
  bool factor_duals(double step) {
    return least_over_cones(1, [&](Cone<Real>& cone, double) { return cone.factor_dual(step) ? 1 : 0; }) > 0;
  }
  void invert_slacks() {
    for_each_cone([](Cone<Real>& cone) { cone.invert_slack(); });
  }

  /// `gradient` is that of the side's cost, coupling included.
  void update_residuals(const Values& gradient) {
    for_each_cone([&](Cone<Real>& cone) {
      cone.update_residual(point_.variables, primal_left_ == 0);
      cone.stage_dual();
    });
    equality_residuals_.clear();
    for (const Affine& row : layout_.equalities.rows)
      equality_residuals_.push_back(row.constant + linear_part(row, point_.variables));
    for (int r = 0; r < rows(); ++r)
      row_residuals_[r] = row(r).constant + linear_part(row(r), point_.variables) - point_.row_slacks[r];
    dual_residual_ = gradient;
    add_scaled(count(gradient), -1, adjoint(point_.row_duals, point_.equality_duals).data(), dual_residual_.data());
  }

  /// The length of the primal residual, with `share` times the constant data taken out of it.
  double primal_residual(double share) const {
    double sum = 0;
    for (const Cone<Real>& cone : cones_) sum += cone.residual_squares(share);
    for (int r = 0; r < rows(); ++r) sum += std::pow(approx(row_residuals_[r]) - share * row(r).constant, 2);
    for (int r = 0; r < count(equality_residuals_); ++r) {
      sum += std::pow(approx(equality_residuals_[r]) - share * layout_.equalities.rows[r].constant, 2);
    }
    return std::sqrt(sum);
  }

  /// The squared length of the variables, each in units of its column's length.
  double variable_squares() const {
    double sum = 0;
    for (int i = 0; i < layout_.variables(); ++i) sum += std::pow(layout_.lengths[i] * approx(point_.variables[i]), 2);
    return sum;
  }

  /// What the Schur matrix's diagonal gains, for a variable of unit length. The matrix is at least about
  /// complementarity / |S|^2 in any direction that moves a slack. A floor far below that changes nothing there, and
  /// keeps rounding from sending dependent variables to infinity.
  double curvature_floor(double complementarity) const {
    return tuning::regularisation * complementarity /
           (1 + std::pow(layout_.constant_length, 2) + variable_squares() + slack_squares());
  }

  /// The size of an average dual over that of an average slack.
  double average_curvature() const {
    const double order = 1 + degree_ + count(point_.equality_duals);
    return (1 + dual_size() / order) / (1 + std::sqrt((variable_squares() + slack_squares()) / order));
  }

  /// At least the length of all duals together.
  double dual_size() const {
    double sum = 0;
    for (const Cone<Real>& cone : cones_) sum += cone.dual_trace();
    for (const Real& dual : point_.row_duals) sum += approx(dual);
    for (const Real& dual : point_.equality_duals) sum += std::abs(approx(dual));
    return sum;
  }

  /// What the duals prove the side's cost to be at least.
  Real dual_objective() const {
    Real sum = 0;
    for (const Cone<Real>& cone : cones_) sum -= cone.constant_times_dual();
    for (int r = 0; r < rows(); ++r) sum -= row(r).constant * point_.row_duals[r];
    for (int r = 0; r < count(point_.equality_duals); ++r)
      sum -= layout_.equalities.rows[r].constant * point_.equality_duals[r];
    return sum;
  }

  double complementarity(double slack_step, double dual_step) const {
    double sum = 0;
    for (const Cone<Real>& cone : cones_) sum += cone.complementarity(slack_step, dual_step);
    for (int r = 0; r < rows(); ++r) {
      sum += approx((point_.row_slacks[r] + slack_step * step_.row_slacks[r]) *
                    (point_.row_duals[r] + dual_step * step_.row_duals[r]));
    }
    return sum;
  }

  /// While the duals are large, the corrector leaves at least the part `least_left` of the first primal residual.
  Aim corrector(double target, double least_left) const {
    const bool at_risk = primal_left_ > 0 && dual_size() > first_dual_size_ / 2;
    return {target, true, at_risk ? std::max(0.0, 1 - least_left / primal_left_) : 1};
  }

  NewtonVector<Real> right_side(const Aim& aim) {
    for_each_cone([&](Cone<Real>& cone) { cone.stage_right_side(aim); });
    Values idle_steps(rows());
    for (int r = 0; r < rows(); ++r) idle_steps[r] = row_dual_step(r, aim.primal_share * row_residuals_[r], aim);
    NewtonVector<Real> right{adjoint(idle_steps, Values(equality_residuals_.size())), equality_residuals_};
    add_scaled(layout_.variables(), -1, dual_residual_.data(), right.variables.data());
    for (Real& entry : right.equalities) entry *= -aim.primal_share;
    return right;
  }

  void set_step(const NewtonVector<Real>& solution, const Aim& aim) {
    primal_share_ = aim.primal_share;
    step_.variables = solution.variables;
    step_.equality_duals = solution.equalities;
    for_each_cone([&](Cone<Real>& cone) { cone.set_steps(step_.variables, aim); });
    for (int r = 0; r < rows(); ++r) {
      step_.row_slacks[r] = aim.primal_share * row_residuals_[r] + linear_part(row(r), step_.variables);
      step_.row_duals[r] = row_dual_step(r, step_.row_slacks[r], aim);
    }
  }

  /// What the step leaves of the Newton equations, measured on the matrices themselves rather than the Schur matrix.
  NewtonVector<Real> step_defect(const Values& gradient_step) {
    for_each_cone([](Cone<Real>& cone) { cone.stage_dual_step(); });
    NewtonVector<Real> defect{adjoint(step_.row_duals, step_.equality_duals), {}};
    for (int i = 0; i < layout_.variables(); ++i) defect.variables[i] -= dual_residual_[i] + gradient_step[i];
    for (int r = 0; r < count(equality_residuals_); ++r) {
      defect.equalities.push_back(-primal_share_ * equality_residuals_[r] -
                                  linear_part(layout_.equalities.rows[r], step_.variables));
    }
    return defect;
  }

  void restore_step(const SidePoint<Real>& step) { step_ = step; }

  void adjust_step(const NewtonVector<Real>& change) {
    add(step_.variables, 1, change.variables);
    add(step_.equality_duals, 1, change.equalities);
    for_each_cone([&](Cone<Real>& cone) { cone.adjust_steps(change.variables); });
    for (int r = 0; r < rows(); ++r) {
      const Real slack_change = linear_part(row(r), change.variables);
      step_.row_slacks[r] += slack_change;
      step_.row_duals[r] -= point_.row_duals[r] * slack_change / point_.row_slacks[r];
    }
  }

  void keep_second_order() {
    for_each_cone([](Cone<Real>& cone) { cone.keep_second_order(); });
    for (int r = 0; r < rows(); ++r) second_order_[r] = step_.row_duals[r] * step_.row_slacks[r];
  }

  double longest_slack_step(double cap, double tolerance) {
    return least_over_cones(longest_row_step(point_.row_slacks, step_.row_slacks, cap),
                            [&](Cone<Real>& cone, double least) { return cone.longest_slack_step(least, tolerance); });
  }
  double longest_dual_step(double cap, double tolerance) {
    return least_over_cones(longest_row_step(point_.row_duals, step_.row_duals, cap),
                            [&](Cone<Real>& cone, double least) { return cone.longest_dual_step(least, tolerance); });
  }

  void advance(double slack_step, double dual_step) {
    add(point_.variables, slack_step, step_.variables);
    add(point_.row_slacks, slack_step, step_.row_slacks);
    add(point_.row_duals, dual_step, step_.row_duals);
    add(point_.equality_duals, dual_step, step_.equality_duals);
    for (int b = 0; b < count(cones_); ++b) {
      add(point_.block_slacks[b], slack_step, step_.block_slacks[b]);
      add(point_.block_duals[b].values(), dual_step, step_.block_duals[b].values());
    }
    has_dual_interior_ = has_dual_interior_ || dual_step == 1;
    primal_left_ *= 1 - slack_step * primal_share_;
  }

 private:
  static constexpr int largest_unthreaded = 96;

  int rows() const { return count(layout_.inequalities.rows); }
  const Affine& row(int r) const { return layout_.inequalities.rows[r]; }

  double slack_squares() const {
    double sum = 0;
    for (const Cone<Real>& cone : cones_) sum += cone.slack_squares();
    for (const Real& slack : point_.row_slacks) sum += std::pow(approx(slack), 2);
    return sum;
  }

  static void add(Values& sum, double factor, const Values& term) {
    add_scaled(count(sum), factor, term.data(), sum.data());
  }

  Real row_dual_step(int r, const Real& slack_step, const Aim& aim) const {
    const Real second_order = aim.corrected ? second_order_[r] : Real(0);
    return (aim.target - point_.row_duals[r] * slack_step - second_order) / point_.row_slacks[r] - point_.row_duals[r];
  }

  static double longest_row_step(const Values& values, const Values& steps, double cap) {
    for (int r = 0; r < count(values); ++r) {
      if (approx(steps[r]) < 0) cap = std::min(cap, -approx(values[r]) / approx(steps[r]));
    }
    return cap;
  }

  /// The adjoint of the side's constraints, at the staged matrices and these duals of the rows.
  Values adjoint(const Values& of_inequalities, const Values& of_equalities) const {
    Values sums(layout_.variables());
    for (const Cone<Real>& cone : cones_) cone.add_staged(sums);
    add_row_multiples(layout_.inequalities, of_inequalities, sums);
    add_row_multiples(layout_.equalities, of_equalities, sums);
    return sums;
  }

  /// Large blocks go one at a time with threaded BLAS, and small ones side by side. `task` gets the least result so
  /// far; the schedule is static, so that this does not depend on timing.
  template <class Task>
  double least_over_cones(double least, Task task) {
    for (const int b : large_cones_) least = std::min<double>(least, task(cones_[b], least));
    const int small = count(small_cones_);
    if (small < 4 || small_work_ < tuning::least_small_blocks_for_threads || omp_get_max_threads() == 1) {
      for (const int b : small_cones_) least = std::min<double>(least, task(cones_[b], least));
      return least;
    }
    const double start = least;
#pragma omp parallel for schedule(static, 1) reduction(min : least)
    for (int i = 0; i < small; ++i)
      least = std::min<double>(least, task(cones_[small_cones_[i]], std::min(start, least)));
    return least;
  }

  template <class Task>
  void for_each_cone(Task task) {
    least_over_cones(0, [&](Cone<Real>& cone, double) {
      task(cone);
      return 0;
    });
  }

  const SideLayout& layout_;
  SidePoint<Real> point_;
  SidePoint<Real> step_;
  std::vector<Cone<Real>> cones_;
  std::vector<int> small_cones_;
  std::vector<int> large_cones_;
  double small_work_ = 0;
  int degree_ = 0;
  Values row_residuals_;
  Values second_order_;
  Values equality_residuals_;
  Values dual_residual_;
  bool has_dual_interior_ = false;
  double first_dual_size_ = 0;
  double primal_share_ = 1;  // of the step
  double primal_left_ = 1;   // the part of the first primal residual that the steps have left
};

}  // namespace motzkin::sdp
