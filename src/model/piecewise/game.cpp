#include "model/piecewise/game.hpp"

#include <fmt/format.h>

#include <set>
#include <unordered_set>

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "base/support/spelling.hpp"
#include "model/language/evaluator.hpp"
#include "model/language/expansion.hpp"
#include "model/language/parser.hpp"
#include "model/language/payoff_row.hpp"
#include "model/lowering/lower.hpp"
#include "model/piecewise/ambiguity.hpp"
#include "model/piecewise/divisors.hpp"
#include "model/piecewise/feasibility.hpp"
#include "model/piecewise/recourse.hpp"
#include "motzkin/error.hpp"

namespace motzkin::piecewise {
namespace {

/// As far as its text shows.
bool divides(const Expression& node) {
  if (node.kind() != Expression::Kind::Power) return node.kind() == Expression::Kind::Reciprocal;
  const Expression& exponent = node.operands()[1];
  if (exponent.kind() == Expression::Kind::Negative) return exponent.operands()[0].number() > 0;
  return exponent.number() < 0;
}

bool has_real_kink(const Expression& node, const std::unordered_set<std::string>& reals, bool is_inside) {
  if (PayoffRow::behind(node) != nullptr) return false;
  if (node.kind() == Expression::Kind::Name) return is_inside && reals.contains(node.text());
  if (node.kind() == Expression::Kind::Call && node.text() == "norm") return true;
  is_inside = is_inside || is_piecewise(node) || divides(node);
  return std::ranges::any_of(node.operands(),
                             [&](const Expression& operand) { return has_real_kink(operand, reals, is_inside); });
}

class Statement {
 public:
  Statement(const Game& model, const Control& control)
      : model_(model), control_(control), evaluator_(no_tables_, model.data, control) {
    evaluator_.hand_over([this](const Expression& node, std::vector<Polynomial> operands) {
      require_modest_degree(node, operands);
      return nonsmooth(node, std::move(operands));
    });
  }

  StatedGame run() && {
    if (!model_.players.maximizer && !model_.players.minimizer)
      throw InputError("", "a game needs a maximizer or a minimizer");
    if (!model_.symmetries.empty()) {
      throw InputError("symmetries",
                       "a game with kinks of reals, a recourse, robust constraints, moments or a Wasserstein ball "
                       "takes none; leave them out");
    }
    for (const Role role : both_roles) declare_player(role);
    if (model_.recourse) withhold(model_.recourse->variables);
    if (game_.parties.maximizer.pure && game_.parties.minimizer.pure)
      throw InputError("minimizer.play", "at most one player can be pure");
    for (const Role role : both_roles) constrain(role);
    game_.committed = committed_side();
    if (model_.payoff.empty() && !model_.recourse) throw InputError("payoff", "the payoff is empty");
    game_.payoff = sum_of(model_.payoff, "payoff");
    read_robust_constraints();
    if (model_.recourse) read_recourse(*model_.recourse);
    require_nonzero(divisors_, game_, control_);
    return std::move(game_);
  }

 private:
  /// That with which it grows in the variables. The digits of its values grow likewise.
  int full_degree(const Polynomial& polynomial) const {
    int highest = 0;
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
      int degree = 0;
      for (int i = 0; i < monomial.degree(); ++i) degree += degrees_[monomial[i]];
      highest = std::max(highest, degree);
    }
    return highest;
  }

  void require_modest_degree(const Expression& node, const std::vector<Polynomial>& operands) {
    for (Symbol symbol = count(degrees_); symbol < game_.symbols.size(); ++symbol) {
      int degree = 1;
      for (const Polynomial& operand : game_.symbols[symbol].operands) degree = std::max(degree, full_degree(operand));
      degrees_.push_back(game_.symbols[symbol].kind == Meaning::Kind::Positive ? 1 : degree);
    }
    for (const Polynomial& operand : operands) require_degree(full_degree(operand), node);
  }

