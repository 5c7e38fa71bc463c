#include "model/piecewise/pressure.hpp"

namespace motzkin::piecewise {

void press(const Polynomial& polynomial, Pressure pressure, const Symbols& symbols, const Box& ranges,
           std::vector<Pressure>& pressures) {
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    int functions = 0;
    for (int i = 0; i < monomial.degree(); ++i) functions += symbols[monomial[i]].is_variable() ? 0 : 1;
    for (int i = 0; i < monomial.degree() && functions > 0; ++i) {
      if (symbols[monomial[i]].is_variable()) continue;
      const Interval slope = Rational(sgn(coefficient)) * enclose(monomial / Monomial{monomial[i]}, ranges);
      const bool may_rise = !is_nonpositive(slope);
      const bool may_fall = !is_nonnegative(slope);
      Pressure& own = pressures[monomial[i]];
      own.down = own.down || (may_rise && pressure.down) || (may_fall && pressure.up);
      own.up = own.up || (may_rise && pressure.up) || (may_fall && pressure.down);
      own.is_linear = own.is_linear && pressure.is_linear && functions == 1;
    }
  }
}

Pressure on_operands(const Meaning& function, Pressure pressure) {
  return function.kind == Meaning::Kind::Max ? pressure : Pressure{true, true, false};
}

std::vector<Pressure> pressures_of(const Symbols& symbols, const Polynomial& cost,
                                   const std::vector<Condition>& conditions) {
  std::vector<Pressure> pressures(symbols.size());
  press(cost, Pressure::on_cost(), symbols, symbols.ranges(), pressures);
  for (const Condition& condition : conditions)
    press(condition.polynomial, Pressure::on_condition(condition.equality), symbols, symbols.ranges(), pressures);
  for (Symbol symbol = symbols.size() - 1; symbol >= 0; --symbol) {
    const Meaning& meaning = symbols[symbol];
    const bool is_kink = meaning.kind == Meaning::Kind::Max || meaning.kind == Meaning::Kind::Norm;
    if (!is_kink || (!pressures[symbol].down && !pressures[symbol].up)) continue;
    for (const Polynomial& operand : meaning.operands)
      press(operand, on_operands(meaning, pressures[symbol]), symbols, symbols.ranges(), pressures);
  }
  return pressures;
}

}  // namespace motzkin::piecewise
