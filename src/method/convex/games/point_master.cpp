#include "method/convex/games/point_master.hpp"

#include <algorithm>
#include <cmath>

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "method/convex/box_tree.hpp"
#include "method/convex/tuning.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin::convex {
namespace {

/// The conditions say that each mean is that of the points, and last that the weights add up to 1.
ConvexProgram mixer_of(const ConvexProgram& player, const Points& points) {
  ConvexProgram mixer{.cost = player.cost};
  for (int v = 0; v < player.size(); ++v)
    mixer.conditions.push_back({Polynomial::symbol(mixer.symbols.add_variable("", false, {})), true});
  mixer.conditions.push_back({Polynomial(-1), true});
  for (const std::vector<Rational>& point : points) {
    const Monomial weight{mixer.symbols.add_variable("", false, {Rational(0), std::nullopt})};
    for (int v = 0; v < player.size(); ++v) {
      if (point[v] != 0) mixer.conditions[v].polynomial.add(weight, -point[v]);
    }
    mixer.conditions.back().polynomial.add(weight, 1);
  }
  return mixer;
}

Rational largest_coefficient(const Polynomial& polynomial) {
  Rational largest;
  for (const auto& term : polynomial.terms()) largest = std::max<Rational>(largest, abs(term.second));
  return largest;
}

/// So that the master has a solution before there are enough points.
void let_expectations_be_missed(ConvexGame& game, Role role) {
  ConvexProgram& mixer = game.players[role];
  Rational size = largest_coefficient(mixer.cost);
  for (const ConvexGame::Coupling& term : game.couplings) size = std::max<Rational>(size, abs(term.coefficient));
  for (Condition& row : game.expectations[role]) {
    const Rational unit = largest_coefficient(row.polynomial - Polynomial(row.polynomial.constant()));
    for (int sign = 1; sign >= (row.equality ? -1 : 1); sign -= 2) {
      const Monomial miss{mixer.symbols.add_variable("", false, {Rational(0), std::nullopt})};
      row.polynomial.add(miss, sign * unit);
      mixer.cost.add(miss, (size == 0 ? Rational(1) : size) * tuning::price_of_missing);
    }
  }
}

}  // namespace

ConvexGame pooled_game(const ConvexGame& game, const Pools& pools) {
  ConvexGame pooled{.expectations = game.expectations, .couplings = game.couplings};
  for (const Role role : both_roles)
    pooled.players[role] = pools[role] ? mixer_of(game.players[role], *pools[role]) : game.players[role];
  return pooled;
}

PointMaster::PointMaster(const ConvexGame& game, Pools& pools, const PerRole<std::vector<Rational>>& means,
                         const Control& control)
    : game_(game), pools_(pools), control_(control) {
  ConvexGame pooled = pooled_game(game, pools);
  for (const Role role : both_roles) {
    if (!pools[role]) continue;
    let_expectations_be_missed(pooled, role);
    Pricer& pricer = pricers_[role] = {std::make_unique<Relaxer>(game.players[role], std::vector<Curvature>(), control),
                                       {pools[role]->begin(), pools[role]->end()},
                                       Vector(game.players[role].size())};
    const Polynomial cost = game.cost_against(role, {{0, 1, means[opponent(role)]}});
    for (int v = 0; v < count(pricer.centre); ++v) pricer.centre[v] = cost.coefficient({v}).get_d();
  }
  first_multiplier_ = pooled.players.maximizer.size();
  program_ = pooled.counterpart(Role::Maximizer);
  scaled_.emplace(program_, control);
  load_linear_rows(*scaled_, 0, simplex_);
  for (const auto& [variable, slope] : scaled_->cost.terms) simplex_.set_objective(variable, -slope);
}

double PointMaster::link(Role role, int mean, double value) const {
  const ScaledProgram& scaled = scaled_.value();
  const int sum = game_.players[role].size();
  return std::ldexp(value, role == Role::Maximizer ? scaled.rows[sum].exponent - scaled.rows[mean].exponent
                                                   : scaled.exponents[first_multiplier_ + mean] -
                                                         scaled.exponents[first_multiplier_ + sum]);
}

