#include <algorithm>
#include <cmath>

#include "base/support/count.hpp"
#include "numeric/conic/newton_system.hpp"
#include "numeric/conic/second_order_cone.hpp"
#include "numeric/conic/tuning.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin::conic {
namespace {

/// Variables, slacks and multipliers, or a step in them.
struct Point {
  Vector x;
  Vector s;
  Vector z;
};

Part part(Vector& vector, const Cone& cone) { return Part(vector).subspan(cone.first, cone.size); }
ConstPart part(const Vector& vector, const Cone& cone) { return ConstPart(vector).subspan(cone.first, cone.size); }

class InteriorPoint {
 public:
  InteriorPoint(const Problem& problem, const Control& control)
      : problem_(problem),
        control_(control),
        variables_(count(problem.signs)),
        rows_(count(problem.rows)),
        system_(problem, control),
        at_{Vector(variables_), Vector(rows_), Vector(rows_)},
        sizes_(problem.cones.size(), 1),
        rotations_(rows_) {
    for (const Cone& cone : problem.cones) {
      rotations_[cone.first] = 1;
      degree_ += cone.equality ? 0 : 1;
      has_cones_ = has_cones_ || cone.size > 1;
    }
  }

  Solution run() && {
    start();
    Point best = at_;
    double least_error = HUGE_VAL;
    double least_complementarity = HUGE_VAL;
    for (int iteration = 0, idle = 0; iteration < tuning::most_iterations; ++iteration) {
      const double error = measure();
      if (!std::isfinite(error)) break;
      // Far from the optimum the value falls with the gap, and their ratio shows no gain.
      const bool is_closing_in = least_error > tuning::far_error && complementarity() < least_complementarity / 2;
      if (is_closing_in) least_complementarity = complementarity();
      idle = error < least_error || is_closing_in ? 0 : idle + 1;
      if (error < least_error) std::tie(best, least_error) = std::tie(at_, error);
      if (error < (has_cones_ ? tuning::converged_error_of_cones : tuning::converged_error) ||
          idle >= (least_error < tuning::nearly_converged_error ? 1 : tuning::patience))
        break;
      predict_and_correct();
    }
    at_ = best;
    for (int step = 0; has_cones_ && step <= tuning::centring_steps; ++step) {
      if (!(measure() <= 4 * least_error)) break;
      best = at_;
      if (step < tuning::centring_steps) centre();
    }
    return {std::move(best.x), std::move(best.z), least_error};
  }

 private:
  template <class Task>
  void for_cones(Task task) const {
    for (int k = 0; k < count(problem_.cones); ++k) {
      if (!problem_.cones[k].equality) task(problem_.cones[k], k);
    }
  }

  void apply_scaling(int power, Vector& vector) const {
    for_cones([&](const Cone& cone, int k) { scale(sizes_[k], part(rotations_, cone), power, part(vector, cone)); });
  }

  /// The least-squares solution without cones, moved into them.
  void start() {
    measure();
    system_.factor(sizes_, rotations_);
    at_ = direction(Vector(rows_));
    for (Vector* vector : {&at_.s, &at_.z}) {
      double shift = 1;
      for_cones([&](const Cone& cone, int) { shift = std::max(shift, 1 - 1.5 * depth(part(*vector, cone))); });
      for_cones([&](const Cone& cone, int) { (*vector)[cone.first] += shift; });
    }
  }

  /// Finds the residuals, and returns the error.
  double measure() {
    control_.check();
    control_.spend(tuning::effort_per_row * rows_);
    residuals_ = problem_.slopes;
    for (const auto& [first, second, coefficient] : problem_.products) {
      residuals_[first] += coefficient * at_.x[second];
      residuals_[second] += coefficient * at_.x[first];
    }
    const double value = (dot(residuals_, at_.x) + dot(problem_.slopes, at_.x)) / 2;
    const double gradient = std::max(largest_magnitude(residuals_), largest_magnitude(problem_.slopes));
    double error = 0;
    for (const Cone& cone : problem_.cones) {
      for (int r = cone.first; r < cone.first + cone.size; ++r) {
        double sum = problem_.rows[r].constant - at_.s[r];
        double size = 1 + std::abs(problem_.rows[r].constant);
        for (const auto& [variable, coefficient] : problem_.rows[r].terms) {
          sum += coefficient * at_.x[variable];
          size += std::abs(coefficient * at_.x[variable]);
          residuals_[variable] -= cone.sign * coefficient * at_.z[r];
        }
        residuals_.push_back(sum);
        error = std::max(error, std::abs(sum) / size);
      }
    }
    for (int v = 0; v < variables_; ++v) error = std::max(error, std::abs(residuals_[v]) / (1 + gradient));
    const double gap = dot(at_.s, at_.z) / std::max(std::abs(value), tuning::least_value);
    return std::isfinite(gap + value) ? std::max(error, gap) : HUGE_VAL;
  }

