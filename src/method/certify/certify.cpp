#include "method/certify/certify.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "base/support/count.hpp"
#include "check/saddle/atoms.hpp"
#include "check/saddle/infinity.hpp"
#include "check/saddle/nearness.hpp"
#include "method/certify/orbits.hpp"
#include "method/certify/squares.hpp"
#include "method/certify/tuning.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin::certify {
namespace {

class Rounder {
 public:
  Rounder(const ReducedProblem& reduced, const hierarchy::Proposal& proposal, const Control& control)
      : reduced_(reduced),
        proposal_(proposal),
        side_(reduced.sides[proposal.role]),
        control_(control),
        prices_(proposal.prices),
        costs_(reduced.reduced_costs(opponent(proposal.role), side_.moments_at(proposal.mixture), prices_)) {}

  /// Tries ever larger changes, until one leaves the opponent's costs nearly as they are.
  std::optional<ExactStrategy> nearest() const {
    if (std::optional<ExactStrategy> plain = without_far_atoms()) return plain;
    std::optional<ExactStrategy> best;
    double least_drift = HUGE_VAL;
    for (const auto& [reach, distance] : {std::pair(tuning::fine_reach, 0.0),
                                          {tuning::fine_reach, tuning::nearest_neighbours},
                                          {tuning::rough_reach, 0.0},
                                          {tuning::rough_reach, tuning::near_neighbours}}) {
      std::optional<ExactStrategy> strategy = attempt(reach, tuning::fine_reach, distance);
      if (const double change = strategy ? drift(*strategy) : HUGE_VAL; change < least_drift) {
        best = std::move(strategy);
        least_drift = change;
      }
      if (least_drift <= proposal_.tolerance / 2) break;
    }
    return best;
  }

  /// What becomes of the atoms that lie far out on a homogenised measure.
  enum class Far { Stays, Goes, Escapes };

  /// Neighbours at a positive distance join with the weight 0, to give the rows more freedom.
  std::optional<ExactStrategy> attempt(double point_reach, double weight_reach, double distance,
                                       Far far = Far::Stays) const {
    Vector units(side_.measures());
    for (const auto& [point, weight] : proposal_.mixture)
      units[point.measure] = std::max(units[point.measure], std::abs(weight));
    ExactStrategy strategy;
    const auto add = [&](const Point& point, double reach, const Rational& weight) {
      control_.check();
      if (std::optional<ExactPoint> exact =
              rational_point(side_, point, reach, far == Far::Escapes && is_far(side_, point), control_)) {
        strategy.points.push_back(std::move(*exact));
        strategy.weights.push_back(weight);
      }
    };
    for (const auto& [point, weight] : proposal_.mixture) {
      const bool is_moved = far != Far::Stays && is_far(side_, point);
      if (is_moved && far == Far::Goes) continue;
      const double unit = units[point.measure];
      const int before = count(strategy.points);
      add(point, point_reach,
          rounded(weight, unit, weight_reach * (weight_reach > tuning::fine_reach ? std::max(unit, 1.0) : unit)));
      if (distance == 0 || is_moved || count(strategy.points) == before) continue;
      if ((before + 2.0 * count(point.coordinates)) * side_.moments() > tuning::most_moments_with_neighbours) continue;
      for (Vector& near : side_.feasible_set(point.measure).neighbours(point.coordinates, distance))
        add({point.measure, std::move(near)}, tuning::fine_reach, 0);
    }
    const std::vector<ReducedRow>& rows = reduced_.sides[opponent(proposal_.role)].rows();
    for (int r = 0; r < count(rows); ++r) {
      const double price = rows[r].equality ? prices_[r] : std::max(prices_[r], 0.0);
      strategy.prices.push_back(
          rounded(price, 0, weight_reach * (weight_reach > tuning::fine_reach ? reduced_.scale : std::abs(price))));
    }
    return repaired(reduced_, proposal_.role, std::move(strategy), control_);
  }

 private:
  /// The strategy without its far atoms, or else with them at infinity, if that does no harm.
  std::optional<ExactStrategy> without_far_atoms() const {
    const Mixture& mixture = proposal_.mixture;
    if (std::none_of(mixture.begin(), mixture.end(),
                     [&](const WeightedPoint& atom) { return is_far(side_, atom.point); }))
      return std::nullopt;
    for (const Far far : {Far::Goes, Far::Escapes}) {
      for (const auto& [reach, distance] : {std::pair(tuning::rough_reach, tuning::near_neighbours),
                                            {tuning::fine_reach, tuning::nearest_neighbours},
                                            {tuning::fine_reach, tuning::near_neighbours},
                                            {tuning::rough_reach, tuning::far_neighbours}}) {
        std::optional<ExactStrategy> strategy = attempt(reach, tuning::fine_reach, distance, far);
        if (!strategy || drift(*strategy) > proposal_.tolerance / 2) continue;
        const Guarantee guarantee = as_guarantee(reduced_, proposal_.role, *strategy);
        const bool miss =
            std::ranges::any_of(strategy->points, [&](const ExactPoint& point) { return !point.is_feasible; });
        if (is_approachable(reduced_.presolved.saddle, proposal_.role, guarantee.atoms, miss, control_))
          return strategy;
      }
    }
    return std::nullopt;
  }

