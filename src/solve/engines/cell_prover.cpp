#include "solve/engines/cell_prover.hpp"

#include "base/support/count.hpp"
#include "method/certify/certify.hpp"
#include "solve/engines/cell_tuning.hpp"

namespace motzkin {

/// Of the reduced cost of a side that replies.
FloorProof CellProver::floor(Role role, int measure, const Polynomial& cost, const std::vector<Point>& starts,
                             Attempt& attempt) {
  const Interval& mass = reduced_.sides[role].mass(measure);
  const RealPolynomial rounded_cost(cost);
  const auto found = generation_.search(role, measure, rounded_cost, starts, control_.with_grace());
  const double least = found.empty() ? 0 : found[0].first;
  const double slack = attempt.loss / (mass.upper ? to_double(*mass.upper) : generation_.mass(role));
  oracle::BoundGoal goal{least - slack, slack, problem_.options.threads};
  // A positive floor gains nothing where the mass may be 0. It is then all room for the proof.
  if (mass.lower <= Rational(0) && least > 0) {
    goal.slack = std::min(least / 2, slack);
    goal.target = goal.slack / 2;
  }
  Random random(problem_.options.seed);
  // The last way of responding gets as long as those before it.
  oracle::ProvedResponse response =
      generation_.responses(role, measure)
          .prove({cost, goal, attempt.patience, control_.effort() + 2 * attempt.patience}, random, control_);
  nodes_ += response.nodes;
  methods_[role] = std::string("local search and ") + response.method;
  double lower = least;
  for (Vector& point : response.better_points) {
    lower = std::min(lower, rounded_cost(point));
    attempt.missed.push_back({measure, std::move(point)});
  }
  attempt.fall += (least - lower) * generation_.mass(role);
  if (response.is_cut_short && response.better_points.empty()) {
    attempt.is_cut_short = true;
    if (generation_.mass_row(role, measure).row >= 0 && response.floor < 0 && std::isfinite(response.floor))
      attempt.unproved[measure] = cell_engine_tuning::unproved_growth * (least - response.floor);
  }
  return std::move(response.proof);
}

void CellProver::certify(Role role, oracle::Candidate candidate, Attempt& attempt) {
  using namespace cell_engine_tuning;
  const Role other = opponent(role);
  const ReducedSide& side = reduced_.sides[role];
  const ReducedSide& opposing = reduced_.sides[other];
  const double begin = control_.seconds();
  const Control grace = control_.with_grace();
  Mixture mixture = oracle::purified(reduced_, role, candidate, attempt.loss, grace);
  // A floor below 0 is charged for the most mass that there can be, where a price is charged for the true one.
  for (int m = 0; m < opposing.measures(); ++m) {
    const auto [row, coefficient] = generation_.mass_row(other, m);
    if (row >= 0) candidate.prices[row] -= std::exchange(attempt.unproved[m], 0) / coefficient;
  }
  control_.spend(certify_effort(count(reduced_.payoff), 1.0 * count(mixture) * side.moments(), count(side.rows())));
  const hierarchy::Proposal proposal{role, std::move(mixture), candidate.prices, generation_.value(),
                                     attempt.loss / generation_.mass(other) / 2};
  double search_seconds = 0;
  const auto prover = [&](const certify::ExactStrategy& exact) {
    std::vector<Rational> costs;
    std::vector<FloorProof> floors(opposing.measures());
    for (int m = 0; m < count(floors); ++m) {
      if (opposing.is_scalar(m) || opposing.mass(m).upper == Rational(0)) continue;
      if (costs.empty()) costs = reduced_.reduced_costs(other, exact.moments(side), exact.prices);
      const Stopwatch stopwatch(control_, search_seconds);
      floors[m] = floor(other, m, opposing.polynomial(m, costs), candidate.replies, attempt);
    }
    return floors;
  };
  problem_.offer(certify::certify(reduced_, proposal, prover, grace));
  problem_.proof_seconds += control_.seconds() - begin - search_seconds;
}

CellProver::Outcome CellProver::prove(Role role, double loss, double patience) {
  Outcome outcome;
  Attempt attempt{loss, patience, {}, 0, Vector(reduced_.sides[opponent(role)].measures())};
  const double begin = control_.seconds();
  for (int tries = 0; tries < cell_engine_tuning::most_tries; ++tries) {
    const oracle::Candidate& candidate = generation_.candidate(role);
    const std::optional<Rational> held = problem_.bounds.bound(role);
    last_secured_[role] = candidate.secured;
    if (!std::isfinite(candidate.secured) ||
        (held && -cost_sign(role) * to_double(*held) >= candidate.secured - 2 * loss))
      break;
    const bool was_cut_short = attempt.is_cut_short;
    certify(role, candidate, attempt);
    seconds_[role] = control_.seconds() - begin;
    if (attempt.missed.empty() && (was_cut_short || std::ranges::max(attempt.unproved) == 0)) break;
    outcome.is_refuted = outcome.is_refuted || !attempt.missed.empty();
    generation_.refute(role, std::exchange(attempt.missed, {}), std::exchange(attempt.fall, 0));
    control_.check();
  }
  outcome.is_cut_short = attempt.is_cut_short;
  return outcome;
}

OracleRun CellProver::report() const {
  return {
      generation_.rounds(), {generation_.cells(Role::Maximizer), generation_.cells(Role::Minimizer)}, methods_, nodes_};
}

}  // namespace motzkin
