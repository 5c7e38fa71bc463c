#include "method/oracle/cells/cell_strategy.hpp"

#include <algorithm>
#include <cmath>

#include "base/support/count.hpp"
#include "method/hierarchy/fit.hpp"
#include "method/oracle/cells/coupling.hpp"
#include "method/oracle/cells/tuning.hpp"
#include "numeric/cells/basic_shares.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin::oracle {
namespace {

/// Two atoms at their common mean change the second moments by their variance. Returns whether that is negligible.
bool merge_into(WeightedPoint& heavy, const WeightedPoint& light, double negligible) {
  const double weight = heavy.weight + light.weight;
  const double distance = std::sqrt(negligible * weight / (heavy.weight * light.weight));
  if (!hierarchy::is_within(heavy.point, light.point, std::min(distance, cell_tuning::merging_distance))) return false;
  for (int c = 0; c < count(light.point.coordinates); ++c) {
    double& mean = heavy.point.coordinates[c];
    mean += (light.point.coordinates[c] - mean) * light.weight / weight;
  }
  heavy.weight = weight;
  return true;
}

/// Without the weights and variances that are negligible.
Mixture mixture_of(const ReducedSide& side, const std::vector<CellPlay>& plays, double negligible,
                   const Control& control) {
  Mixture scalars;
  Mixture mixture;
  for (const CellPlay& play : plays) {
    control.check();
    const Ellipsoid& ellipsoid = *play.ellipsoid;
    if (side.is_scalar(ellipsoid.measure)) scalars.push_back({{ellipsoid.measure, {}}, play.moments[0]});
    if (side.is_scalar(ellipsoid.measure) || play.moments[0] <= negligible) continue;
    for (const cells::BallAtom& atom : cells::atoms_of(play.moments, ellipsoid.order(), negligible)) {
      WeightedPoint next{ellipsoid.at(atom.point), atom.weight};
      if (std::ranges::none_of(mixture, [&](WeightedPoint& heavy) { return merge_into(heavy, next, negligible); }))
        mixture.push_back(std::move(next));
    }
  }
  mixture.insert(mixture.end(), scalars.begin(), scalars.end());
  return mixture;
}

/// What a strategy's moments must meet: the side's rows, and a reduced cost of 0 for each unbounded opposing scalar.
std::vector<hierarchy::Fit::Target> conditions_on(const ReducedProblem& reduced, Role role, const Vector& prices) {
  const Role other = opponent(role);
  const ReducedSide& opposing = reduced.sides[other];
  std::vector<hierarchy::Fit::Target> targets;
  for (const ReducedRow& row : reduced.sides[role].rows()) targets.push_back({row.excess, row.equality});
  const Vector priced = reduced.reduced_costs(other, Vector(reduced.sides[role].moments()), prices);
  std::vector<int> target_of(opposing.moments(), -1);
  const auto sign = [&](int scalar) { return opposing.mass(scalar).upper ? -1 : 1; };
  for (int m = 0; m < opposing.measures(); ++m) {
    if (!opposing.is_scalar(m) || opposing.mass(m).is_bounded()) continue;
    target_of[m] = count(targets);
    targets.push_back({{{}, sign(m) * priced[m]}, !opposing.mass(m).lower && !opposing.mass(m).upper});
  }
  for (const ReducedProblem::Entry& entry : reduced.payoff) {
    if (const int m = entry.moment[other]; target_of[m] >= 0)
      targets[target_of[m]].form.terms.push_back({entry.moment[role], sign(m) * cost_sign(other) * entry.coefficient});
  }
  return targets;
}

/// Changes the weights, each by a small share, until the targets hold. Returns false if it finds no such change.
bool meet_targets(const std::vector<hierarchy::Fit::Target>& targets, const ReducedSide& side, Mixture& mixture) {
  const int atoms = count(mixture);
  std::vector<Vector> moments;
  for (const WeightedPoint& atom : mixture) moments.push_back(side.moments_at(atom.point));
  std::vector<Vector> rows;
  Vector constants;
  for (const hierarchy::Fit::Target& target : targets) {
    double largest = 0;
    for (const sdp::Term& term : target.form.terms) largest = std::max(largest, std::abs(term.coefficient));
    const double scale = largest > 0 ? 1 / largest : 1;
    Vector& row = rows.emplace_back(atoms);
    for (int a = 0; a < atoms; ++a) row[a] = scale * (target.form.evaluate(moments[a]) - target.form.constant);
    constants.push_back(scale * target.form.constant);
  }
  std::vector<bool> is_held(targets.size());
  for (int pass = 0; pass < cell_tuning::weighing_passes; ++pass) {
    Vector weights;
    for (const WeightedPoint& atom : mixture) weights.push_back(atom.weight);
    const double tolerance = cell_tuning::row_error * std::max(1.0, largest_magnitude(weights));
    const auto freedom = [&](int a) { return side.is_scalar(mixture[a].point.measure) ? 1 : std::sqrt(weights[a]); };
    Matrix system(count(targets), atoms);
    Vector misses(targets.size());
    for (int t = 0; t < count(targets); ++t) {
      const double value = dot(rows[t], weights) + constants[t];
      is_held[t] = is_held[t] || targets[t].equality || value < 0;
      if (!is_held[t]) continue;
      misses[t] = -value;
      for (int a = 0; a < atoms; ++a) system(t, a) = rows[t][a] * freedom(a);
    }
    if (largest_magnitude(misses) <= tolerance) return true;
    const Vector change = least_squares(std::move(system), std::move(misses));
    for (int a = 0; a < atoms; ++a) {
      mixture[a].weight += freedom(a) * change[a];
      if (!side.is_scalar(mixture[a].point.measure)) mixture[a].weight = std::max(mixture[a].weight, 0.0);
    }
  }
  return false;
}

/// Hardly more atoms than forms, which keep their values (Caratheodory).
Mixture with_basic_weights(const ReducedSide& side, const std::vector<std::vector<sdp::Term>>& forms, Mixture mixture,
                           const Control& control) {
  const int atoms = count(mixture) - static_cast<int>(std::ranges::count_if(mixture, [&](const auto& atom) {
                      return side.is_scalar(atom.point.measure);
                    }));
  Matrix images(count(forms), atoms);
  for (int a = 0; a < atoms; ++a) {
    const Vector moments = side.moments_at(mixture[a].point);
    for (int f = 0; f < count(forms); ++f) {
      for (const sdp::Term& term : forms[f])
        images(f, a) += mixture[a].weight * term.coefficient * moments[term.variable];
    }
  }
  const Vector shares = cells::basic_shares(std::move(images), cell_tuning::spare_atoms, control);
  for (int a = 0; a < atoms; ++a) mixture[a].weight *= shares[a];
  std::erase_if(mixture,
                [&](const WeightedPoint& atom) { return atom.weight <= 0 && !side.is_scalar(atom.point.measure); });
  return mixture;
}

}  // namespace

