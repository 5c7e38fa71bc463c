#include "model/lowering/convex_game.hpp"

#include <algorithm>
#include <cmath>

#include "base/algebra/integer_quadratic.hpp"
#include "base/algebra/quadratic_form.hpp"
#include "base/support/count.hpp"
#include "model/language/evaluator.hpp"
#include "model/language/expansion.hpp"
#include "model/lowering/lower.hpp"
#include "motzkin/error.hpp"

namespace motzkin {
namespace {

bool may_be_convex(const Polynomial& polynomial, bool equality) {
  return equality ? polynomial.degree() < 2 : !is_plainly_not_convex(polynomial, -1);
}

bool has_table(const Expression& node) { return is_piecewise(node) || std::ranges::any_of(node.operands(), has_table); }

int variables_of(const Saddle& stated, Role role) { return count(stated.sides[role].measures[0].variables); }

bool has_convex_constraints(const Saddle& stated) {
  const int variables = variables_of(stated, Role::Maximizer) + variables_of(stated, Role::Minimizer);
  if (variables == 0 || variables < stated.symbols.size()) return false;  // the others are tables
  return std::ranges::all_of(both_roles, [&](Role role) {
    const Side& side = stated.sides[role];
    return std::ranges::all_of(
               side.measures[0].conditions,
               [](const Condition& condition) { return may_be_convex(condition.polynomial, condition.equality); }) &&
           std::ranges::all_of(side.rows,
                               [](const Row& row) { return may_be_convex(row.integrands.at(0), row.equality); });
  });
}

std::optional<Role> lone_player_of(const Saddle& stated) {
  for (const Role role : both_roles) {
    if (stated.sides[opponent(role)].measures[0].kind == Measure::Kind::Unit && stated.sides[role].rows.empty())
      return role;
  }
  return std::nullopt;
}

/// Returns false at a term of a degree above 2 in one player.
bool split_payoff(Polynomial payoff, ConvexGame& game, const Control& control) {
  const int first_of_minimizer = game.players.maximizer.size();
  if (first_of_minimizer == 0) {
    game.players.minimizer.cost = std::move(payoff);
    return true;
  }
  if (game.players.minimizer.size() > 0)
    game.couplings.reserve(payoff.terms().size());  // growing would copy every rational
  for (const auto& [monomial, coefficient] : payoff.terms()) {
    if (count(game.couplings) % 4096 == 4095) control.check();
    PerRole<Monomial> factors;
    for (int i = 0; i < monomial.degree(); ++i) {
      monomial[i] < first_of_minimizer ? factors.maximizer.append(monomial[i])
                                       : factors.minimizer.append(monomial[i] - first_of_minimizer);
    }
    if (std::max(factors.maximizer.degree(), factors.minimizer.degree()) > 2) return false;
    if (factors.minimizer.is_one()) {
      game.players.maximizer.cost.add(factors.maximizer, -coefficient);
    } else if (factors.maximizer.is_one()) {
      game.players.minimizer.cost.add(factors.minimizer, coefficient);
    } else {
      game.couplings.push_back({std::move(factors), coefficient});
    }
  }
  return true;
}

void take_player(Role role, ConvexGame& game) {
  Side& side = game.saddle.sides[role];
  ConvexProgram& player = game.players[role];
  std::vector<Symbol> positions(game.saddle.symbols.size());
  for (const Symbol variable : side.measures[0].variables) {
    const SymbolInfo& info = game.saddle.symbols[variable];
    positions[variable] = player.symbols.add_variable(info.name, info.integer, info.range);
  }
  player.conditions = std::exchange(side.measures[0].conditions, {});
  for (const Row& row : side.rows)
    game.expectations[role].push_back({row.integrands.at(0) - Polynomial(row.bound), row.equality, row.text});
  if (player.size() == 0 || side.measures[0].variables[0] == 0) return;
  for (std::vector<Condition>* conditions : {&player.conditions, &game.expectations[role]}) {
    for (Condition& condition : *conditions) condition.polynomial = condition.polynomial.renamed(positions);
  }
}

/// The means of monomials over some atoms. The weights share a long denominator, which is divided out last.
class AtomMeans {
 public:
  explicit AtomMeans(const std::vector<ExactAtom>& atoms) : atoms_(atoms) {
    std::vector<Rational> weights;
    weights.reserve(atoms.size());
    for (const ExactAtom& atom : atoms) weights.push_back(atom.weight);
    weights_ = integer_multiple(weights);
    // Whole points are long and mostly 0, so their means are summed one point at a time.
    variables_.resize(atoms.empty() ? 0 : atoms[0].point.size());
    for (int a = 0; a < count(atoms); ++a) {
      const Rational weight = weights_.entries[a];
      for (int v = 0; v < count(variables_); ++v) {
        if (const Rational& value = atoms[a].point[v]; sgn(value) != 0)
          variables_[v] += value == 1 ? weight : Rational(weight * value);
      }
    }
  }

