#include "method/local_search/descent.hpp"

#include <algorithm>
#include <cmath>

#include "base/support/count.hpp"
#include "method/local_search/jump_search.hpp"
#include "method/local_search/linear_part.hpp"
#include "method/local_search/tuning.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin::local_search {
namespace {

/// A domain's variables for the jump search: first each integer one as the number of its value, and then the reals.
class DomainVariables {
 public:
  DomainVariables(const FeasibleSet& feasible_set, const RealPolynomial& objective) : domain_(feasible_set.domain()) {
    using Factor = TermProblem::Factor;
    std::vector<Factor> factors(domain_.size());
    for (const std::vector<int>& choice : domain_.choices()) {
      for (int i = 0; i < count(choice); ++i)
        factors[choice[i]] = {Factor::Kind::Indicator, count(problem_.variables), i + 1};
      problem_.variables.push_back({true, 0, 1.0 * count(choice)});
    }
    for (const int real : domain_.reals()) {
      factors[real] = {Factor::Kind::Value, count(problem_.variables)};
      problem_.variables.push_back({false, -1, 1});
    }
    std::vector<Factor> product;
    const auto add = [&](const RealPolynomial& polynomial) {
      for (const auto& [monomial, coefficient] : polynomial.terms()) {
        product.clear();
        for (int i = 0; i < monomial.degree(); ++i) product.push_back(factors[monomial[i]]);
        problem_.add_term(coefficient, product);
      }
    };
    add(objective);
    for (const FeasibleSet::Rule& rule : feasible_set.rules()) {
      problem_.functions.push_back({.equality = rule.equality});
      add(rule.polynomial);
    }
    problem_.finish();
  }

  const TermProblem& problem() const { return problem_; }

  Vector values_at(const Vector& coordinates) const {
    Vector values;
    for (const std::vector<int>& choice : domain_.choices()) {
      const auto chosen = std::ranges::find_if(choice, [&](int c) { return coordinates[c] == 1; });
      values.push_back(chosen == choice.end() ? 0 : static_cast<double>(chosen - choice.begin() + 1));
    }
    for (const int real : domain_.reals()) values.push_back(std::clamp(coordinates[real], -1.0, 1.0));
    return values;
  }

  Vector coordinates_at(const Vector& values) const {
    Vector coordinates(domain_.size());
    int v = 0;
    for (const std::vector<int>& choice : domain_.choices()) {
      if (const auto value = static_cast<int>(values[v++]); value > 0) coordinates[choice[value - 1]] = 1;
    }
    for (const int real : domain_.reals()) coordinates[real] = values[v++];
    return coordinates;
  }

