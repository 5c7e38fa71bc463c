#include "check/saddle/guarantee.hpp"

#include <fmt/core.h>

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "base/support/partition.hpp"
#include "base/support/spelling.hpp"
#include "check/quadratic/quadratic_floor.hpp"
#include "check/saddle/atoms.hpp"
#include "check/saddle/branching.hpp"
#include "check/saddle/copositive_floor.hpp"
#include "check/saddle/exhaustive.hpp"
#include "check/saddle/infinity.hpp"
#include "check/saddle/nearness.hpp"
#include "check/saddle/termwise.hpp"

namespace motzkin {
namespace {

std::vector<Rational> summed_moments(const PresolvedProblem& presolved, const Guarantee& guarantee,
                                     const Control& control) {
  const PresolvedSide& side = presolved.sides[guarantee.role];
  std::vector<Rational> moments(side.moments.size());
  // The weights share a long denominator, which would make every addition expensive.
  mpz_class denominator = 1;
  for (const ExactAtom& atom : guarantee.atoms) {
    control.check();
    denominator = lcm(denominator, atom.weight.get_den());
  }
  for (const ExactAtom& atom : guarantee.atoms) {
    control.check();
    const Rational weight = atom.weight * denominator;
    const std::vector<Rational> coordinates = side.domains[atom.measure].coordinates_of(atom.point);
    for (int f = 0; f < count(moments); ++f) {
      if (side.moments[f].measure != atom.measure) continue;
      const Rational share = side.moments[f].monomial.evaluate(coordinates);
      if (share != 0) moments[f] += weight * share;
    }
  }
  for (Rational& moment : moments) moment /= denominator;
  return moments;
}

/// Spreading a point over its orbit gives each moment the mean of the moment's own orbit.
void spread_over_orbits(const PresolvedProblem& presolved, const Guarantee& guarantee, std::vector<Rational>& moments) {
  if (guarantee.symmetries.empty()) return;

  const auto orbits = moment_orbits(presolved.sides[guarantee.role], guarantee.symmetries);
  if (!orbits) throw Refuted("a permutation is no symmetry of the model");
  for (const std::vector<int>& orbit : members_by_label(*orbits)) {
    Rational mean;
    for (const int f : orbit) mean += moments[f] / count(orbit);
    for (const int f : orbit) moments[f] = mean;
  }
}

std::optional<Rational> proved_floor(const PresolvedProblem& presolved, Role role, int measure,
                                     const Polynomial& polynomial, const FloorProof& proof, const Control& control) {
  const Domain& domain = presolved.sides[role].domains[measure];
  if (proof.exhaustive) {
    if (!domain.is_finite()) throw Refuted("an exhaustive proof needs a finite set of points");
    const std::vector<FinitePoint> best = exact_minima(domain, polynomial, 1, control);
    return best.empty() ? std::nullopt : std::optional(best[0].value);
  }
  if (proof.copositive) return floor_by_copositivity(domain, polynomial, proof, control);
  if (proof.quadratic) return quadratic::confirmed_level(domain, polynomial, *proof.quadratic, control);
  if (proof.tree.empty()) return floor_by_squares(domain, polynomial, proof.squares, proof.multiples, control);
  return tree_floor({presolved.saddle.symbols, presolved.saddle.sides[role].measures[measure], domain, polynomial},
                    proof.tree, control);
}

Rational rounded_floor(const Domain& domain, const Polynomial& polynomial, const Rational& floor) {
  if (!domain.is_finite()) throw Refuted("only a floor on integer variables can be rounded");
  const Rational step = value_step(polynomial);
  return step == 0 ? floor : polynomial.constant() + step * ceiling_of((floor - polynomial.constant()) / step);
}

/// The most that the opponent's cost at a point of each measure changes, within a radius of the atoms.
std::vector<Rational> cost_variations(const PresolvedProblem& presolved, const Guarantee& guarantee,
                                      const Rational& radius, const Control& control) {
  const Role role = guarantee.role;
  const PresolvedSide& side = presolved.sides[role];
  const PresolvedSide& opposing = presolved.sides[opponent(role)];
  std::vector<Rational> variations(opposing.domains.size());
  if (radius == 0) return variations;

  const Rational growth = side.rows.empty() ? 0 : radius;  // of a weight
  std::vector<Rational> errors(side.moments.size());
  for (const ExactAtom& atom : guarantee.atoms) {
    control.check();
    const Domain& domain = side.domains[atom.measure];
    const std::vector<Rational> centre = domain.coordinates_of(atom.point);
    std::vector<Rational> radii(centre.size());
    for (const int real : domain.reals()) radii[real] = radius;
    for (int f = 0; f < count(errors); ++f) {
      if (side.moments[f].measure != atom.measure) continue;
      const Polynomial share(side.moments[f].monomial, atom.weight);
      errors[f] += (1 + growth) * share.variation(centre, radii) + growth * abs(share.evaluate(centre));
    }
  }
  spread_over_orbits(presolved, guarantee, errors);
  // No monomial of a domain passes 1 in magnitude.
  for (const PayoffEntry& entry : presolved.payoff)
    variations[opposing.moments[entry.moment[opponent(role)]].measure] +=
        abs(entry.coefficient) * errors[entry.moment[role]];
  return variations;
}

/// The least that a measure adds to the cost of a reply, where each of its points costs at least `floor`.
Rational least_share(const PresolvedProblem& presolved, Role role, int measure, const Rational& floor) {
  if (floor == 0) return 0;
  const Interval& mass = presolved.sides[role].masses[measure];
  const std::optional<Rational>& worst_mass = floor > 0 ? mass.lower : mass.upper;
  if (!worst_mass) {
    throw Inconclusive(fmt::format("the proof lets the {} gain without limit through {}", role_name(role),
                                   quote(presolved.saddle.sides[role].measures[measure].name)));
  }
  return floor * *worst_mass;
}

void bound_replies(const PresolvedProblem& presolved, const Guarantee& guarantee, const std::vector<Rational>& moments,
                   VerifiedBound& secured, const Control& control) {
  const Role other = opponent(guarantee.role);
  Rational cost = priced_bounds(presolved.saddle.sides[other], guarantee);
  const std::vector<Polynomial> reduced = reduced_costs(presolved, guarantee.role, moments, guarantee.prices);
  const std::vector<Rational> shortfalls = cost_shortfalls(presolved, guarantee, secured, control);
  for (int m = 0; m < count(reduced); ++m) {
    std::optional<Rational> floor = proved_floor(presolved, other, m, reduced[m], guarantee.floors[m], control);
    if (!floor) continue;  // a measure without points has mass 0
    if (guarantee.floors[m].rounded) floor = rounded_floor(presolved.sides[other].domains[m], reduced[m], *floor);
    const Rational share = least_share(presolved, other, m, *floor - shortfalls[m]);
    secured.loss += least_share(presolved, other, m, *floor) - share;
    cost += share;
  }
  secured.bound = cost_sign(other) * cost;
}

}  // namespace

std::vector<Polynomial> reduced_costs(const PresolvedProblem& presolved, Role role,
                                      const std::vector<Rational>& moments, const std::vector<Rational>& prices) {
  const Role other = opponent(role);
  const PresolvedSide& side = presolved.sides[other];
  std::vector<Rational> cost(side.moments.size());
  for (const PayoffEntry& entry : presolved.payoff)
    cost[entry.moment[other]] += entry.coefficient * moments[entry.moment[role]];
  for (Rational& coefficient : cost) coefficient *= cost_sign(other);
  for (int r = 0; r < count(side.rows); ++r) {
    for (const auto& [moment, coefficient] : side.rows[r]) cost[moment] -= prices[r] * coefficient;
  }
  std::vector<Polynomial> reduced(side.domains.size());
  for (int f = 0; f < count(cost); ++f) reduced[side.moments[f].measure].add(side.moments[f].monomial, cost[f]);
  return reduced;
}

std::vector<Rational> cost_shortfalls(const PresolvedProblem& presolved, const Guarantee& guarantee,
                                      const VerifiedBound& secured, const Control& control) {
  if (guarantee.radius || secured.radius == 0) return cost_variations(presolved, guarantee, secured.radius, control);

  // Without a stated radius the checker is free to be sharper, and lets the changes of the moments cancel.
  FeasibleNearby nearby = feasible_nearby(presolved.saddle, guarantee, control);
  const Guarantee moved{.role = guarantee.role, .atoms = std::move(nearby.atoms), .symmetries = guarantee.symmetries};
  std::vector<Rational> change = strategy_moments(presolved, moved, control);
  const std::vector<Rational> listed = strategy_moments(presolved, guarantee, control);
  for (int f = 0; f < count(change); ++f) change[f] -= listed[f];
  const PresolvedSide& opposing = presolved.sides[opponent(guarantee.role)];
  const std::vector<Polynomial> rises =
      reduced_costs(presolved, guarantee.role, change, std::vector<Rational>(opposing.rows.size()));
  std::vector<Rational> shortfalls = cost_variations(presolved, moved, nearby.inner_radius, control);
  for (int m = 0; m < count(rises); ++m) shortfalls[m] -= box_floor(opposing.domains[m], rises[m]);
  return shortfalls;
}

std::vector<Rational> strategy_moments(const PresolvedProblem& presolved, const Guarantee& guarantee,
                                       const Control& control) {
  std::vector<Rational> moments = summed_moments(presolved, guarantee, control);
  spread_over_orbits(presolved, guarantee, moments);
  return moments;
}

VerifiedBound check_guarantee(const PresolvedProblem& presolved, const Guarantee& guarantee, const Control& control) {
  if (is_termwise(guarantee)) return check_termwise(presolved.saddle, guarantee, control);
  const bool misses = check_atoms(presolved.saddle, guarantee, control);
  const std::vector<Rational> moments = strategy_moments(presolved, guarantee, control);
  std::vector<Rational> integrals;
  for (const LinearForm& row : presolved.sides[guarantee.role].rows) integrals.push_back(evaluate(row, moments));
  check_totals(presolved.saddle.sides[guarantee.role], moments, integrals);
  if (guarantee.radius.value_or(0) < 0) throw Refuted("the radius is negative");
  VerifiedBound secured{.radius = misses ? feasible_nearby(presolved.saddle, guarantee, control).radius
                                         : guarantee.radius.value_or(0)};
  if (!is_approachable(presolved.saddle, guarantee.role, guarantee.atoms, misses, control))
    throw Inconclusive("an atom lies at infinity, and no true strategies are shown to approach it");
  if (!guarantee.floors.empty()) bound_replies(presolved, guarantee, moments, secured, control);
  return secured;
}

}  // namespace motzkin
