#include "method/quadratic/point_search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "method/local_search/descent.hpp"
#include "method/quadratic/multiplier_method.hpp"
#include "method/quadratic/tuning.hpp"

namespace motzkin::quadratic {

PointSearch::PointSearch(const FeasibleSet& feasible_set, const Polynomial& cost, const UnitProgram& program)
    : feasible_set_(feasible_set),
      program_(program),
      epigraph_(program.epigraph() ? program.epigraph()->value : Polynomial()),
      cost_(cost) {
  const auto is_quadratic = [](const FeasibleSet::Rule& rule) {
    return rule.polynomial.terms().empty() || rule.polynomial.terms().back().first.degree() <= 2;
  };
  has_tied_reals_ = program.has_constrained_reals() && std::ranges::all_of(feasible_set.rules(), is_quadratic);
  if (TabuSearch::applies(program)) tabu_.emplace(program);
  for (int c = 0; c < program.size(); ++c) has_only_binaries_ = has_only_binaries_ && program.is_binary(c);
}

bool PointSearch::round(const Vector& start, Random& random, const Control& control) {
  return search(start, tabu_ && has_only_binaries_, random, control);
}

bool PointSearch::explore(const Vector& start, Random& random, const Control& control) {
  return search(start, tabu_.has_value(), random, control);
}

std::optional<bool> PointSearch::take(const Vector& corner) {
  Vector point = in_domain(corner);
  return feasible_set_.contains(point) ? std::optional(keep_if_better(std::move(point))) : std::nullopt;
}

Vector PointSearch::in_domain(Vector point) const {
  const Domain& domain = feasible_set_.domain();
  if (const auto& epigraph = program_.epigraph()) point[epigraph->coordinate] = std::clamp(epigraph_(point), 0.0, 1.0);
  for (const int c : program_.complements()) point[c] = 1 - point[c];
  for (const int c : domain.reals()) {
    if (domain[c].kind == Coordinate::Kind::Interval) point[c] = 2 * point[c] - 1;
  }
  return point;
}

bool PointSearch::search(const Vector& start, bool walks, Random& random, const Control& control) {
  const double before = control.effort();
  std::optional<Vector> point = walks ? tabu_.value().run(start, random, control) : start;
  if (walks && point == std::exchange(last_corner_, point)) point.reset();
  bool has_gained = false;
  if (point) point = in_domain(*std::move(point));
  if (point && !(walks && has_only_binaries_)) {
    feasible_set_.round_choices(*point);
    if (!has_tied_reals_ || !feasible_set_.domain().choices().empty())
      point = local_search::descend(feasible_set_, cost_, *std::move(point), control);
    if (point && has_tied_reals_) {
      has_gained = keep_if_better(*point);
      point = by_multipliers(feasible_set_, cost_, *std::move(point), control);
    }
  }
  control.spend(tuning::search_effort_per_term * (cost_.terms().size() + epigraph_.terms().size()));
  effort_ += control.effort() - before;
  return (point && keep_if_better(*std::move(point))) || has_gained;
}

bool PointSearch::keep_if_better(Vector point) {
  const double cost = cost_(point);
  if (!(cost + tuning::least_gain * std::abs(cost) < least_cost_) || !feasible_set_.contains(point)) return false;
  least_cost_ = cost;
  best_ = std::move(point);
  return true;
}

}  // namespace motzkin::quadratic
