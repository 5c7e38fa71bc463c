#pragma once

#include "method/quadratic/tabu_search.hpp"

namespace motzkin::quadratic {

/// Turns points of the unit box into feasible ones of low cost, and keeps the best. Each search throws Stopped.
class PointSearch {
 public:
  PointSearch(const FeasibleSet& feasible_set, const Polynomial& cost, const UnitProgram& program);

  /// Each returns whether it found a better point. The first stays near, where the start has reals.
  bool round(const Vector& start, Random& random, const Control& control);
  bool explore(const Vector& start, Random& random, const Control& control);
  /// Of a corner, as it is. Nothing, if it is not feasible.
  std::optional<bool> take(const Vector& corner);

  /// In the domain's coordinates. It is feasible but for rounding.
  const std::optional<Vector>& best() const { return best_; }
  double least_cost() const { return least_cost_; }
  /// Of all searches so far.
  double effort() const { return effort_; }

 private:
  bool search(const Vector& start, bool walks, Random& random, const Control& control);
  Vector in_domain(Vector point) const;
  bool keep_if_better(Vector point);

  const FeasibleSet& feasible_set_;
  const UnitProgram& program_;
  bool has_only_binaries_ = true;
  bool has_tied_reals_ = false;  // under constraints of a degree of at most 2
  RealPolynomial epigraph_;
  RealPolynomial cost_;
  std::optional<TabuSearch> tabu_;
  std::optional<Vector> last_corner_;
  std::optional<Vector> best_;
  double least_cost_ = HUGE_VAL;
  double effort_ = 0;
};

}  // namespace motzkin::quadratic