/// The maximizer's point is a column of its counterpart, and the minimizer's a row.
bool PointMaster::add(Role role, std::vector<Rational> point) {
  if (!pricers_[role].known.insert(point).second) return false;
  const int first = role == Role::Maximizer ? 0 : first_multiplier_;
  lp::Simplex::Line line;
  for (int v = 0; v <= count(point); ++v) {
    if (v < count(point) && point[v] == 0) continue;
    line.places.push_back(first + v);
    line.coefficients.push_back(cost_sign(role) * link(role, v, v < count(point) ? point[v].get_d() : -1));
  }
  role == Role::Maximizer ? simplex_.add_columns({line}) : simplex_.add_rows({line});
  pools_[role].value().push_back(std::move(point));
  return true;
}

Vector PointMaster::slopes(Role role) const {
  const ScaledProgram& scaled = scaled_.value();
  const Vector multipliers = role == Role::Maximizer ? simplex_.prices() : simplex_.values();
  Vector slopes;
  for (int v = 0; v <= game_.players[role].size(); ++v) {
    slopes.push_back(role == Role::Maximizer
                         ? std::ldexp(multipliers[v], scaled.cost_exponent - scaled.rows[v].exponent)
                         : std::ldexp(multipliers[first_multiplier_ + v], scaled.exponents[first_multiplier_ + v]));
  }
  return slopes;
}

bool PointMaster::offer(Role role, const Vector& slopes, std::optional<std::vector<Rational>> point) {
  if (!point || count(*point) + 1 != count(slopes)) return false;
  double gain = slopes.back();
  double size = std::abs(gain);
  for (int v = 0; v < count(*point); ++v) {
    gain -= slopes[v] * (*point)[v].get_d();
    size += std::abs(slopes[v] * (*point)[v].get_d());
  }
  return gain > tuning::least_gain * size && add(role, *std::move(point));
}

/// Wentges' smoothing. A mixture that brings nothing new becomes the centre.
bool PointMaster::price_by_diving(Role role, const Vector& slopes) {
  Pricer& pricer = pricers_[role];
  for (const double share : tuning::smoothing_shares) {
    Vector mixed = pricer.centre;
    for (int v = 0; v < count(mixed); ++v) mixed[v] = share * mixed[v] + (1 - share) * slopes[v];
    pricer.relaxer->guide().set_slopes(mixed);
    const std::optional<Vector> point = dive(pricer.relaxer->guide(), tuning::dive_effort, control_);
    if (point && offer(role, slopes, completed(*pricer.relaxer, *point))) return true;
    if (share == tuning::smoothing_shares[0]) pricer.centre = std::move(mixed);
  }
  return false;
}

bool PointMaster::price_by_branching(Role role, const Vector& slopes) {
  ConvexProgram program{game_.players[role].symbols, game_.players[role].conditions};
  const double unit = largest_magnitude(slopes);
  if (!(unit > 0 && unit < HUGE_VAL)) return false;
  for (int v = 0; v < program.size(); ++v) program.cost.add({v}, dyadic(slopes[v] / unit, tuning::rounding_bits));
  const Rational needed = slopes.back() / unit - tuning::least_gain;
  BoxTree tree(program, {}, 0, control_);
  while (tree.nodes() < tuning::most_pricing_nodes && tree.least().cost < needed &&
         !(tree.best().cost() && *tree.best().cost() < needed) && tree.step())
    continue;
  return offer(role, slopes, tree.best().point());
}

bool PointMaster::round() {
  const bool is_solved = simplex_.solve(control_);
  control_.check();
  if (!is_solved) return false;
  PerRole<Vector> costs;
  for (const Role role : both_roles) costs[role] = pools_[role] ? slopes(role) : Vector();
  bool has_grown = false;
  for (const Role role : both_roles) has_grown = (pools_[role] && price_by_diving(role, costs[role])) || has_grown;
  return has_grown || std::ranges::any_of(
                          both_roles, [&](Role role) { return pools_[role] && price_by_branching(role, costs[role]); });
}

}  // namespace motzkin::convex