  Polynomial nonsmooth(const Expression& node, std::vector<Polynomial> operands) {
    using enum Meaning::Kind;
    Symbols& symbols = game_.symbols;
    const std::string& name = node.text();
    if (name == "norm") return symbols.apply(Norm, std::move(operands));
    if (name == "abs") return symbols.apply(Norm, {operands[0]});
    if (name == "max") return symbols.apply(Max, std::move(operands));
    if (name == "min") {
      for (Polynomial& operand : operands) operand = -operand;
      return -symbols.apply(Max, std::move(operands));
    }
    for (const Polynomial& operand : operands) require_whole(node, operand);
    if (node.kind() == Expression::Kind::Reciprocal) {
      if (operands[0].is_zero()) fail_at(node, "division by zero");
      if (operands[0].degree() > 0 && !has_guarded_divisor(node))
        divisors_.push_back({operands[0], node, evaluator_.place()});
      return symbols.apply(Reciprocal, std::move(operands));
    }
    const Polynomial excess = operands.size() == 1 ? operands[0] : operands[0] - operands[1];
    const Polynomial above = symbols.apply(Positive, {excess});
    const Polynomial below = symbols.apply(Positive, {-excess});
    if (name == "sign") return above - below;
    if (name == ">" || name == "<=") return name == ">" ? above : Polynomial(1) - above;
    if (name == "<" || name == ">=") return name == "<" ? below : Polynomial(1) - below;
    return name == "!=" ? above + below : Polynomial(1) - above - below;
  }

  void require_whole(const Expression& node, const Polynomial& operand) const {
    const std::string what = divides(node) ? "a divisor" : node.text() == "sign" ? "sign" : "a comparison";
    for (const Symbol symbol : game_.symbols.reached_from(operand.symbols())) {
      const Meaning& meaning = game_.symbols[symbol];
      if (meaning.kind == Meaning::Kind::Norm) fail_at(node, what + " cannot hold a norm; use the sum of the squares");
      if (!meaning.is_variable() || meaning.integer) continue;
      fail_at(node, fmt::format(
                        "{} takes binary and integer variables only, and {} is neither; {}", what, quote(meaning.name),
                        divides(node) ? "for q = a/b, declare q and require q*b == a"
                                      : "write a steep ramp such as max(-1, min(1, 100*e)), or tie a binary to e"));
    }
  }

  std::vector<Symbol> declare(const std::vector<VariableGroup>& groups, const std::string& owner) {
    std::vector<Symbol> variables;
    std::set<std::string> labels;
    for (std::size_t i = 0; i < groups.size(); ++i) {
      const std::string place = item_place(owner + ".variables", i);
      if (groups[i].type == VariableType::CompletelyPositive)
        throw InputError(place, "a game's variables are binary, integer or real; cp belongs to the kind cop-cp");
      const Interval range = declared_range(groups[i], place);
      for (const std::string& name : groups[i].names) {
        variables.push_back(game_.symbols.add_variable(label_of(name), groups[i].type != VariableType::Real, range));
        evaluator_.define(name, {.entries = {Polynomial::symbol(variables.back())}}, place);
        if (!labels.insert(label_of(name)).second)
          throw InputError(place, "two variables of this player have the label " + quote(label_of(name)));
      }
    }
    return variables;
  }

  void withhold(const std::vector<VariableGroup>& groups) {
    for (const VariableGroup& group : groups) {
      for (const std::string& name : group.names)
        evaluator_.withhold(name,
                            quote(name) + " belongs to the recourse; only its objective and constraints can use it");
    }
  }

  void declare_player(Role role) {
    const std::optional<Player>& player = model_.players[role];
    if (!player) return;
    game_.parties[role] = {true, player->play == Play::Pure, player->name, declare(player->variables, role_name(role))};
  }

  Polynomial sum_of(const std::vector<Expression>& terms, const std::string& field) {
    Polynomial sum;
    for (std::size_t i = 0; i < terms.size(); ++i)
      sum += evaluator_.scalar(terms[i], term_place(field, i, terms.size()));
    return sum;
  }

