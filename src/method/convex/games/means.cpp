#include "method/convex/games/means.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "base/algebra/quadratic_form.hpp"
#include "base/support/count.hpp"
#include "method/convex/conic_form.hpp"
#include "method/convex/exact_solves.hpp"
#include "method/convex/guide.hpp"
#include "method/convex/repair.hpp"

namespace motzkin::convex {
namespace {

int constraints_of(const ConvexGame& game, Role role) {
  return count(game.players[role].conditions) + count(game.expectations[role]);
}

/// The maximizer's robust counterpart holds its mean and the minimizer's multipliers, and its dual the other two.
std::optional<Means> linear_means(const ConvexGame& game, const Control& control) {
  ConvexProgram program = game.counterpart(Role::Maximizer);
  program.relax();
  Guide guide(program, control);
  const Guess guess = guide.solve();
  const std::optional<PricedPoint> optimum = exact_optimum(guide.scaled(), guide.box(), guess, control);
  if (!optimum) return std::nullopt;
  const int own = game.players.maximizer.size();
  Means means{.value = Rational(-program.cost.evaluate(optimum->point))};
  means.sides.maximizer = {{optimum->point.begin(), optimum->point.begin() + own},
                           reply_bound(game, Role::Minimizer, optimum->point.data() + own)};
  means.sides.minimizer.replies = reply_bound(game, Role::Maximizer, optimum->multipliers.data());
  for (int y = 0; y < game.players.minimizer.size(); ++y) {
    const auto& [lower, upper] = game.players.minimizer.symbols[y].range;
    const Rational& distance = optimum->multipliers[constraints_of(game, Role::Maximizer) + y];
    means.sides.minimizer.point.push_back(lower || !upper ? Rational(lower.value_or(0) + distance)
                                                          : Rational(*upper - distance));
  }
  return means;
}

/// By the opponent's variable that they are multiplied with, the quadratic parts of a player's cost.
std::map<Symbol, Polynomial> coupled_quadratics(const ConvexGame& game, Role role) {
  std::map<Symbol, Polynomial> quadratics;
  for (const auto& [factors, coefficient] : game.couplings) {
    if (factors[role].degree() == 2)
      quadratics[factors[opponent(role)][0]].add(factors[role], cost_sign(role) * coefficient);
  }
  return quadratics;
}

/// Both players in one program, whose cost is the payoff. A quadratic that a variable of the opponent multiplies gives
/// way to a new variable above it.
class JointProgram {
 public:
  explicit JointProgram(const ConvexGame& game) {
    PerRole<std::map<Symbol, Symbol>> lifts;
    for (const Role role : both_roles) {
      const ConvexProgram player = game.with_expectations(role);
      std::vector<Symbol>& places = places_[role];
      for (int v = 0; v < player.size(); ++v)
        places.push_back(program_.symbols.add_variable("", false, player.symbols[v].range));
      for (const Condition& condition : player.conditions)
        program_.conditions.push_back({condition.polynomial.renamed(places), condition.equality});
      program_.cost.add_multiple(cost_sign(role), player.cost.renamed(places));
      for (const auto& [weight, quadratic] : coupled_quadratics(game, role)) {
        const Symbol lift = lifts[role][weight] = program_.symbols.add_variable("", false, {});
        program_.conditions.push_back({Polynomial::symbol(lift) - quadratic.renamed(places)});
      }
      if (role == Role::Maximizer) maximised_ = program_.size();
    }
    for (const auto& [factors, coefficient] : game.couplings) {
      if (factors.maximizer.degree() + factors.minimizer.degree() == 2)
        program_.cost.add({places_.maximizer[factors.maximizer[0]], places_.minimizer[factors.minimizer[0]]},
                          coefficient);
    }
    for (const Role role : both_roles) {
      for (const auto& [weight, lift] : lifts[role])
        program_.cost.add({places_[opponent(role)][weight], lift}, cost_sign(role));
    }
  }

  std::optional<Means> solve(const Control& control) const {
    const ScaledProgram scaled(program_, control, maximised_);
    const Guess guess = interior_optimum(scaled, control);
    if (guess.kind != Guess::Kind::Optimal) return std::nullopt;
    std::optional<std::vector<Rational>> point = with_bounded_replies(scaled, guess, control);
    if (!point) point = feasible_near(scaled, guess.point, control);
    if (!point) return std::nullopt;
    Means means;
    for (const Role role : both_roles) {
      for (const Symbol place : places_[role]) means.sides[role].point.push_back((*point)[place]);
    }
    return means;
  }