  /// The Newton step that removes the residuals, with W dz + W^-1 ds equal to the given vector.
  Point direction(Vector scaled_sum) const {
    apply_scaling(1, scaled_sum);
    Vector solution = residuals_;
    for (double& entry : solution) entry = -entry;
    for (int r = 0; r < rows_; ++r) solution[variables_ + r] += scaled_sum[r];
    solution = system_.solve(std::move(solution));
    Point step{{solution.begin(), solution.begin() + variables_}, Vector(rows_), Vector(rows_)};
    for (const Cone& cone : problem_.cones) {
      for (int r = cone.first; r < cone.first + cone.size; ++r) {
        step.z[r] = -cone.sign * solution[variables_ + r];
        if (cone.equality) continue;
        // Each form of the slack's step is the accurate one for its kind of cone.
        step.s[r] = cone.size == 1 ? scaled_sum[r] - std::pow(sizes_[&cone - problem_.cones.data()], 2) * step.z[r]
                                   : residuals_[variables_ + r];
        if (cone.size == 1) continue;
        for (const auto& [variable, coefficient] : problem_.rows[r].terms) step.s[r] += coefficient * step.x[variable];
      }
    }
    return step;
  }

  void rescale() {
    for_cones([&](const Cone& cone, int k) {
      sizes_[k] = find_scaling(part(at_.s, cone), part(at_.z, cone), part(rotations_, cone));
    });
    system_.factor(sizes_, rotations_);
    scaled_ = at_.z;
    apply_scaling(1, scaled_);
  }

  /// Towards s o z = target, where `change` holds what is known of the second-order term.
  Point towards(double target, Vector change) const {
    for_cones([&](const Cone& cone, int) {
      change[cone.first] += target;
      add_jordan_product(-1, part(scaled_, cone), part(scaled_, cone), part(change, cone));
      divide(part(scaled_, cone), part(change, cone));
    });
    return direction(std::move(change));
  }

  double longest(const Point& step) const {
    double length = HUGE_VAL;
    for_cones([&](const Cone& cone, int) {
      length = std::min({length, longest_step(part(at_.s, cone), part(step.s, cone)),
                         longest_step(part(at_.z, cone), part(step.z, cone))});
    });
    return length;
  }

  void take(const Point& step) {
    const double length = std::min(1.0, tuning::step_share * longest(step));
    add_scaled(variables_, length, step.x.data(), at_.x.data());
    add_scaled(rows_, length, step.s.data(), at_.s.data());
    add_scaled(rows_, length, step.z.data(), at_.z.data());
  }

  double complementarity() const { return dot(at_.s, at_.z) / std::max(degree_, 1); }

  void predict_and_correct() {
    rescale();
    Point affine = towards(0, Vector(rows_));
    const double length = std::min(1.0, longest(affine));
    apply_scaling(-1, affine.s);
    apply_scaling(1, affine.z);
    Vector second_order(rows_);
    // After a short predictor, its full product would overshoot.
    for_cones([&](const Cone& cone, int) {
      add_jordan_product(-length, part(affine.s, cone), part(affine.z, cone), part(second_order, cone));
    });
    take(towards(std::pow(1 - length, 3) * complementarity(), std::move(second_order)));
  }

  void centre() {
    rescale();
    take(towards(complementarity(), Vector(rows_)));
  }

  const Problem& problem_;
  const Control& control_;
  int variables_;
  int rows_;
  int degree_ = 0;
  bool has_cones_ = false;
  NewtonSystem system_;
  Point at_;
  Vector residuals_;  // of the gradient, and then of the rows
  Vector sizes_;      // of each cone's scaling
  Vector rotations_;
  Vector scaled_;  // W z
};

}  // namespace

Solution solve(const Problem& problem, const Control& control) {
  if (problem.signs.empty() && problem.rows.empty()) return {.error = 0};
  return InteriorPoint(problem, control).run();
}

}  // namespace motzkin::conic
