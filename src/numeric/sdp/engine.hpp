#pragma once

#include <cmath>
#include <limits>
#include <memory>
#include <optional>

#include "numeric/linalg/threads.hpp"
#include "numeric/sdp/dense_newton.hpp"
#include "numeric/sdp/sparse_newton.hpp"
#include "numeric/sdp/stall_watch.hpp"
#include "numeric/sdp/tuning.hpp"

namespace motzkin::sdp {

/// An infeasible-start primal-dual interior-point method: Mehrotra's predictor-corrector with the HKM direction (see
/// Cone), after SDPT3 by Toh, Todd and Tutuncu.
///
/// A side's dual equation holds its own duals and the other side's variables. So the unknowns fall into two groups,
/// each with a step length of its own: a role's variables and slacks, together with its opponent's duals.
template <class Real>
class Engine {
 public:
  Engine(const Layout& layout, PerRole<SidePoint<Real>> start, const Settings& settings, const Control& control)
      : layout_(layout),
        settings_(settings),
        control_(control),
        sides_{SideState<Real>(layout.sides.maximizer, std::move(start.maximizer)),
               SideState<Real>(layout.sides.minimizer, std::move(start.minimizer))},
        system_(make_system()),
        degree_(std::max(1, sides_.maximizer.degree() + sides_.minimizer.degree())),
        extra_correctors_(correctors_that_pay(layout.system_cost() / layout.step_cost())),
        watch_(is_extended) {}

  Run run() && {
    try {
      run_.status = iterate();
    } catch (const Stopped&) {
      run_.status = Status::Stopped;
    }
    return std::move(run_);
  }

 private:
  using Values = std::vector<Real>;
  using Steps = PerRole<double>;

  static constexpr bool is_extended = sizeof(Real) > sizeof(double);
  static constexpr int most_spoilt_steps = is_extended ? 4 : 2;

  /// The first further corrector saves about a sixth of the iterations, and each later one less.
  static int correctors_that_pay(double steps_per_system) {
    int correctors = 0;
    for (const double threshold : {3, 10, 20, 40}) correctors += steps_per_system > threshold ? 1 : 0;
    return correctors;
  }

  std::unique_ptr<NewtonSystem<Real>> make_system() const {
    if (layout_.sparse) return std::make_unique<SparseNewton<Real>>(*layout_.sparse, sides_);
    return std::make_unique<DenseNewton<Real>>(layout_, sides_);
  }

  Status iterate() {
    bool interior = factor_cones(Role::Maximizer, 0) && factor_cones(Role::Minimizer, 0);
    for (;; ++run_.iterations) {
      measure();
      for (const Role role : both_roles) {
        if (!is_ray(role)) continue;
        keep_iterate();
        return role == Role::Maximizer ? Status::Rises : Status::Falls;
      }
      if (run_.iterations == 0 || quality_.error() < run_.quality.error()) keep_iterate();
      if (quality_.error() <= settings_.tolerance) return Status::Solved;
      if (!interior || spoilt_steps_ >= most_spoilt_steps ||
          watch_.has_stalled(quality_, std::max(secured_.maximizer, secured_.minimizer)))
        return Status::Stalled;

      checkpoint();
      for (const Role role : both_roles) sides_[role].invert_slacks();
      if (!system_->factor(complementarity_, control_)) return Status::Stalled;
      interior = advance(correct(predict()));
    }
  }

  void checkpoint() {
    control_.check();
    governor_.review();
  }

  /// The step towards complementarity 0, and how far it can go.
  Steps predict() {
    checkpoint();
    find_step({});
    return longest_steps(1, tuning::predictor_step_tolerance);
  }