  Condition own_condition(Role role, const Constraint& constraint, const std::string& place) {
    Condition condition = evaluator_.condition(constraint, place);
    for (const Symbol variable : game_.symbols.variables_in(condition.polynomial)) {
      if (std::ranges::binary_search(game_.parties[role].variables, variable)) continue;
      throw InputError(place, fmt::format("{} belongs to the {}; a player's constraints use its own variables only, "
                                          "and robust_constraints those of both",
                                          quote(game_.symbols[variable].name), role_name(opponent(role))));
    }
    return condition;
  }

  /// A norm under a constant is an ellipsoid, which more engines take.
  Condition squared_if_ball(Condition condition) const {
    const Rational constant = condition.polynomial.constant();
    if (condition.equality || constant <= 0 || condition.polynomial.terms().size() != 2) return condition;
    const auto& [monomial, coefficient] = *condition.polynomial.terms().rbegin();
    if (monomial.degree() != 1 || coefficient > 0 || game_.symbols[monomial[0]].kind != Meaning::Kind::Norm)
      return condition;
    Polynomial ball(motzkin::raised(constant / coefficient, 2));
    for (const Polynomial& operand : game_.symbols[monomial[0]].operands) ball.add_multiple(-1, operand * operand);
    return {std::move(ball), false, std::move(condition.text)};
  }

  void constrain(Role role) {
    const std::optional<Player>& player = model_.players[role];
    if (!player) return;
    Party& party = game_.parties[role];
    const std::string owner = role_name(role);
    for (std::size_t i = 0; i < player->constraints.size(); ++i) {
      party.conditions.push_back(
          squared_if_ball(own_condition(role, player->constraints[i], item_place(owner + ".constraints", i))));
    }
    for (std::size_t i = 0; i < player->expectations.size(); ++i) {
      Condition row = own_condition(role, player->expectations[i], item_place(owner + ".expectations", i));
      if (party.pure) {
        party.had_expectations = true;
        party.conditions.push_back(std::move(row));
        continue;
      }
      party.rows.push_back({row.equality ? Expectation::Kind::Equal : Expectation::Kind::AtLeast,
                            std::move(row.polynomial), std::move(row.text),
                            player->expectations[i].sense == Sense::AtMost ? -1 : 1});
    }
    if (party.pure && (player->moments || player->wasserstein)) {
      throw InputError(owner + (player->moments ? ".moments" : ".wasserstein"),
                       "a pure player has one point and no distribution; let it mix");
    }
    if (player->moments) add_moments(game_.symbols, party, *player->moments, owner + ".moments", control_);
    if (player->wasserstein) add_ball(game_.symbols, party, *player->wasserstein, owner + ".wasserstein", control_);
    // A robust constraint also holds at the points that no distribution weighs.
    if (player->moments && !player->wasserstein && model_.robust_constraints.empty()) confine_to_span(party, control_);
  }

  std::optional<Role> committed_side() const {
    for (const Role role : both_roles) {
      const Party& party = game_.parties[role];
      if (party.pure) return role;
      if (!game_.parties[opponent(role)].is_present) return party.rows.empty() ? role : opponent(role);
    }
    return std::nullopt;
  }

  void read_robust_constraints() {
    if (model_.robust_constraints.empty()) return;
    if (!game_.committed || !game_.parties[*game_.committed].pure) {
      throw InputError(
          "robust_constraints",
          R"(they bind a pure player's point, and no player is pure; give the decision maker "play": "pure")");
    }
    const Role role = game_.committed.value();
    const std::vector<Symbol>& own = game_.parties[role].variables;
    for (std::size_t i = 0; i < model_.robust_constraints.size(); ++i) {
      const Condition condition =
          evaluator_.condition(model_.robust_constraints[i], item_place("robust_constraints", i));
      if (std::ranges::includes(own, game_.symbols.variables_in(condition.polynomial))) {
        game_.parties[role].conditions.push_back(squared_if_ball(condition));
        continue;
      }
      game_.robust.push_back({condition.polynomial, false, condition.text});
      if (condition.equality) game_.robust.push_back({-condition.polynomial, false, condition.text});
    }
  }

