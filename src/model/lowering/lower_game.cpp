#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/support/limits.hpp"
#include "base/support/spelling.hpp"
#include "model/language/evaluator.hpp"
#include "model/language/parser.hpp"
#include "model/lowering/declared_symmetry.hpp"
#include "model/lowering/lower.hpp"
#include "model/piecewise/game.hpp"
#include "motzkin/error.hpp"

namespace motzkin {
namespace {

const SymbolInfo* first_wide_integer(const SymbolTable& symbols, const Measure& measure) {
  for (const Symbol variable : measure.variables) {
    const Interval& range = symbols[variable].range;
    const bool fits =
        range.is_bounded() && *range.lower >= -limits::integer_magnitude && *range.upper <= limits::integer_magnitude;
    if (symbols[variable].integer && !fits) return &symbols[variable];
  }
  return nullptr;
}

void require_narrow_integers(const SymbolTable& symbols, const Measure& measure, Role role) {
  const SymbolInfo* wide = first_wide_integer(symbols, measure);
  if (wide == nullptr) return;
  const std::string place = std::string(role_name(role)) + ".variables";
  if (!wide->range.is_bounded()) {
    throw InputError(place,
                     "the integer " + quote(wide->name) + " needs finite bounds, stated or implied by the constraints");
  }
  throw InputError(
      place, fmt::format("the bounds of {} are past the limit of {}", quote(wide->name), limits::integer_magnitude));
}

class GameLowering {
 public:
  /// Without a presolver, the ranges stay as they are declared.
  GameLowering(const Game& game, Presolver* presolver, const Control& control)
      : game_(game), presolver_(presolver), control_(control), evaluator_(saddle_.symbols, game.data, control) {}

  Saddle run() && {
    if (!game_.players.maximizer && !game_.players.minimizer)
      throw InputError("", "a game needs a maximizer or a minimizer");
    if (piecewise::is_piecewise_game(game_)) {
      piecewise::as_stated_game(game_, Control());
      throw InputError("",
                       "this needs a game in polynomials and tables, without kinks of reals, a recourse, robust "
                       "constraints, moments or a Wasserstein ball");
    }
    for (const Role role : both_roles) declare(role);
    if (saddle_.sides.maximizer.pure && saddle_.sides.minimizer.pure) {
      throw InputError("minimizer.play", "at most one player can be pure");
    }
    for (const Role role : both_roles) constrain(role);
    if (game_.payoff.empty()) throw InputError("payoff", "the payoff is empty");
    for (std::size_t i = 0; i < game_.payoff.size(); ++i) {
      Polynomial term = evaluator_.scalar(game_.payoff[i], term_place("payoff", i, game_.payoff.size()));
      Polynomial& payoff = saddle_.payoff[{0, 0}];
      if (term.terms().size() > payoff.terms().size()) std::swap(term, payoff);
      payoff += term;
    }
    if (evaluator_.has_open_divisor()) {
      // To state a game is to check its divisors.
      piecewise::as_stated_game({.data = game_.data, .players = game_.players, .payoff = game_.payoff}, control_);
    }
    for (std::size_t i = 0; i < game_.symmetries.size() && presolver_ != nullptr; ++i) {
      saddle_.symmetries.push_back(check_declared_symmetry(saddle_, game_.symmetries[i], item_place("symmetries", i)));
    }
    for (const Role role : both_roles) {
      if (presolver_ != nullptr) presolver_->fix_unused(saddle_, role);
    }
    return std::move(saddle_);
  }

 private:
  void declare(Role role) {
    Side& side = saddle_.sides[role];
    Measure& measure = side.measures.emplace_back();
    const std::optional<Player>& player = game_.players[role];
    if (!player) return;
    measure.kind = Measure::Kind::Strategy;
    side.name = player->name;
    side.pure = player->play == Play::Pure;
    std::set<std::string> labels;
    for (std::size_t i = 0; i < player->variables.size(); ++i) {
      const VariableGroup& group = player->variables[i];
      const std::string place = item_place(std::string(role_name(role)) + ".variables", i);
      if (group.type == VariableType::CompletelyPositive) {
        throw InputError(place, "a game's variables are binary, integer or real; cp belongs to the kind cop-cp");
      }
      const Interval range = declared_range(group, place);
      for (const std::string& name : group.names) {
        const Symbol symbol = saddle_.symbols.add_variable(label_of(name), group.type != VariableType::Real, range);
        evaluator_.define(name, {.entries = {Polynomial::symbol(symbol)}}, place);
        if (!labels.insert(label_of(name)).second) {
          throw InputError(place, "two variables of this player have the label " + quote(label_of(name)));
        }
        measure.variables.push_back(symbol);
      }
    }
  }

  Condition own_condition(Role role, const Constraint& constraint, const std::string& place) {
    Condition condition = evaluator_.condition(constraint, place);
    const std::vector<Symbol>& own = saddle_.sides[role].measures[0].variables;
    for (const Symbol variable : saddle_.symbols.variables_in(condition.polynomial)) {
      if (std::binary_search(own.begin(), own.end(), variable)) continue;
      throw InputError(place, fmt::format("{} belongs to the {}; a player's constraints use its own variables only",
                                          quote(saddle_.symbols[variable].name), role_name(opponent(role))));
    }
    return condition;
  }

  void constrain(Role role) {
    const std::optional<Player>& player = game_.players[role];
    if (!player) return;
    Side& side = saddle_.sides[role];
    Measure& measure = side.measures[0];
    const std::string owner = role_name(role);
    for (std::size_t i = 0; i < player->constraints.size(); ++i) {
      measure.conditions.push_back(own_condition(role, player->constraints[i], item_place(owner + ".constraints", i)));
    }
    for (std::size_t i = 0; i < player->expectations.size(); ++i) {
      const Condition mean = own_condition(role, player->expectations[i], item_place(owner + ".expectations", i));
      const Rational constant = mean.polynomial.constant();
      side.rows.push_back({{{0, mean.polynomial - Polynomial(constant)}}, -constant, mean.equality, mean.text});
      side.rows.back().negated = player->expectations[i].sense == Sense::AtMost;
    }
    if (presolver_ == nullptr) return;
    presolver_->narrow(saddle_.symbols, measure, role);
    require_narrow_integers(saddle_.symbols, measure, role);
  }

  const Game& game_;
  Presolver* presolver_;
  const Control& control_;
  Saddle saddle_;
  Evaluator evaluator_;
};

}  // namespace

Saddle lower_game(const Game& game, Presolver& presolver, const Control& control) {
  return GameLowering(game, &presolver, control).run();
}

Saddle lower_game(const Game& game, const Control& control) {
  Presolver presolver;
  return lower_game(game, presolver, control);
}

Saddle game_as_stated(const Game& game, const Control& control) { return GameLowering(game, nullptr, control).run(); }

void require_narrow_integers(const Saddle& stated) {
  for (const Role role : both_roles) {
    if (first_wide_integer(stated.symbols, stated.sides[role].measures[0]) == nullptr) continue;
    SymbolTable symbols = stated.symbols;
    Measure measure = stated.sides[role].measures[0];
    Presolver().narrow(symbols, measure, role);
    require_narrow_integers(symbols, measure, role);
  }
}

}  // namespace motzkin
