#include "check/piecewise/parts/escape.hpp"

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "base/support/refuted.hpp"

namespace motzkin::piecewise {
namespace {

/// Polynomials in the number of steps and in the opponent's symbols, as they are after enough steps.
class FarOut {
 public:
  explicit FarOut(Symbols symbols) : symbols_(std::move(symbols)), steps_(symbols_.add_variable("", true, {})) {}

  Substitution along(const Party& party, const ExactAtom& atom, const Point& direction) {
    if (direction.size() != party.variables.size()) throw Refuted("a direction has the wrong length");
    Substitution at = at_atom(symbols_, party, atom);
    for (int v = 0; v < count(direction); ++v) {
      const Symbol variable = party.variables[v];
      const auto& [lower, upper] = symbols_.ranges()[variable];
      if ((lower && direction[v] < 0) || (upper && direction[v] > 0) ||
          (symbols_[variable].integer && !is_integer(direction[v])))
        throw Inconclusive("a direction leaves a range");
      at.set(variable, Polynomial(atom.point[v]) + Polynomial({steps_}, direction[v]));
    }
    return at;
  }

  Polynomial image(Substitution& at, const Polynomial& polynomial) {
    for (const Symbol symbol : symbols_.reached_from(polynomial.symbols())) {
      std::vector<Polynomial> operands;
      for (const Polynomial& operand : symbols_[symbol].operands) operands.push_back(at(operand));
      if (std::ranges::all_of(operands, [&](const Polynomial& operand) { return power_in(operand) == 0; })) continue;
      if (symbols_[symbol].kind != Meaning::Kind::Max)
        throw Inconclusive("a direction moves a function that is no kink");
      at.set(symbol, greatest(operands));
    }
    return at(polynomial);
  }

  /// 1 if it rises without limit, -1 if it falls, and 0 if it does not move.
  int trend(const Polynomial& polynomial) const {
    const int power = power_in(polynomial);
    if (power == 0) return 0;
    Polynomial leading;
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
      if (monomial.power_of(steps_) == power)
        leading.add(monomial / Monomial(std::vector<Symbol>(power, steps_)), coefficient);
    }
    const Interval range = symbols_.enclose(leading);
    if (range.contains(0)) throw Inconclusive("the trend along a direction depends on the opponent");
    return is_nonnegative(range) ? 1 : -1;
  }

  bool holds(const Polynomial& value, bool equality) const {
    const Interval range = symbols_.enclose(value);
    return is_nonnegative(range) && (!equality || is_nonpositive(range));
  }

 private:
  int power_in(const Polynomial& polynomial) const {
    int power = 0;
    for (const auto& term : polynomial.terms()) power = std::max(power, term.first.power_of(steps_));
    return power;
  }

  Polynomial greatest(const std::vector<Polynomial>& pieces) {
    const Polynomial* top = pieces.data();
    for (const Polynomial& piece : pieces) top = trend(piece - *top) > 0 ? &piece : top;
    std::vector<Polynomial> leads;
    for (const Polynomial& piece : pieces) {
      if (power_in(piece - *top) == 0) leads.push_back(piece - *top);
    }
    return *top + symbols_.apply(Meaning::Kind::Max, std::move(leads));
  }

  Symbols symbols_;
  Symbol steps_;
};

}  // namespace

void check_escape(const StatedGame& game, Role role, const Escape& escape, const Control& control) {
  const Party& party = game.parties[role];
  if (game.recourse || party.moments) throw Inconclusive("an escape takes no recourse and no moments");
  if (escape.directions.size() != escape.atoms.size()) throw Refuted("an escape needs a direction for each atom");
  FarOut far(game.symbols);
  const auto require = [&](const Polynomial& value, bool equality) {
    const int trend = far.trend(value);
    if (trend == 0 ? !far.holds(value, equality) : trend < 0 || equality)
      throw Inconclusive("an escape breaks a constraint");
  };
  Polynomial payoff;
  std::vector<Polynomial> means(party.rows.size());
  for (int a = 0; a < count(escape.atoms); ++a) {
    control.check();
    const ExactAtom& atom = escape.atoms[a];
    Substitution at = far.along(party, atom, escape.directions[a]);
    for (const Condition& condition : party.conditions)
      require(far.image(at, condition.polynomial), condition.equality);
    for (int r = 0; r < count(means); ++r) means[r].add_multiple(atom.weight, far.image(at, party.rows[r].integrand));
    payoff.add_multiple(atom.weight, far.image(at, game.payoff));
  }
  for (int r = 0; r < count(means); ++r) require(means[r], party.rows[r].kind == Expectation::Kind::Equal);
  if (cost_sign(role) * far.trend(payoff) >= 0) throw Inconclusive("an escape gains nothing");
}

}  // namespace motzkin::piecewise
