#include "method/hierarchy/proposal.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "base/support/count.hpp"
#include "method/hierarchy/fit.hpp"
#include "method/hierarchy/tuning.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin::hierarchy {
namespace {

bool is_uncapped(const ReducedSide& side, int measure) { return !side.is_scalar(measure) && !side.mass(measure).upper; }

/// A mixture that meets the side's rows as nearly as local search can make it, starting from some points.
Mixture meeting_rows(const ReducedSide& side, const std::vector<Point>& points, Random& random,
                     const Control& control) {
  std::vector<Fit::Target> targets;
  double size = 0;
  for (const ReducedRow& row : side.rows()) {
    double largest = 0;
    for (const sdp::Term& term : row.excess.terms) largest = std::max(largest, std::abs(term.coefficient));
    if (largest == 0) continue;
    targets.push_back({{}, row.equality});
    targets.back().form.add_multiple(1 / largest, row.excess);
    size = std::max(size, std::abs(targets.back().form.constant));
  }
  if (targets.empty()) return {};
  std::vector<int> measures(side.measures());
  std::iota(measures.begin(), measures.end(), 0);
  Fit fit(side, std::move(measures), std::move(targets), control);
  fit.offer(points);
  fit.refine(tuning::row_fit_goal * size, random);
  return fit.mixture();
}

/// The points that a restricted strategy may use. Close neighbours let its atoms move, to first order.
class Columns {
 public:
  Columns(const ReducedSide& side, const Recovery& recovery, const Mixture& feasible) : side_(side) {
    for (int m = 0; m < side.measures(); ++m) {
      if (side.is_scalar(m)) add({m, {}});
    }
    for (const Mixture* mixture : {&recovery.mixture, &feasible}) {
      for (const WeightedPoint& atom : *mixture) add(atom.point);
    }
    const int most = count(points_) + extra_columns + (recovery.is_glued ? count(recovery.spares) : 0);
    Mixture heaviest_first = recovery.mixture;
    std::stable_sort(heaviest_first.begin(), heaviest_first.end(),
                     [](const auto& a, const auto& b) { return a.weight > b.weight; });
    const double distance = std::clamp(10 * recovery.misfit, tuning::nearest_neighbour, tuning::farthest_neighbour);
    for (const auto& [point, weight] : heaviest_first) {
      if (count(points_) >= most) break;
      if (recovery.is_glued && 2 * count(point.coordinates) > extra_columns) continue;
      for (Vector& near : side.feasible_set(point.measure).neighbours(point.coordinates, distance))
        add({point.measure, std::move(near)});
    }
    for (const Point& point : recovery.spares) {
      if (count(points_) < most) add(point);
    }
  }

  const std::vector<Point>& points() const { return points_; }

  /// Rows that `feasible` nearly meets give way to it. The exact weights make that good later.
  Formulation formulation(const Mixture& feasible) const {
    Formulation formulation;
    formulation.moments.resize(side_.moments());
    for (const Point& point : points_) {
      if (is_fixed(point)) {
        formulation.moments[point.measure].constant = to_double(*side_.mass(point.measure).lower);
        continue;
      }
      const int weight = formulation.program.add_variables(1);
      if (!side_.is_scalar(point.measure)) formulation.program.inequalities.push_back({{{weight, 1}}, 0});
      const Vector values = side_.moments_at(point);
      for (const int moment : side_.moments_of(point.measure)) {
        if (values[moment] != 0) formulation.moments[moment].terms.push_back({weight, values[moment]});
      }
    }
    const Vector reached = side_.moments_at(feasible);
    Vector allowances;
    for (const ReducedRow& row : side_.rows()) {
      const double excess = row.excess.evaluate(reached);
      const bool nearly_met =
          !row.members.empty() && std::abs(excess) < tuning::row_allowance * (1 + std::abs(row.excess.constant));
      allowances.push_back(nearly_met && (row.equality || excess < 0) ? -excess : 0);
    }
    formulation.add_rows(side_.rows(), allowances);
    return formulation;
  }

  /// From the variables of that formulation.
  Mixture mixture_at(const Vector& weights) const {
    Mixture mixture;
    auto next = weights.begin();
    for (const Point& point : points_)
      mixture.push_back({point, is_fixed(point) ? to_double(*side_.mass(point.measure).lower) : *next++});
    return mixture;
  }

 private:
  static constexpr int extra_columns = 200;

  bool is_fixed(const Point& point) const {
    return side_.is_scalar(point.measure) && side_.mass(point.measure).is_point();
  }

  void add(Point point) {
    const bool massless = !side_.is_scalar(point.measure) && side_.mass(point.measure).upper == Rational(0);
    if (!massless && known_.insert(side_.moments_at(point)).second) points_.push_back(std::move(point));
  }