  /// Mehrotra's corrector, with the centring and step fraction of SDPT3.
  Steps correct(const Steps& predicted) {
    const double shorter = std::min(predicted.maximizer, predicted.minimizer);
    const double shrinkage = std::clamp(complementarity(predicted) / complementarity_, 0.0, 1.0);
    const double centring = std::pow(shrinkage, std::max(1.0, 3 * shorter * shorter));
    // Aiming far below the tolerance gains nothing, and spoils the conditioning.
    const double floor = std::min(0.1 * settings_.tolerance * objective_scale_, complementarity_);
    const double target = complementarity_ > 0 ? std::max(centring * complementarity_, floor) / degree_ : 0;
    if (run_.iterations == 0) first_complementarity_ = complementarity_;
    // Without an interior, the duals grow like complementarity / residual, so the residual must not run far ahead.
    const double least_left =
        first_complementarity_ > 0 && !is_extended ? 0.02 * target * degree_ / first_complementarity_ : 0;
    PerRole<Aim> aim;
    for (const Role role : both_roles) aim[role] = sides_[role].corrector(target, predicted[role] < 1 ? least_left : 0);
    find_corrected_step(aim);

    const double fraction = 0.9 + 0.09 * shorter;
    const Steps limits = correct_again(aim, 1 / fraction);
    Steps steps = refine_step() ? longest_steps(1 / fraction, tuning::step_tolerance) : limits;
    for (const Role role : both_roles) steps[role] = steps[role] < 1 / fraction ? fraction * steps[role] : 1;
    return steps;
  }

  /// Feeds the step's own second-order term back, while that lengthens it. Returns the longest steps.
  Steps correct_again(const PerRole<Aim>& aim, double cap) {
    Steps limits = longest_steps(cap, tuning::step_tolerance);
    for (int round = 0; round < extra_correctors_ && std::min(limits.maximizer, limits.minimizer) < 1; ++round) {
      save_step();
      find_corrected_step(aim);
      const Steps next = longest_steps(cap, tuning::step_tolerance);
      if (!(next.maximizer * next.minimizer > limits.maximizer * limits.minimizer)) {
        restore_step();
        break;
      }
      limits = next;
    }
    return limits;
  }

  void find_corrected_step(const PerRole<Aim>& aim) {
    checkpoint();
    for (const Role role : both_roles) sides_[role].keep_second_order();
    find_step(aim);
  }

  void find_step(const PerRole<Aim>& aim) {
    PerRole<NewtonVector<Real>> vectors;
    for (const Role role : both_roles) vectors[role] = sides_[role].right_side(aim[role]);
    system_->solve(vectors);
    for (const Role role : both_roles) sides_[role].set_step(vectors[role], aim[role]);
  }

  void save_step() {
    for (const Role role : both_roles) saved_step_[role] = sides_[role].step();
  }
  void restore_step() {
    for (const Role role : both_roles) sides_[role].restore_step(saved_step_[role]);
  }

  /// Iterative refinement, while the step's own error would limit the residuals. Returns whether it was needed.
  bool refine_step() {
    constexpr int most_rounds = 4;
    const double harmless =
        tuning::harmless_step_error *
        std::max(settings_.tolerance,
                 std::min(quality_.gap, std::max(quality_.dual_error, tuning::least_share_of_gap * quality_.gap)));
    PerRole<NewtonVector<Real>> defects;
    double error = step_error(defects);
    if (error <= harmless) {
      spoilt_steps_ = 0;
      return false;
    }
    for (int round = 0; round < most_rounds && error > harmless; ++round) {
      checkpoint();
      save_step();
      system_->solve(defects);
      for (const Role role : both_roles) sides_[role].adjust_step(defects[role]);
      const double previous = std::exchange(error, step_error(defects));
      if (!(error < previous)) {
        restore_step();
        error = previous;
      }
      if (!(error < tuning::clear_fall * previous)) break;
    }
    if (!is_extended && !(error <= harmless) && !run_.last_sound) run_.last_sound = current_iterate();
    spoilt_steps_ = error <= 0.2 * quality_.error() ? 0 : spoilt_steps_ + 1;
    return true;
  }