  double drift(const ExactStrategy& strategy) const {
    Vector moments(side_.moments());
    for (int a = 0; a < count(strategy.points); ++a) {
      const double weight = to_double(strategy.weights[a]);
      for (int f = 0; f < count(moments) && weight != 0; ++f)
        moments[f] += weight * strategy.points[a].moments[f].get_d();
    }
    Vector prices;
    for (const Rational& price : strategy.prices) prices.push_back(price.get_d());
    Vector change = reduced_.reduced_costs(opponent(proposal_.role), moments, prices);
    for (int f = 0; f < count(change); ++f) change[f] -= costs_[f];
    return hierarchy::floor_loss(reduced_.sides[opponent(proposal_.role)], change);
  }

  const ReducedProblem& reduced_;
  const hierarchy::Proposal& proposal_;
  const ReducedSide& side_;
  const Control& control_;
  const Vector& prices_;
  Vector costs_;
};

}  // namespace

std::optional<Checked> checked(Guarantee guarantee,
                               const std::function<std::optional<VerifiedBound>(Guarantee&)>& check,
                               const Control& control) {
  const char* role = role_name(guarantee.role);
  try {
    std::optional<VerifiedBound> secured = check(guarantee);
    if (!secured) throw Refuted("its symmetries do not show in the tables");
    return Checked{std::move(guarantee), std::move(*secured)};
  } catch (const Inconclusive& weakness) {
    control.show_remark(fmt::format("a proof of the {} falls short: {}", role, weakness.what()));
  } catch (const Refuted& defect) {
    control.show_remark(fmt::format("the checker refused a proof of the {}: {}", role, defect.what()));
  }
  return std::nullopt;
}

std::optional<Checked> checked(const PresolvedProblem& presolved, Guarantee guarantee, const Control& control) {
  const auto on_domains = [&](Guarantee& proof) {
    proof.radius.reset();
    if (check_atoms(presolved.saddle, proof, control))
      proof.radius = feasible_nearby(presolved.saddle, proof, control).radius;
    return check_guarantee(presolved, proof, control);
  };
  return checked(std::move(guarantee), on_domains, control);
}

std::optional<Checked> certify(const ReducedProblem& reduced, const hierarchy::Proposal& proposal,
                               const Control& control) {
  const auto by_squares = [&](const ExactStrategy&) {
    std::vector<FloorProof> floors(reduced.sides[opponent(proposal.role)].measures());
    for (int m = 0; m < count(floors); ++m) floors[m] = rounded_proof(proposal.identity(m), proposal.tolerance / 20);
    return floors;
  };
  return certify(reduced, proposal, by_squares, control);
}

std::optional<Checked> certify(const ReducedProblem& reduced, const hierarchy::Proposal& proposal, const Prover& prover,
                               const Control& control) {
  const ReducedSide& opposing = reduced.sides[opponent(proposal.role)];
  const Rounder rounder(reduced, proposal, control);
  std::optional<ExactStrategy> strategy = rounder.nearest();
  if (!strategy) return std::nullopt;
  Guarantee guarantee = as_guarantee(reduced, proposal.role, *strategy);
  guarantee.floors = prover(*strategy);
  if (!hierarchy::has_uncapped_measure(opposing)) return checked(reduced.presolved, std::move(guarantee), control);
  if (std::optional<Checked> accepted = checked(reduced.presolved, guarantee, control)) return accepted;

  // An uncapped measure whose reduced cost has a zero leaves no room for rounding. Simple fractions may hit it exactly.
  strategy = rounder.attempt(tuning::rough_reach, tuning::coarse_reach, 0);
  if (!strategy) return std::nullopt;
  Guarantee plain = as_guarantee(reduced, proposal.role, *strategy);
  plain.floors = std::move(guarantee.floors);
  for (int m = 0; m < opposing.measures(); ++m) {
    if (!opposing.mass(m).upper) plain.floors[m] = {};
  }
  return checked(reduced.presolved, std::move(plain), control);
}

}  // namespace motzkin::certify