 private:
  const Domain& domain_;
  TermProblem problem_;
};

Vector real_gradient(const FeasibleSet& feasible_set, const RealPolynomial& objective, const Vector& point) {
  const Vector full = objective.gradient(point);
  Vector gradient(point.size());
  for (const int real : feasible_set.domain().reals()) gradient[real] = full[real];
  return gradient;
}

/// The terms that one look at the objective and the rules goes through.
double terms_of(const FeasibleSet& feasible_set, const RealPolynomial& objective) {
  double terms = count(objective.terms());
  for (const FeasibleSet::Rule& rule : feasible_set.rules()) terms += count(rule.polynomial.terms());
  return terms;
}

/// The work of a jump search: enough for every forced move of a small problem, and some passes over a large one.
double jump_work(double terms) {
  constexpr double work_per_pair = 5;
  constexpr double most_for_pairs = 2e4;
  constexpr double passes = 30;
  return std::min(work_per_pair * terms * terms, most_for_pairs) + passes * terms;
}

/// Without other rules than the ranges or the simplex, a projection is a clipping.
double projection_effort(const FeasibleSet& feasible_set) {
  const Domain& domain = feasible_set.domain();
  const auto is_binding = [&](const FeasibleSet::Rule& rule) {
    const auto variables =
        std::ranges::count_if(rule.polynomial.terms(), [](const auto& term) { return !term.first.is_one(); });
    const bool is_range =
        domain.is_homogeneous() ? rule.equality || rule.polynomial.terms().size() == 1 : variables <= 1;
    return rule.has_reals && !(rule.linear && is_range);
  };
  if (std::ranges::none_of(feasible_set.rules(), is_binding)) return 0;
  // Of the two ends of an eliminated variable, only one can be in the way.
  if (!domain.is_homogeneous() && std::ranges::count_if(feasible_set.rules(), is_binding) <= 2 &&
      std::ranges::all_of(feasible_set.rules(),
                          [](const FeasibleSet::Rule& rule) { return rule.linear && !rule.equality; }))
    return tuning::kink_effort * count(domain.reals());
  return tuning::projection_effort(count(domain.reals()), count(feasible_set.rules()));
}

/// Projected gradient steps of Barzilai and Borwein's length, shortened until they gain.
void descend_reals(const FeasibleSet& feasible_set, const RealPolynomial& objective, Vector& point,
                   const Control& control) {
  const double effort =
      tuning::gradient_step_effort(terms_of(feasible_set, objective)) + projection_effort(feasible_set);
  double value = objective(point);
  Vector gradient = real_gradient(feasible_set, objective, point);
  double length = HUGE_VAL;
  for (int step = 0; step < tuning::most_gradient_steps && largest_magnitude(gradient) > 0; ++step) {
    control.spend(effort);
    control.check();
    length = std::min(length, (step == 0 ? tuning::first_move : tuning::longest_move) / largest_magnitude(gradient));
    Vector trial = point;
    for (int i = 0; i < count(trial); ++i) trial[i] -= length * gradient[i];
    const bool feasible = feasible_set.project(trial, 0, &control);
    Vector move = trial;
    for (int i = 0; i < count(move); ++i) move[i] -= point[i];
    if (largest_magnitude(move) < tuning::least_move) return;
    const double trial_value = objective(trial);
    if (!feasible || trial_value >= value) {
      length /= 4;
      continue;
    }
    Vector next_gradient = real_gradient(feasible_set, objective, trial);
    const double curvature = dot(move, next_gradient) - dot(move, gradient);
    length = curvature > 0 ? dot(move, move) / curvature : HUGE_VAL;
    point = std::move(trial);
    value = trial_value;
    gradient = std::move(next_gradient);
  }
}

std::optional<Vector> with_best_reals(const FeasibleSet& feasible_set, const RealPolynomial& objective, Vector point,
                                      const Control& control) {
  control.check();
  if (!feasible_set.project(point, 0, &control)) return std::nullopt;
  if (!feasible_set.domain().is_finite()) descend_reals(feasible_set, objective, point, control);
  return point;
}

std::optional<Vector> alternate_descents(const FeasibleSet& feasible_set, const RealPolynomial& objective,
                                         const DomainVariables& variables, const Vector& start,
                                         const Control& control) {
  constexpr int most_rounds = 8;
  const double work = jump_work(terms_of(feasible_set, objective));
  // There are many starts, so each gets only the cheapest search that goes past single jumps.
  const auto depth =
      variables.problem().functions.size() > 1 ? JumpSearch::Depth::Exchanges : JumpSearch::Depth::Descents;
  std::optional<Vector> best = with_best_reals(feasible_set, objective, start, control);
  for (int round = 0; round < most_rounds; ++round) {
    JumpSearch search(variables.problem(), variables.values_at(best.value_or(start)), JumpSearch::Reals::MendOnly,
                      round, control);
    if (search.settle(work)) search.improve(work, depth);
    const Vector jumped = variables.coordinates_at(search.point());
    std::optional<Vector> next =
        jumped == best ? std::nullopt : with_best_reals(feasible_set, objective, jumped, control);
    if (!next || (best && objective(*next) >= objective(*best))) break;
    best = std::move(next);
    if (feasible_set.domain().is_finite()) break;
  }
  return best;
}

}  // namespace

std::optional<Vector> descend(const FeasibleSet& feasible_set, const RealPolynomial& objective, Vector start,
                              const Control& control) {
  const Domain& domain = feasible_set.domain();
  if (domain.choices().empty()) return with_best_reals(feasible_set, objective, std::move(start), control);

  const DomainVariables variables(feasible_set, objective);
  control.spend(tuning::setup_effort_per_term * count(variables.problem().terms));
  if (std::optional<Vector> end = alternate_descents(feasible_set, objective, variables, start, control)) return end;

  Vector pull(start.size());  // towards the start
  for (int c = 0; c < domain.size(); ++c) pull[c] = domain[c].is_indicator() ? 1 - 2 * start[c] : -start[c];
  std::optional<Vector> vertex = LinearPart(domain).dive(pull, integer_coordinates(domain), control);
  if (!vertex) return std::nullopt;
  feasible_set.round_choices(*vertex);
  return alternate_descents(feasible_set, objective, variables, *vertex, control);
}

double descent_effort(const FeasibleSet& feasible_set, const RealPolynomial& objective) {
  const Domain& domain = feasible_set.domain();
  const double terms = terms_of(feasible_set, objective);
  const double of_jumps = domain.choices().empty() ? 0 : tuning::term_effort * jump_work(terms);
  const double step = domain.is_finite() ? 0 : tuning::gradient_step_effort(terms) + projection_effort(feasible_set);
  return of_jumps + tuning::most_gradient_steps * step;
}

}  // namespace motzkin::local_search