  void read_recourse(const Recourse& stated) {
    if (!game_.committed) {
      throw InputError("recourse",
                       R"(it needs a player who is pure or left out; give the decision maker "play": "pure")");
    }
    for (std::size_t i = 0; i < stated.variables.size(); ++i) {
      if (stated.variables[i].type != VariableType::Real)
        throw InputError(item_place("recourse.variables", i),
                         "a recourse is a linear program, so its variables are real");
    }
    LinearProgram program{declare(stated.variables, "recourse")};
    for (std::size_t i = 0; i < stated.constraints.size(); ++i) {
      const std::string place = item_place("recourse.constraints", i);
      program.conditions.push_back(evaluator_.condition(stated.constraints[i], place));
      require_linear(game_.symbols, program, program.conditions.back().polynomial, {}, place);
    }
    const std::string place = stated.direction == Role::Minimizer ? "recourse.minimize" : "recourse.maximize";
    if (stated.objective.empty()) throw InputError(place, "the objective is empty");
    program.value = sum_of(stated.objective, place);
    const Role nature = opponent(game_.committed.value());
    const Role of_costs =
        game_.parties[nature].is_present || game_.parties[opponent(nature)].pure ? nature : opponent(nature);
    require_linear(game_.symbols, program, program.value, game_.parties[of_costs].variables, place);
    add_recourse(game_, std::move(program), stated.direction, control_);
  }

  const Game& model_;
  const Control& control_;
  StatedGame game_;
  std::vector<int> degrees_;  // by symbol
  std::vector<Divisor> divisors_;
  SymbolTable no_tables_;
  Evaluator evaluator_;
};

}  // namespace

bool is_piecewise_game(const Game& game) {
  if (game.recourse || !game.robust_constraints.empty()) return true;
  std::unordered_set<std::string> reals;
  for (const Role role : both_roles) {
    const std::optional<Player>& player = game.players[role];
    if (!player) continue;
    if (player->moments || player->wasserstein) return true;
    for (const VariableGroup& group : player->variables) {
      if (group.type == VariableType::Real) reals.insert(group.names.begin(), group.names.end());
    }
  }
  const auto is_kinked = [&](const Expression& term) { return has_real_kink(term, reals, false); };
  const auto holds_kink = [&](const Constraint& row) { return is_kinked(row.left) || is_kinked(row.right); };
  return std::ranges::any_of(game.payoff, is_kinked) || std::ranges::any_of(both_roles, [&](Role role) {
           const std::optional<Player>& player = game.players[role];
           return player && (std::ranges::any_of(player->constraints, holds_kink) ||
                             std::ranges::any_of(player->expectations, holds_kink));
         });
}

bool is_piecewise_game(const Model& model) {
  return std::holds_alternative<Game>(model) && is_piecewise_game(std::get<Game>(model));
}

StatedGame as_stated_game(const Game& game, const Control& control) {
  require_modest_expansion(game);
  return Statement(game, control).run();
}

std::optional<std::string> breach(Symbols& symbols, const Party& party, const Point& point) {
  if (point.size() != party.variables.size())
    return fmt::format("has {} entries, but the player has {} variables", point.size(), party.variables.size());
  for (int i = 0; i < count(point); ++i) {
    const Symbol variable = party.variables[i];
    if (!symbols.ranges()[variable].contains(point[i])) return "leaves the range of " + quote(symbols[variable].name);
    if (symbols[variable].integer && !is_integer(point[i])) return "is not whole in " + quote(symbols[variable].name);
  }
  if (party.conditions.empty()) return std::nullopt;
  Substitution at(symbols);
  at.set(party.variables, point);
  for (const Condition& condition : party.conditions) {
    if (!holds_throughout(condition, at.value(condition.polynomial))) return "breaks " + quote(condition.text);
  }
  return std::nullopt;
}

}  // namespace motzkin::piecewise
