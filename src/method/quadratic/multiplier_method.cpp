#include "method/quadratic/multiplier_method.hpp"

#include <algorithm>
#include <cmath>

#include "base/support/count.hpp"
#include "method/quadratic/tuning.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin::quadratic {
namespace {

/// A quadratic in the reals, whose coefficients have a length of 1.
struct RealForm {
  struct Term {
    int first = 0;
    int second = 0;  ///< the same, in a linear term
    double coefficient = 0;
  };

  double constant = 0;
  std::vector<Term> slopes;
  std::vector<Term> products;
  bool is_equality = false;
  double multiplier = 0;

  /// The indicators take their values at the point.
  RealForm(const Domain& domain, const RealPolynomial& polynomial, const Vector& point, double margin)
      : constant(-margin) {
    double square = 0;
    for (auto [monomial, coefficient] : polynomial.terms()) {
      Monomial reals;
      for (int i = 0; i < monomial.degree(); ++i)
        domain[monomial[i]].is_indicator() ? void(coefficient *= point[monomial[i]]) : reals.append(monomial[i]);
      if (reals.is_one()) constant += coefficient;
      if (reals.is_one() || coefficient == 0) continue;
      (reals.degree() == 1 ? slopes : products).push_back({reals[0], reals.last(), coefficient});
      square += coefficient * coefficient;
    }
    if (!(square > 0)) return;
    const double scale = 1 / std::sqrt(square);
    constant *= scale;
    for (std::vector<Term>* terms : {&slopes, &products}) {
      for (Term& term : *terms) term.coefficient *= scale;
    }
  }

  double operator()(const Vector& x) const {
    double sum = constant;
    for (const Term& term : slopes) sum += term.coefficient * x[term.first];
    for (const auto& [i, j, coefficient] : products) sum += coefficient * x[i] * x[j];
    return sum;
  }

  void add_gradient(double weight, const Vector& x, Vector& sum) const {
    for (const Term& term : slopes) sum[term.first] += weight * term.coefficient;
    for (const auto& [i, j, coefficient] : products) {
      sum[i] += weight * coefficient * x[j];
      sum[j] += weight * coefficient * x[i];
    }
  }

  /// To the lower triangle. `rows` has -1 for a coordinate that is left out.
  void add_hessian(double weight, const std::vector<int>& rows, Matrix& sum) const {
    for (const auto& [i, j, coefficient] : products) {
      if (rows[i] >= 0 && rows[j] >= 0) sum(rows[j], rows[i]) += (i == j ? 2 : 1) * weight * coefficient;
    }
  }
};

class MultiplierMethod {
 public:
  MultiplierMethod(const FeasibleSet& feasible_set, const RealPolynomial& cost, Vector start, const Control& control)
      : control_(control), cost_(feasible_set.domain(), cost, start, 0), x_(std::move(start)), lower_(x_), upper_(x_) {
    for (const int c : feasible_set.domain().reals()) {
      lower_[c] = -1;
      upper_[c] = 1;
    }
    terms_ = count(cost.terms());
    for (const FeasibleSet::Rule& rule : feasible_set.rules()) {
      terms_ += count(rule.polynomial.terms());
      RealForm form(feasible_set.domain(), rule.polynomial, x_, rule.linear || rule.equality ? 0 : tuning::rule_margin);
      form.is_equality = rule.equality;
      add_rule(std::move(form));
    }
    x_ = clipped(std::move(x_));
  }

  std::optional<Vector> run() && {
    double last = HUGE_VAL;
    for (int round = 0; round < tuning::most_multiplier_rounds && penalty_ <= tuning::most_rule_penalty; ++round) {
      for (int step = 0; step < tuning::most_newton_steps && take_newton_step();) ++step;
      double change = 0;
      for (RealForm& rule : rules_) {
        const double next = pull(rule, x_);
        change = std::max(change, std::abs(next - rule.multiplier) / penalty_);
        rule.multiplier = next;
      }
      if (change <= FeasibleSet::tolerance) return x_;
      if (change > tuning::wanted_rule_progress * last) penalty_ *= tuning::rule_penalty_growth;
      last = change;
    }
    return last < tuning::nearly_feasible ? std::optional(x_) : std::nullopt;
  }

 private:
  /// One on a single real narrows the box.
  void add_rule(RealForm form) {
    if (!form.products.empty() || count(form.slopes) > 1) return rules_.push_back(std::move(form));
    if (form.slopes.empty()) return;
    const auto [c, same, slope] = form.slopes[0];
    if (slope > 0 || form.is_equality) lower_[c] = std::max(lower_[c], -form.constant / slope);
    if (slope < 0 || form.is_equality) upper_[c] = std::min(upper_[c], -form.constant / slope);
  }

