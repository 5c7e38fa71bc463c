#include "check/piecewise/parts/near_point.hpp"

#include "base/algebra/existence.hpp"
#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"

namespace motzkin::piecewise {
namespace {

void enclose_functions(const Symbols& symbols, Box& ranges) {
  for (Symbol symbol = 0; symbol < symbols.size(); ++symbol) {
    if (!symbols[symbol].is_variable()) ranges[symbol] = enclose(symbols[symbol], ranges);
  }
}

/// Each symbol is an unknown. A kink keeps the piece that it has at the start.
void add_meaning(const Symbols& symbols, Symbol symbol, const Point& start, PolynomialSystem& system) {
  const Meaning& meaning = symbols[symbol];
  const Polynomial unknown = Polynomial::symbol(symbol);
  if (meaning.kind == Meaning::Kind::Max) {
    const auto top =
        std::ranges::max_element(meaning.operands, {}, [&](const auto& piece) { return piece.evaluate(start); });
    system.equalities.push_back(unknown - *top);
    for (const Polynomial& piece : meaning.operands) {
      if (&piece != &*top) system.inequalities.push_back(*top - piece);
    }
  } else if (meaning.kind == Meaning::Kind::Norm) {
    Polynomial& excess = system.equalities.emplace_back(unknown * unknown);
    for (const Polynomial& operand : meaning.operands) excess.add_multiple(-1, operand * operand);
    system.inequalities.push_back(unknown);
  } else if (!meaning.is_variable() || meaning.integer) {
    system.equalities.push_back(unknown - Polynomial(start[symbol]));
  } else {
    const auto& [lower, upper] = symbols.ranges()[symbol];
    if (lower) system.inequalities.push_back(unknown - Polynomial(*lower));
    if (upper) system.inequalities.push_back(Polynomial(*upper) - unknown);
  }
}

}  // namespace

std::optional<Box> box_near(const Symbols& symbols, const Party& party, const Point& point, const Control& control) {
  const Rational rounding = fraction(1, 1'000'000);  // relative: the point is shown in place of the one in the box
  if (point.size() != party.variables.size()) return std::nullopt;
  Box ranges = symbols.ranges();
  for (int v = 0; v < count(point); ++v) {
    const Symbol variable = party.variables[v];
    if (!ranges[variable].contains(point[v]) || (symbols[variable].integer && !is_integer(point[v])))
      return std::nullopt;
    ranges[variable] = exactly(point[v]);
  }
  enclose_functions(symbols, ranges);
  Point start;
  for (const Interval& range : ranges) start.push_back(range.lower.value_or(0));

  PolynomialSystem system;
  std::vector<Symbol> roots = party.variables;
  for (const Condition& condition : party.conditions) {
    (condition.equality ? system.equalities : system.inequalities).push_back(condition.polynomial);
    std::ranges::copy(condition.polynomial.symbols(), std::back_inserter(roots));
  }
  for (const Symbol symbol : symbols.reached_from(std::move(roots))) add_meaning(symbols, symbol, start, system);
  const std::optional<Enclosure> solution = enclose_solution(system, start, control);
  if (!solution) return std::nullopt;
  for (const Symbol v : party.variables) {
    if (symbols[v].integer) continue;
    if (abs(solution->centre[v] - start[v]) + solution->radius[v] > rounding * (1 + abs(start[v]))) return std::nullopt;
    ranges[v] = {Rational(solution->centre[v] - solution->radius[v]),
                 Rational(solution->centre[v] + solution->radius[v])};
  }
  enclose_functions(symbols, ranges);
  return ranges;
}

}  // namespace motzkin::piecewise