  /// Fills in what the step leaves of the Newton equations, and returns what that would add to the relative errors.
  double step_error(PerRole<NewtonVector<Real>>& defects) {
    double error = 0;
    for (const Role role : both_roles) {
      defects[role] = sides_[role].step_defect(coupling_gradient(role, sides_[opponent(role)].step().variables));
      error = std::max(
          {error, length(defects[role].variables) / (1 + gradient_length_[role]), charge(defects[role].variables),
           length(defects[role].equalities) / (1 + layout_.sides[role].constant_length),
           std::abs(approx(inner(defects[role].variables, sides_[role].point().variables))) / objective_scale_});
    }
    return error;
  }

  Steps longest_steps(double cap, double tolerance) {
    Steps steps;
    for (const Role role : both_roles) {
      steps[role] =
          sides_[opponent(role)].longest_dual_step(sides_[role].longest_slack_step(cap, tolerance), tolerance);
    }
    return steps;
  }

  bool factor_cones(Role role, double step) {
    return sides_[role].factor_slacks(step) && sides_[opponent(role)].factor_duals(step);
  }

  /// Backs off until the cones factor. Returns false when they never do.
  bool advance(Steps steps) {
    for (const Role role : both_roles) {
      for (int attempt = 0; !factor_cones(role, steps[role]); ++attempt) {
        if (attempt == 8) return false;
        steps[role] *= attempt < 2 ? 0.85 : 0.5;
      }
    }
    for (const Role role : both_roles) sides_[role].advance(steps[role], steps[opponent(role)]);
    return true;
  }

  double complementarity(const Steps& steps) const {
    return sides_.maximizer.complementarity(steps.maximizer, steps.minimizer) +
           sides_.minimizer.complementarity(steps.minimizer, steps.maximizer);
  }

  /// What the opponent's variables add to the gradient of a role's cost.
  Values coupling_gradient(Role role, const Values& opposing) const {
    Values gradient(layout_.sides[role].variables());
    const double sign = cost_sign(role);
    for (const auto& [variable, value] : layout_.coupling)
      gradient[variable[role]] += sign * value * opposing[variable[opponent(role)]];
    return gradient;
  }

  void measure() {
    quality_ = {};
    PerRole<Real> own_cost;
    for (const Role role : both_roles) {
      const Values cost = converted<Real>(layout_.sides[role].cost);
      Values gradient = coupling_gradient(role, sides_[opponent(role)].point().variables);
      add_scaled(count(cost), 1, cost.data(), gradient.data());
      sides_[role].update_residuals(gradient);
      gradient_length_[role] = length(gradient);
      own_cost[role] = inner(cost, sides_[role].point().variables);
      const double constants = 1 + layout_.sides[role].constant_length;
      const double costs = 1 + gradient_length_[role];
      const double primal_error = sides_[role].primal_residual(0) / constants;
      const double dual_error = length(sides_[role].dual_residual()) / costs;
      quality_.primal_error = worse(quality_.primal_error, primal_error);
      quality_.dual_error = worse(quality_.dual_error, dual_error);
      if (!sides_[role].has_interior()) {
        const double leverage = std::max(primal_error * std::sqrt(sides_[role].variable_squares()) / constants,
                                         dual_error * sides_[role].dual_size() / costs);
        quality_.ill_posed = quality_.ill_posed || leverage > tuning::ill_posed_leverage;
      }
    }
    for (const Role role : both_roles)
      secured_[role] = approx(sides_[opponent(role)].dual_objective() - own_cost[role]);
    quality_.lower = layout_.offset + secured_.maximizer;
    quality_.upper = layout_.offset - secured_.minimizer;
    complementarity_ = complementarity({0, 0});
    objective_scale_ = std::max(settings_.unit, std::min(std::abs(quality_.lower), std::abs(quality_.upper)));
    for (const Role role : both_roles)
      quality_.dual_error = worse(quality_.dual_error, charge(sides_[role].dual_residual()));
    quality_.gap =
        worse(std::abs(quality_.upper - quality_.lower) / objective_scale_, complementarity_ / objective_scale_);
    control_.show_iteration({run_.iterations, (quality_.lower + quality_.upper) / 2, quality_.gap,
                             quality_.primal_error, quality_.dual_error, is_extended});
  }