Point CellPlay::mean() const {
  Vector z;
  for (int k = 1; k < ellipsoid->order(); ++k) z.push_back(moments[cells::unknown_at(0, k)] / moments[0]);
  return ellipsoid->at(z);
}

Vector fully_priced_costs(const ReducedProblem& reduced, Role role, const Vector& opposing, const Vector& prices) {
  Vector costs = reduced.costs(role, opposing);
  for (int r = 0; r < count(prices); ++r) {
    for (const sdp::Term& term : reduced.sides[role].rows()[r].excess.terms)
      costs[term.variable] -= prices[r] * term.coefficient;
  }
  return costs;
}

std::vector<MassRow> mass_rows(const ReducedSide& side) {
  constexpr int samples = 4;
  std::vector<MassRow> found(side.measures());
  for (int r = 0; r < count(side.rows()); ++r) {
    const ReducedRow& row = side.rows()[r];
    if (!row.equality || row.members.empty() || row.excess.terms.empty()) continue;
    const int m = side.representative(row.excess.terms[0].variable).measure;
    const auto is_own = [&](const sdp::Term& term) { return side.representative(term.variable).measure == m; };
    if (!side.domain(m).is_homogeneous() || found[m].row >= 0 || !std::ranges::all_of(row.excess.terms, is_own))
      continue;
    Vector values;
    for (int s = 0; s < samples; ++s) {
      Vector point(side.domain(m).size());
      double sum = 0;
      // Any points in general position will do.
      for (int c = 0; c < count(point); ++c) sum += point[c] = 1 + std::sin((1.0 + s) * (1.0 + c) * (1.0 + c));
      for (double& entry : point) entry /= sum;
      values.push_back(row.excess.evaluate(side.moments_at(m, point)) - row.excess.constant);
    }
    const auto [least, most] = std::ranges::minmax(values);
    if (most - least < cell_tuning::row_error * std::abs(most) && row.excess.constant / most < 0) found[m] = {r, most};
  }
  return found;
}

