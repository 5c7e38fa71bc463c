#include "method/hierarchy/newton_polish.hpp"

#include <algorithm>
#include <cmath>

#include "base/support/count.hpp"
#include "method/hierarchy/tuning.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin::hierarchy {
namespace {

std::vector<const FeasibleSet::Rule*> rules_on_reals(const FeasibleSet& feasible_set) {
  std::vector<const FeasibleSet::Rule*> rules;
  for (const FeasibleSet::Rule& rule : feasible_set.rules()) {
    if (rule.has_reals) rules.push_back(&rule);
  }
  return rules;
}

/// Visits the parts of the gradient by the reals.
template <class Visit>
void for_each_slope(const Domain& domain, const RealPolynomial& polynomial, const Vector& point, Visit visit) {
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    for (int i = 0; i < monomial.degree(); ++i) {
      if (!domain[monomial[i]].is_indicator()) visit(monomial[i], coefficient * product_without(monomial, i, point));
    }
  }
}

/// Likewise of one triangle of the Hessian, times a weight.
template <class Visit>
void for_each_curvature(const Domain& domain, const RealPolynomial& polynomial, const Vector& point, double weight,
                        Visit visit) {
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    for (int i = 0; i < monomial.degree(); ++i) {
      for (int j = 0; j < i; ++j) {
        if (domain[monomial[i]].is_indicator() || domain[monomial[j]].is_indicator()) continue;
        double value = (monomial[i] == monomial[j] ? 2 : 1) * weight * coefficient;
        for (int k = 0; k < monomial.degree(); ++k) value *= k == i || k == j ? 1 : point[monomial[k]];
        visit(monomial[i], monomial[j], value);
      }
    }
  }
}

}  // namespace

NewtonPolish::NewtonPolish(const FeasibleSet& feasible_set, RealPolynomial objective, const Control& control)
    : feasible_set_(feasible_set),
      control_(control),
      objective_(std::move(objective)),
      rules_(rules_on_reals(feasible_set)),
      ldl_(analysed()) {}

/// With the Lagrangian's Hessian W and the rules' Jacobian J, the matrix is [W + shift, J'; J, -slack / price].
template <class Add>
void NewtonPolish::visit_matrix(const Iterate& iterate, double shift, Add add) const {
  const Domain& domain = feasible_set_.domain();
  for (int c = 0; c < domain.size(); ++c) add(c, c, shift);
  for_each_curvature(domain, objective_, iterate.point, iterate.objective_weight, add);
  for (int r = 0; r < count(rules_); ++r) {
    const int row = domain.size() + r;
    const RealPolynomial& polynomial = rules_[r]->polynomial;
    add(row, row, -tuning::polish_rule_give - (rules_[r]->equality ? 0 : iterate.slacks[r] / iterate.prices[r]));
    for_each_curvature(domain, polynomial, iterate.point, -iterate.prices[r], add);
    for_each_slope(domain, polynomial, iterate.point, [&](int c, double slope) { add(row, c, slope); });
  }
}

SparseLdl NewtonPolish::analysed() const {
  const int size = feasible_set_.domain().size();
  std::vector<MatrixPlace> places;
  visit_matrix(starting_iterate(Vector(size), 0), 0, [&](int row, int column, double) {
    places.push_back({row, column});
  });
  std::vector<int> signs(size, 1);
  signs.resize(size + rules_.size(), -1);
  return {places, std::move(signs), control_};
}

double NewtonPolish::effort() const { return tuning::polish_effort(ldl_.effort() + ldl_.solve_effort()); }

NewtonPolish::Iterate NewtonPolish::starting_iterate(Vector point, double objective_weight) const {
  Iterate iterate{.point = std::move(point), .barrier = tuning::first_barrier, .objective_weight = objective_weight};
  for (const FeasibleSet::Rule* rule : rules_) {
    const double slack = std::max(std::abs(rule->polynomial(iterate.point)), std::sqrt(iterate.barrier));
    iterate.slacks.push_back(rule->equality ? 0 : slack);
    iterate.prices.push_back(rule->equality ? 0 : iterate.barrier / slack);
  }
  return iterate;
}