  Vector clipped(Vector x) const {
    for (int c = 0; c < count(x); ++c) x[c] = std::min(std::max(x[c], lower_[c]), upper_[c]);
    return x;
  }

  double pull(const RealForm& rule, const Vector& x) const {
    const double next = rule.multiplier - penalty_ * rule(x);
    return rule.is_equality ? next : std::max(next, 0.0);
  }

  double merit(const Vector& x) const {
    control_.spend(tuning::form_effort * terms_);
    double sum = cost_(x);
    for (const RealForm& rule : rules_) sum += std::pow(pull(rule, x), 2) / (2 * penalty_);
    return sum;
  }

  Matrix hessian(const std::vector<int>& free, const Vector& pulls) const {
    const int size = count(free);
    std::vector<int> rows(x_.size(), -1);
    for (int k = 0; k < size; ++k) rows[free[k]] = k;
    Matrix sum(size, size);
    cost_.add_hessian(1, rows, sum);
    Vector normal(size);
    for (int r = 0; r < count(rules_); ++r) {
      if (pulls[r] == 0 && !rules_[r].is_equality) continue;
      rules_[r].add_hessian(-pulls[r], rows, sum);
      Vector gradient(x_.size());
      rules_[r].add_gradient(1, x_, gradient);
      for (int k = 0; k < size; ++k) normal[k] = gradient[free[k]];
      for (int k = 0; k < size; ++k) {
        if (normal[k] != 0) add_scaled(size - k, penalty_ * normal[k], &normal[k], &sum(k, k));
      }
    }
    return sum;
  }

  /// With the least shift of the Hessian, in a rising sequence, that makes it definite. Empty, if none does.
  Vector newton_direction(const std::vector<int>& free, const Vector& pulls, const Vector& gradient) {
    const int size = count(free);
    const Matrix curvature = hessian(free, pulls);
    for (shift_ = std::max(shift_ / tuning::shift_decay, tuning::least_hessian_shift);
         shift_ < tuning::most_rule_penalty; shift_ *= tuning::shift_growth) {
      control_.check();
      control_.spend(tuning::newton_effort(size));
      Matrix factor = curvature;
      for (int k = 0; k < size; ++k) factor(k, k) += shift_;
      if (!cholesky(size, size, view(factor))) continue;
      Vector solved(size);
      for (int k = 0; k < size; ++k) solved[k] = -gradient[free[k]];
      for (const Op op : {Op::Plain, Op::Transposed})
        solve_triangular(size, 1, view(factor).read(), op, {solved.data(), size});
      Vector direction(x_.size());
      for (int k = 0; k < size; ++k) direction[free[k]] = solved[k];
      return direction;
    }
    return {};
  }

  /// Returns whether it gained. A real next to an end that its slope points at is put there, and left out of the step.
  bool take_newton_step() {
    Vector gradient(x_.size());
    cost_.add_gradient(1, x_, gradient);
    Vector pulls;
    for (const RealForm& rule : rules_) {
      if (pulls.emplace_back(pull(rule, x_)) != 0) rule.add_gradient(-pulls.back(), x_, gradient);
    }
    std::vector<int> free;
    for (int c = 0; c < count(x_); ++c) {
      const double end = gradient[c] > 0 ? lower_[c] : upper_[c];
      std::abs(x_[c] - end) > tuning::nearly_feasible ? free.push_back(c) : void(x_[c] = end);
    }
    const Vector direction = free.empty() ? Vector() : newton_direction(free, pulls, gradient);
    if (direction.empty()) return false;
    const double longest = largest_magnitude(direction);
    const double before = merit(x_);
    for (double length = std::min(1.0, 2 / longest); length * longest > 0; length /= 4) {
      Vector trial = x_;
      add_scaled(count(trial), length, direction.data(), trial.data());
      trial = clipped(std::move(trial));
      // The merit cannot tell what so short a step gains.
      const bool is_last = length * longest < tuning::nearly_feasible;
      if (!is_last && !(merit(trial) < before)) continue;
      x_ = std::move(trial);
      return !is_last;
    }
    return false;
  }

  const Control& control_;
  RealForm cost_;
  std::vector<RealForm> rules_;
  Vector x_;
  Vector lower_;
  Vector upper_;
  double terms_ = 0;
  double penalty_ = tuning::first_rule_penalty;
  double shift_ = 0;
};

}  // namespace

std::optional<Vector> by_multipliers(const FeasibleSet& feasible_set, const RealPolynomial& cost, Vector start,
                                     const Control& control) {
  std::optional<Vector> point = MultiplierMethod(feasible_set, cost, std::move(start), control).run();
  const bool is_feasible =
      point && (feasible_set.contains(*point) || feasible_set.project(*point, tuning::rule_margin, &control));
  return is_feasible ? point : std::nullopt;
}

}  // namespace motzkin::quadratic