  double charge(const Values& dual_residual) const {
    if (!settings_.charges_residual) return 0;
    double sum = 0;
    for (const Real& entry : dual_residual) sum += std::abs(approx(entry));
    return sum / objective_scale_;
  }

  /// The larger error. An overflow must not pass for a small one.
  static double worse(double a, double b) {
    return std::isnan(a + b) ? std::numeric_limits<double>::infinity() : std::max(a, b);
  }

  /// A solution that is merely far away looks like a rough ray, but then the gain soon stops growing.
  bool is_ray(Role role) {
    const double defect = ray_defect(role);
    run_.least_ray_defect[role] = std::min(run_.least_ray_defect[role], defect);
    return defect <= settings_.ray_tolerance || (defect <= tuning::rough_ray_tolerance && has_kept_gaining(role));
  }

  bool has_kept_gaining(Role role) {
    if (gain_of_first_rough_ray_[role] == 0) gain_of_first_rough_ray_[role] = secured_[role];
    return secured_[role] > tuning::rough_ray_tolerance / settings_.ray_tolerance * gain_of_first_rough_ray_[role];
  }

  /// A role's group is a ray when it gains, and meets its equations with the constant data taken out. The defect is
  /// |residual| |objective data| / gain, with each variable scaled to unit length. A gain so slight that rounding the
  /// data could cause it does not count.
  double ray_defect(Role role) const {
    constexpr double none = std::numeric_limits<double>::infinity();
    if (!(secured_[role] > 0 && std::isfinite(secured_[role]))) return none;
    const SideState<Real>& other = sides_[opponent(role)];
    Vector dual_defect = other.layout().cost;
    for (int i = 0; i < count(dual_defect); ++i)
      dual_defect[i] = (approx(other.dual_residual()[i]) - dual_defect[i]) / other.layout().lengths[i];
    Vector scaled_cost = layout_.sides[role].cost;
    for (int i = 0; i < count(scaled_cost); ++i) scaled_cost[i] /= layout_.sides[role].lengths[i];
    const double own_data = length(scaled_cost);
    const double other_data = other.layout().constant_length;
    const double steepest = own_data * std::sqrt(sides_[role].variable_squares()) + other_data * other.dual_size();
    if (!(own_data + other_data > 0 && secured_[role] > tuning::least_ray_slope * steepest)) return none;
    return worse(0, (sides_[role].primal_residual(1) + length(dual_defect)) * (own_data + other_data) / secured_[role]);
  }

  Iterate current_iterate() const {
    return {converted<double>(sides_.maximizer.point()), converted<double>(sides_.minimizer.point())};
  }

  void keep_iterate() {
    run_.quality = quality_;
    for (const Role role : both_roles) {
      if constexpr (is_extended) {
        run_.best[role] = converted<double>(sides_[role].point());
      } else {
        run_.best[role] = sides_[role].point();
      }
    }
  }

  template <class Number>
  static Number inner(const std::vector<Number>& x, const std::vector<Number>& y) {
    return dot(count(x), x.data(), y.data());
  }

  template <class Number>
  static double length(const std::vector<Number>& x) {
    return std::sqrt(approx(inner(x, x)));
  }

  const Layout& layout_;
  const Settings& settings_;
  const Control& control_;
  PerRole<SideState<Real>> sides_;
  std::unique_ptr<NewtonSystem<Real>> system_;
  int degree_;
  int extra_correctors_;
  StallWatch watch_;
  ThreadGovernor governor_;
  PerRole<SidePoint<Real>> saved_step_;

  // Of the current iterate.
  Quality quality_;
  PerRole<double> gradient_length_;
  PerRole<double> secured_;  // what each group's objective gains for its role, without the offset
  double complementarity_ = 0;
  double objective_scale_ = 1;
  double first_complementarity_ = 0;
  PerRole<double> gain_of_first_rough_ray_;
  int spoilt_steps_ = 0;  // in a row, whose own error was too large for progress

  Run run_;
};

}  // namespace motzkin::sdp
