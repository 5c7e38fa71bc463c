#include "method/quadratic/point_search.hpp"

#include <cmath>
#include <utility>

#include "method/local_search/descent.hpp"
#include "method/quadratic/tuning.hpp"

namespace motzkin::quadratic {

PointSearch::PointSearch(const FeasibleSet& feasible_set, const Polynomial& cost, const UnitProgram& program)
    : feasible_set_(feasible_set), cost_(cost) {
  if (TabuSearch::applies(program)) tabu_.emplace(program);
}

bool PointSearch::round(const Vector& start, Random& random, const Control& control) {
  return search(start, tabu_ && feasible_set_.domain().is_finite(), random, control);
}

bool PointSearch::explore(const Vector& start, Random& random, const Control& control) {
  return search(start, tabu_.has_value(), random, control);
}

bool PointSearch::search(const Vector& start, bool walks, Random& random, const Control& control) {
  const Domain& domain = feasible_set_.domain();
  const double before = control.effort();
  std::optional<Vector> point = walks ? tabu_.value().run(start, random, control) : start;
  if (walks && point == std::exchange(last_corner_, point)) point.reset();
  if (point && !(walks && domain.is_finite())) {
    for (const int c : domain.reals()) {
      if (domain[c].kind == Coordinate::Kind::Interval) (*point)[c] = 2 * (*point)[c] - 1;
    }
    feasible_set_.round_choices(*point);
    point = local_search::descend(feasible_set_, cost_, *std::move(point), control);
  }
  control.spend(tuning::search_effort_per_term * cost_.terms().size());
  effort_ += control.effort() - before;
  if (!point) return false;
  const double cost = cost_(*point);
  if (!(cost + tuning::least_gain * std::abs(cost) < least_cost_) || !feasible_set_.contains(*point)) return false;
  least_cost_ = cost;
  best_ = std::move(point);
  return true;
}

}  // namespace motzkin::quadratic