  const ReducedSide& side_;
  std::vector<Point> points_;
  std::set<Vector> known_;
};

/// Pays the opponent `margin` for each unit of uncapped mass, so that its true reduced costs end up that far above 0.
void add_margin(sdp::Side& program, const ReducedSide& side, const Formulation& formulation, double margin) {
  for (int m = 0; m < side.measures(); ++m) {
    if (!is_uncapped(side, m)) continue;
    for (const sdp::Term& term : formulation.moments[m].terms) program.cost[term.variable] -= margin * term.coefficient;
  }
}

Proposal with_duals(Proposal proposal, const SideRelaxation& replies, sdp::SideSolution duals, double scale) {
  proposal.prices = replies.formulation().prices_at(duals, scale);
  proposal.identity = [&replies, duals = std::move(duals), scale](int measure) {
    return replies.identity(measure, duals, scale);
  };
  return proposal;
}

}  // namespace

double uncapped_mass(const ReducedSide& side, const Vector& moments) {
  double mass = 0;
  for (int m = 0; m < side.measures(); ++m) mass += is_uncapped(side, m) ? moments[m] : 0;
  return mass;
}

double reply_mass(const ReducedSide& side, const Vector& moments) {
  double most = 0;
  for (int m = 0; m < side.measures(); ++m) {
    const Interval& mass = side.mass(m);
    const bool capped = !side.is_scalar(m) && mass.upper;
    most = std::max(most, capped ? to_double(*mass.upper) : std::abs(moments[m]));
  }
  return most > 0 ? most : 1;
}

bool has_uncapped_measure(const ReducedSide& side) {
  for (int m = 0; m < side.measures(); ++m) {
    if (is_uncapped(side, m)) return true;
  }
  return false;
}

Proposal direct_proposal(const RelaxedGame& game, Role role, const Recovery& recovery, const Precision& precision) {
  const Role other = opponent(role);
  const ReducedProblem& reduced = game.reduced;
  Vector mismatch = reduced.sides[role].moments_at(recovery.mixture);
  for (int f = 0; f < count(mismatch); ++f) mismatch[f] -= game.moments[role][f];
  const double mass = reply_mass(reduced.sides[other], game.moments[other]);
  const double value = game.value.value();
  const double tolerance = precision.allowed_loss(reduced, value) / mass;
  const double bound = value + cost_sign(role) * mass * MomentTolerance(reduced, role, tolerance).loss(mismatch);
  return with_duals({role, recovery.mixture, {}, bound, tolerance}, game.sides[other], game.solution.sides[other],
                    reduced.scale);
}

std::optional<Proposal> restricted_proposal(const ReducedProblem& reduced, Role role, const Recovery& recovery,
                                            const SideRelaxation& replies, double value, const Precision& precision,
                                            Random& random, const Control& control) {
  const Role other = opponent(role);
  const ReducedSide& side = reduced.sides[role];
  const ReducedSide& opposing = reduced.sides[other];
  const bool can_fit =
      !recovery.is_glued || 1.0 * count(recovery.mixture) * side.moments() * count(side.rows()) < tuning::most_slopes;
  const Mixture feasible =
      can_fit ? meeting_rows(side, points_of(recovery.mixture), random, control) : recovery.mixture;
  const Columns columns(side, recovery, feasible);
  const Formulation restricted = columns.formulation(feasible);
  PerRole<const Formulation*> sides;
  sides[role] = &restricted;
  sides[other] = &replies.formulation();

  // The margin costs its size times the opponent's uncapped mass, which only a first solve reveals.
  const double allowed = precision.allowed_loss(reduced, value);
  double margin = allowed / 4;
  for (bool last = false;; last = true) {
    sdp::Problem problem = couple(reduced, sides);
    add_margin(problem.sides[other], opposing, replies.formulation(), margin / reduced.scale);
    sdp::Solution solution = precision.solve(reduced, problem, control);
    const std::optional<double> bound = value_of(reduced, solution);
    if (!bound) return std::nullopt;
    const Vector reply = replies.formulation().moments_at(solution.sides[other]);
    const double mass = uncapped_mass(opposing, reply);
    if (!last && margin * mass > 1.5 * allowed) {
      margin = allowed / mass;
      continue;
    }
    const double tolerance = has_uncapped_measure(opposing) ? margin / 2 : allowed / reply_mass(opposing, reply);
    const MomentTolerance moment_tolerance(reduced, role, tolerance);
    Mixture mixture = recovery.is_glued ? without_light_atoms(side, columns.mixture_at(solution.sides[role].variables),
                                                              moment_tolerance)
                                        : mixture_with(side, restricted.moments_at(solution.sides[role]),
                                                       columns.points(), moment_tolerance, control);
    return with_duals({role, std::move(mixture), {}, *bound, tolerance}, replies, std::move(solution.sides[other]),
                      reduced.scale);
  }
}

}  // namespace motzkin::hierarchy