 private:
  /// By each variable that lacks an end, is in no square and meets the opponent: the slope of its player's cost.
  std::map<Symbol, Polynomial> exposed_slopes() const {
    std::map<Symbol, Polynomial> slopes;
    std::vector<bool> is_curved(program_.size());
    const auto visit = [&](const Polynomial& polynomial) {
      for (const auto& [monomial, coefficient] : polynomial.terms()) {
        for (int i = 0; i < 2 && monomial.degree() == 2; ++i) {
          const Symbol v = monomial[i];
          is_curved[v] = is_curved[v] || sign_of(v) == sign_of(monomial[1 - i]);
          if (!is_curved[v] && !program_.symbols[v].range.is_bounded())
            slopes[v].add({monomial[1 - i]}, sign_of(v) * coefficient);
        }
      }
    };
    for (const Condition& condition : program_.conditions) visit(condition.polynomial);
    visit(program_.cost);
    std::erase_if(slopes, [&](const auto& slope) { return is_curved[slope.first]; });
    for (auto& [v, slope] : slopes) slope.add({}, sign_of(v) * program_.cost.coefficient({v}));
    return slopes;
  }

  /// Such a variable runs off unless its slope, less the multiples of its conditions, has the right sign exactly. So
  /// the means are repaired together with those multipliers.
  std::optional<std::vector<Rational>> with_bounded_replies(const ScaledProgram& scaled, const Guess& guess,
                                                            const Control& control) const {
    std::map<Symbol, Polynomial> slopes = exposed_slopes();
    if (slopes.empty()) return std::nullopt;
    ConvexProgram program{program_.symbols, program_.conditions};
    Vector point = scaled.unscaled(guess.point);
    for (int c = 0; c < count(program_.conditions); ++c) {
      const Condition& condition = program_.conditions[c];
      const Symbol multiplier = program.symbols.add_variable(
          "", false, condition.equality ? Interval() : Interval{Rational(0), std::nullopt});
      point.push_back(std::ldexp(guess.multipliers[c], scaled.cost_exponent - scaled.rows[c].exponent));
      for (const auto& [monomial, coefficient] : condition.polynomial.terms()) {
        if (monomial.degree() == 1 && slopes.contains(monomial[0])) slopes[monomial[0]].add({multiplier}, -coefficient);
      }
    }
    for (const auto& [v, slope] : slopes) {
      const Interval& range = program_.symbols[v].range;
      program.conditions.push_back({range.upper ? -slope : slope, !range.lower && !range.upper});
    }
    const ScaledProgram extended(program, control);
    for (int v = 0; v < count(point); ++v) point[v] = std::ldexp(point[v], -extended.exponents[v]);
    return feasible_near(extended, point, control);
  }

  int sign_of(Symbol variable) const { return variable < maximised_ ? -1 : 1; }

  ConvexProgram program_;
  PerRole<std::vector<Symbol>> places_;
  int maximised_ = 0;
};

}  // namespace

bool has_convex_couplings(const ConvexGame& game) {
  const auto is_quartic = [](const ConvexGame::Coupling& term) {
    return term.factors.maximizer.degree() + term.factors.minimizer.degree() == 4;
  };
  return std::ranges::none_of(game.couplings, is_quartic) && std::ranges::all_of(both_roles, [&](Role role) {
           return std::ranges::all_of(coupled_quadratics(game, role), [&](const auto& part) {
             return game.players[opponent(role)].symbols[part.first].range.lower >= Rational(0) &&
                    !is_plainly_not_convex(part.second, 1);
           });
         });
}

std::optional<Means> optimal_means(const ConvexGame& game, const Control& control) {
  return game.is_linear() ? linear_means(game, control) : JointProgram(game).solve(control);
}

ReplyBound reply_bound(const ConvexGame& game, Role role, Combination combination) {
  const int conditions = count(game.players[role].conditions);
  ReplyBound bound{std::vector<Rational>(game.expectations[role].size())};
  for (; !combination.conditions.empty() && combination.conditions.back() >= conditions;
       combination.conditions.pop_back()) {
    bound.prices[combination.conditions.back() - conditions] = combination.multipliers.back();
    combination.multipliers.pop_back();
  }
  combination.infeasible = false;
  bound.proof.tree.push_back({std::nullopt, std::move(combination)});
  return bound;
}

ReplyBound reply_bound(const ConvexGame& game, Role role, const Rational* multipliers) {
  Combination combination;
  for (int c = 0; c < constraints_of(game, role); ++c) {
    if (multipliers[c] == 0) continue;
    combination.conditions.push_back(c);
    combination.multipliers.push_back(multipliers[c]);
  }
  return reply_bound(game, role, std::move(combination));
}

}  // namespace motzkin::convex