double secured_against(const ReducedSide& side, const std::vector<MassRow>& mass_rows, const Vector& floors,
                       double room, double least_floor, Vector& prices) {
  double secured = 0;
  for (int m = 0; m < side.measures(); ++m) {
    if (!std::isfinite(floors[m])) continue;
    if (const auto [r, coefficient] = mass_rows[m]; r >= 0) {
      prices[r] += floors[m] / coefficient + room / side.rows()[r].excess.constant;
      continue;
    }
    const std::optional<Rational>& mass = floors[m] > 0 ? side.mass(m).lower : side.mass(m).upper;
    if (!mass || (!side.mass(m).upper && floors[m] < least_floor)) return -HUGE_VAL;
    secured += floors[m] * to_double(*mass);
  }
  for (int r = 0; r < count(prices); ++r) secured -= prices[r] * side.rows()[r].excess.constant;
  return secured;
}

bool make_feasible(const ReducedProblem& reduced, Role role, const Vector& prices, Mixture& mixture) {
  return meet_targets(conditions_on(reduced, role, prices), reduced.sides[role], mixture);
}

/// An interior point has a little of everything. Ever less of that is left out, until the replies hardly gain by it.
Mixture purified(const ReducedProblem& reduced, Role role, Candidate& candidate, double loss, const Control& control) {
  const Role other = opponent(role);
  const ReducedSide& side = reduced.sides[role];
  const ReducedSide& opposing = reduced.sides[other];
  const std::vector<MassRow> opposing_mass_rows = mass_rows(opposing);
  const std::vector<hierarchy::Fit::Target> targets = conditions_on(reduced, role, candidate.prices);
  const auto floors_of = [&](const Vector& moments) {
    const Vector costs = fully_priced_costs(reduced, other, moments, candidate.prices);
    Vector floors(opposing.measures(), HUGE_VAL);
    for (int m = 0; m < count(floors); ++m) {
      if (opposing.is_scalar(m) && opposing.mass(m).is_bounded()) floors[m] = costs[m];
      const RealPolynomial cost = opposing.polynomial(m, costs);
      for (const Point& reply : candidate.replies) {
        if (reply.measure == m) floors[m] = std::min(floors[m], cost(reply.coordinates));
      }
    }
    return floors;
  };

  Mixture best;
  Vector best_prices = candidate.prices;
  double most_secured = -HUGE_VAL;
  const auto is_good_enough = [&](Mixture mixture) {
    control.spend(
        cell_tuning::purifying_effort(count(mixture), count(candidate.replies), side.moments(), count(targets)));
    const bool is_feasible = meet_targets(targets, side, mixture);
    Vector prices = candidate.prices;
    const double secured = is_feasible
                               ? secured_against(opposing, opposing_mass_rows, floors_of(side.moments_at(mixture)),
                                                 loss / 4, candidate.least_floor / 2, prices)
                               : -HUGE_VAL;
    const bool suffices = secured >= candidate.secured - loss;
    if (suffices || secured >= most_secured)
      std::tie(best, best_prices, most_secured) = std::tuple(std::move(mixture), prices, secured);
    return suffices;
  };
  double negligible = cell_tuning::first_negligible * loss / reduced.scale;
  for (int attempt = 0; attempt < cell_tuning::purifications; ++attempt, negligible /= cell_tuning::negligible_fall) {
    if (is_good_enough(mixture_of(side, candidate.plays, negligible, control))) break;
  }
  std::vector<std::vector<sdp::Term>> forms = coupled_features(reduced)[role];
  for (const ReducedRow& row : side.rows()) forms.push_back(row.excess.terms);
  if (count(best) > count(forms) + cell_tuning::spare_atoms)
    is_good_enough(with_basic_weights(side, forms, best, control));
  candidate.prices = std::move(best_prices);
  return best;
}

}  // namespace motzkin::oracle
