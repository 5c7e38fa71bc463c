#include "model/presolve/epigraph.hpp"

#include "model/piecewise/interval.hpp"

namespace motzkin {

std::optional<Interval> needed_range(const Saddle& saddle, Role role, Symbol variable) {
  const Side& side = saddle.sides[role];
  const auto is_multiplied = [&](const Polynomial& polynomial) {
    return std::ranges::any_of(polynomial.terms(), [&](const auto& term) {
      return term.first.degree() > 1 && term.first.power_of(variable) > 0;
    });
  };
  if (saddle.symbols[variable].integer || !side.rows.empty() || saddle.payoff.size() != 1 ||
      is_multiplied(saddle.payoff.begin()->second))
    return std::nullopt;
  const int costly = cost_sign(role) * sgn(saddle.payoff.begin()->second.coefficient({variable}));
  Interval range = saddle.symbols[variable].range;
  std::optional<Rational>& end = costly > 0 ? range.upper : range.lower;
  if (costly == 0 || end) return std::nullopt;
  end = costly > 0 ? range.lower : range.upper;

  Box ranges(saddle.symbols.size());
  for (const Symbol own : side.measures[0].variables) ranges[own] = saddle.symbols[own].range;
  ranges[variable] = piecewise::exactly(0);
  for (const Condition& condition : side.measures[0].conditions) {
    const Rational slope = condition.polynomial.coefficient({variable});
    if (is_multiplied(condition.polynomial) || (slope != 0 && condition.equality)) return std::nullopt;
    if (costly * slope <= 0) continue;
    const std::optional<Rational> least = piecewise::enclose(condition.polynomial, ranges).lower;
    if (!least) return std::nullopt;
    if (const Rational asked = -*least / slope; !end || costly * asked > costly * *end) end = asked;
  }
  return end ? std::optional(range) : std::nullopt;
}

}  // namespace motzkin