  const mpz_class& denominator() const { return weights_.factor; }

  const Rational& numerator(const Monomial& monomial) {
    if (monomial.degree() == 1) return variables_[monomial[0]];
    const auto [known, is_new] = numerators_.try_emplace(monomial);
    for (int a = 0; is_new && a < count(atoms_); ++a) {
      if (monomial.is_one() || atoms_[a].point[monomial[0]] != 0)
        known->second += weights_.entries[a] * monomial.evaluate(atoms_[a].point);
    }
    return known->second;
  }

 private:
  const std::vector<ExactAtom>& atoms_;
  IntegerMultiple weights_;
  std::vector<Rational> variables_;
  std::map<Monomial, Rational> numerators_;
};

}  // namespace

std::optional<Role> ConvexGame::pure_player() const {
  for (const Role role : both_roles) {
    if (saddle.sides[role].pure) return role;
  }
  return std::nullopt;
}

double ConvexGame::unit() const {
  double largest = 0;
  for (const Coupling& term : couplings) largest = std::max(largest, std::abs(term.coefficient.get_d()));
  for (const Role role : both_roles) {
    for (const auto& term : players[role].cost.terms()) largest = std::max(largest, std::abs(term.second.get_d()));
  }
  return std::min(largest, 1.0);
}

ConvexProgram ConvexGame::with_expectations(Role role) const {
  ConvexProgram program = players[role];
  program.conditions.insert(program.conditions.end(), expectations[role].begin(), expectations[role].end());
  return program;
}

Polynomial ConvexGame::cost_against(Role role, const std::vector<ExactAtom>& atoms) const {
  const Role other = opponent(role);
  AtomMeans means(atoms);
  Polynomial coupled;
  for (const auto& [factors, coefficient] : couplings) {
    if (const Rational& mean = means.numerator(factors[other]); mean != 0)
      coupled.add(factors[role], coefficient * mean);
  }
  Rational opposing_cost;
  if (atoms.size() == 1) {
    opposing_cost = atoms[0].weight * IntegerQuadratic(players[other].cost).value(integer_multiple(atoms[0].point));
  } else {
    for (const auto& [monomial, coefficient] : players[other].cost.terms())
      opposing_cost += coefficient * means.numerator(monomial);
    opposing_cost /= means.denominator();
  }
  Polynomial cost = players[role].cost;
  cost.add_multiple(fraction(cost_sign(role), means.denominator()), coupled);
  cost.add({}, -opposing_cost);
  return cost;
}

ConvexProgram ConvexGame::reply_program(Role role, Polynomial cost, const std::vector<Rational>& prices) const {
  for (int r = 0; r < count(prices); ++r) cost.add_multiple(-prices[r], expectations[role][r].polynomial);
  return {players[role].symbols, players[role].conditions, std::move(cost)};
}

bool ConvexGame::faces_linear_opponent(Role role) const {
  const Role other = opponent(role);
  return players[other].is_linear() &&
         std::ranges::all_of(expectations[other], [](const Condition& row) { return row.polynomial.degree() < 2; }) &&
         std::ranges::all_of(couplings, [&](const Coupling& term) { return term.factors[other].degree() == 1; });
}

/// With multipliers on the opponent's constraints, its variable y takes y * loss from the player's cost, where the loss
/// is a function of the player's variables and the multipliers. The dual bounds that product over the range of y.
ConvexProgram ConvexGame::counterpart(Role role) const {
  const Role other = opponent(role);
  const ConvexProgram nature = with_expectations(other);
  ConvexProgram program = with_expectations(role);
  std::vector<Polynomial> losses(nature.size());
  const auto add_terms = [&](const Polynomial& linear, const Monomial& factor, int sign) {
    for (const auto& [monomial, coefficient] : linear.terms())
      monomial.is_one() ? program.cost.add(factor, sign * coefficient)
                        : losses[monomial[0]].add(factor, -sign * coefficient);
  };
  const auto add_multiplier = [&](bool is_free) {
    return program.symbols.add_variable("a multiplier", false,
                                        is_free ? Interval() : Interval{Rational(0), std::nullopt});
  };
  add_terms(nature.cost, {}, -1);
  for (const auto& [factors, coefficient] : couplings) {
    Polynomial& loss = losses[factors[other][0]];
    role == Role::Maximizer ? loss.add(factors[role], coefficient) : loss.add(factors[role], -coefficient);
  }
  for (const Condition& condition : nature.conditions)
    add_terms(condition.polynomial, {add_multiplier(condition.equality)}, 1);
  for (int y = 0; y < nature.size(); ++y) {
    const auto& [lower, upper] = nature.symbols[y].range;
    if (const Rational origin = lower.value_or(upper.value_or(0)); origin != 0)
      program.cost.add_multiple(-origin, losses[y]);
    Condition& condition = program.conditions.emplace_back(Condition{{}, !lower && !upper});
    condition.polynomial = lower || !upper ? std::move(losses[y]) : -losses[y];
    if (!lower || !upper) continue;
    const Symbol excess = add_multiplier(false);
    condition.polynomial.add({excess}, 1);
    program.cost.add({excess}, *upper - *lower);
  }
  return program;
}

ConvexProgram ConvexGame::against_scenarios(Role role, const std::vector<std::vector<ExactAtom>>& scenarios) const {
  ConvexProgram program = with_expectations(role);
  program.cost.add({program.symbols.add_variable("the worst case", false, {})}, 1);
  for (const std::vector<ExactAtom>& atoms : scenarios)
    program.conditions.push_back({program.cost - cost_against(role, atoms)});
  return program;
}

bool may_have_wide_integers(const Saddle& stated) {
  const std::optional<Role> role = lone_player_of(stated);
  return role && has_convex_constraints(stated) && !is_plainly_not_convex(stated.payoff.at({0, 0}), cost_sign(*role));
}

std::optional<ConvexGame> as_convex_game(const Model& model, const Control& control) {
  const auto* stated = std::get_if<Game>(&model);
  if (stated == nullptr) return std::nullopt;
  // Most games that are not convex show it before they are expanded.
  if (stated->players.maximizer && stated->players.minimizer && std::ranges::any_of(stated->payoff, has_table))
    return std::nullopt;
  require_modest_expansion(model);
  ConvexGame game{game_as_stated(*stated, control)};
  if (!has_convex_constraints(game.saddle)) return std::nullopt;
  if (!stated->symmetries.empty()) validate(model);
  game.lone_player = lone_player_of(game.saddle);
  try {
    require_narrow_integers(game.saddle);
  } catch (const InputError&) {
    if (!game.lone_player) throw;
    game.has_wide_integers = true;
  }
  for (const Role role : both_roles) take_player(role, game);
  if (!split_payoff(std::move(game.saddle.payoff.extract({0, 0}).mapped()), game, control)) return std::nullopt;
  if (std::ranges::any_of(both_roles, [&](Role role) { return is_plainly_not_convex(game.players[role].cost, 1); }))
    return std::nullopt;
  return game;
}

}  // namespace motzkin