bool NewtonPolish::factor(const Iterate& iterate, double& shift) {
  for (; shift < tuning::most_polish_shift; shift *= 10) {
    control_.check();
    control_.spend(effort() / tuning::usual_polish_steps);
    Vector values;
    visit_matrix(iterate, shift, [&](int, int, double value) { values.push_back(value); });
    if (ldl_.factor(values, 0, 1, control_) == 0) return true;
  }
  return false;
}

/// Returns the share of the Newton step that it took.
double NewtonPolish::take_step(Iterate& iterate) const {
  const Domain& domain = feasible_set_.domain();
  const int size = domain.size();
  Vector step(size + rules_.size());  // of the point, and then of the negated prices
  for_each_slope(domain, objective_, iterate.point,
                 [&](int c, double slope) { step[c] -= iterate.objective_weight * slope; });
  for (int r = 0; r < count(rules_); ++r) {
    const RealPolynomial& polynomial = rules_[r]->polynomial;
    for_each_slope(domain, polynomial, iterate.point,
                   [&](int c, double slope) { step[c] += iterate.prices[r] * slope; });
    step[size + r] = (rules_[r]->equality ? 0 : iterate.barrier / iterate.prices[r]) - polynomial(iterate.point);
  }
  ldl_.solve(step);

  double length = 1;
  double price_length = 1;
  for (int c = 0; c < size; ++c) length = std::min(length, tuning::longest_polish_move / std::abs(step[c]));
  Vector slack_steps(rules_.size());
  for (int r = 0; r < count(rules_); ++r) {
    if (rules_[r]->equality) continue;
    const double slack = iterate.slacks[r];
    slack_steps[r] = (iterate.barrier + slack * step[size + r]) / iterate.prices[r] - slack;
    if (slack_steps[r] < 0) length = std::min(length, tuning::to_boundary * slack / -slack_steps[r]);
    if (step[size + r] > 0)
      price_length = std::min(price_length, tuning::to_boundary * iterate.prices[r] / step[size + r]);
  }
  add_scaled(size, length, step.data(), iterate.point.data());
  for (int r = 0; r < count(rules_); ++r) {
    iterate.slacks[r] += length * slack_steps[r];
    iterate.prices[r] -= (rules_[r]->equality ? length : price_length) * step[size + r];
  }
  return length;
}

/// Reals that the barrier holds just off an end of their range go there, if that breaks nothing.
std::optional<Vector> NewtonPolish::settled(Vector point) const {
  Vector snapped = point;
  for (const int real : feasible_set_.domain().reals()) {
    if (std::abs(point[real]) > 1 - tuning::polish_snap) snapped[real] = std::copysign(1.0, point[real]);
  }
  if (feasible_set_.contains(snapped)) return snapped;
  return feasible_set_.contains(point) ? std::optional(std::move(point)) : std::nullopt;
}

std::optional<Vector> NewtonPolish::run(Vector start, double objective_weight) {
  // Without an objective, the shift makes each step the shortest one towards the constraints.
  const double least_shift = objective_weight > 0 ? tuning::least_polish_shift : 1;
  Iterate iterate = starting_iterate(std::move(start), objective_weight);
  std::optional<Vector> found;
  double shift = least_shift;
  for (int step = 0; step < tuning::most_polish_steps && factor(iterate, shift); ++step) {
    const double length = take_step(iterate);
    if (!std::isfinite(dot(iterate.point, iterate.point))) break;
    const bool is_last_barrier = iterate.barrier == tuning::last_barrier;
    if (std::optional<Vector> point = settled(iterate.point)) {
      found = std::move(point);
      if (is_last_barrier || objective_weight == 0) break;
    }
    iterate.barrier = std::max(tuning::last_barrier, (1 - tuning::barrier_fall * length) * iterate.barrier);
    shift = std::max(least_shift, shift / 3);
  }
  return found;
}

std::optional<Vector> NewtonPolish::minimise(Vector start) {
  double largest = 0;
  for (const auto& [monomial, coefficient] : objective_.terms())
    largest = std::max(largest, monomial.is_one() ? 0 : std::abs(coefficient));
  return run(std::move(start), largest > 0 ? 1 / largest : 0);
}

std::optional<Vector> NewtonPolish::repair(Vector start) { return run(std::move(start), 0); }

}  // namespace motzkin::hierarchy
