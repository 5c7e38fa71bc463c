#include "method/piecewise/cells/exact_point.hpp"

#include <set>

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "method/piecewise/cells/tuning.hpp"
#include "numeric/linalg/dense.hpp"
#include "numeric/lp/sparse_system.hpp"

namespace motzkin::piecewise {
namespace {

/// Values and slopes at one point of a player.
class Linearisation {
 public:
  Linearisation(const Symbols& symbols, const Party& party, const Point& point)
      : symbols_(symbols), party_(party), values_(symbols.ranges()) {
    for (int v = 0; v < count(point); ++v) values_[party.variables[v]] = exactly(point[v]);
    for (Symbol symbol = 0; symbol < symbols.size(); ++symbol) {
      if (!symbols[symbol].is_variable()) values_[symbol] = enclose(symbols[symbol], values_);
    }
  }

  Rational value(const Polynomial& polynomial) const { return enclose(polynomial, values_).lower.value(); }

  /// Adds factor times the gradient, through the greatest piece of each kink.
  void add_slopes(const Rational& factor, const Polynomial& polynomial, std::map<int, Rational>& slopes) const {
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
      for (const Symbol symbol : monomial.factors()) {
        const Rational slope = factor * coefficient * enclose(monomial / Monomial{symbol}, values_).lower.value();
        const Meaning& meaning = symbols_[symbol];
        if (meaning.is_variable()) slopes[symbol - party_.variables.front()] += slope;
        if (meaning.kind == Meaning::Kind::Max)
          add_slopes(
              slope,
              *std::ranges::max_element(meaning.operands, {}, [&](const Polynomial& piece) { return value(piece); }),
              slopes);
        if (meaning.kind != Meaning::Kind::Norm || values_[symbol].lower <= Rational(0)) continue;
        for (const Polynomial& operand : meaning.operands)
          add_slopes(slope * Rational(value(operand).get_d() / values_[symbol].lower.value().get_d()), operand, slopes);
      }
    }
  }

 private:
  const Symbols& symbols_;
  const Party& party_;
  Box values_;
};

/// The shortest step in the units that meets the equations, in floating point.
Point shortest_step(const std::vector<lp::Equation>& equations, const Point& freedom, const Vector& units) {
  Matrix slopes(count(equations), count(units));
  Vector right_sides;
  for (int e = 0; e < count(equations); ++e) {
    right_sides.push_back(equations[e].right_side.get_d());
    for (const auto& [v, slope] : equations[e].terms) slopes(e, v) = Rational(slope / freedom[v]).get_d() * units[v];
  }
  const Vector moves = least_squares(std::move(slopes), std::move(right_sides));
  Point step;
  for (int v = 0; v < count(units); ++v)
    step.emplace_back(freedom[v] == 0 ? 0 : moves[v] * units[v] / freedom[v].get_d());
  return step;
}

void clip(const Symbols& symbols, const Party& party, Point& point) {
  for (int v = 0; v < count(point); ++v) {
    const auto& [lower, upper] = symbols.ranges()[party.variables[v]];
    if (symbols[party.variables[v]].integer) point[v] = floor_of(point[v] + Rational(1, 2));
    if (lower && point[v] < *lower) point[v] = *lower;
    if (upper && point[v] > *upper) point[v] = *upper;
  }
}

/// How far each variable can well move: not past an end, nor past 0, where an absolute value has its kink.
Point freedom_of(const Symbols& symbols, const Party& party, const Point& point, const Vector& units) {
  Point freedom;
  for (int v = 0; v < count(point); ++v) {
    const auto& [lower, upper] = symbols.ranges()[party.variables[v]];
    Rational room = abs(point[v]) + cell_tuning::least_freedom * units[v];
    if (lower) room = std::min<Rational>(room, point[v] - *lower);
    if (upper) room = std::min<Rational>(room, *upper - point[v]);
    freedom.push_back(symbols[party.variables[v]].integer ? Rational(0) : power_of_two_above(room));
  }
  return freedom;
}

}  // namespace

Vector decimals(const Point& point) {
  Vector numbers;
  numbers.reserve(point.size());
  for (const Rational& number : point) numbers.push_back(number.get_d());
  return numbers;
}

Rational rounded(double number, double unit) {
  const int exponent = std::ilogb(std::max(std::abs(number), unit)) - cell_tuning::point_bits;
  return std::ldexp(std::round(std::ldexp(number, -exponent)), exponent);
}

std::optional<Point> snapped(const Vector& numbers, const Vector& units) {
  Point point;
  for (int i = 0; i < count(numbers); ++i) {
    const std::optional<Rational> simple =
        simple_fraction_near(numbers[i], cell_tuning::snap_tolerance * std::max(units[i], std::abs(numbers[i])),
                             cell_tuning::snap_denominator);
    if (!simple) return std::nullopt;
    point.push_back(*simple);
  }
  return point;
}

std::optional<Point> feasible_point_near(Symbols& symbols, const Party& party, Point point, const Vector& units,
                                         const Control& control) {
  std::set<int> held;
  for (int round = 0; round < cell_tuning::most_repairs; ++round) {
    clip(symbols, party, point);
    if (!breach(symbols, party, point)) return point;
    const Linearisation at(symbols, party, point);
    const Point freedom = freedom_of(symbols, party, point, units);
    std::vector<lp::Equation> equations;
    for (int c = 0; c < count(party.conditions); ++c) {
      const Condition& condition = party.conditions[c];
      const Rational value = at.value(condition.polynomial);
      if (condition.equality || value < 0) held.insert(c);
      if (!held.contains(c)) continue;
      // A curved condition is overshot, by more than the error of its tangent.
      const bool is_flat =
          condition.equality || (condition.polynomial.degree() < 2 && symbols.is_smooth(condition.polynomial));
      lp::Equation& equation = equations.emplace_back();
      equation.right_side =
          is_flat ? Rational(-value) : Rational(std::max(-value.get_d() * (1 + cell_tuning::overshoot), 0.0));
      at.add_slopes(1, condition.polynomial, equation.terms);
      for (auto& [v, slope] : equation.terms) slope = freedom[v] * (is_flat ? slope : Rational(slope.get_d()));
      std::erase_if(equation.terms, [](const auto& term) { return term.second == 0; });
    }
    const bool is_round = std::ranges::all_of(
        held, [&](int c) { return !party.conditions[c].equality && party.conditions[c].polynomial.degree() > 1; });
    const std::optional<Point> step =
        is_round ? shortest_step(equations, freedom, units)
                 : lp::solve_sparse(std::move(equations), count(point), lp::Pivots::Stable, control);
    if (!step) break;
    for (int v = 0; v < count(point); ++v) point[v] += freedom[v] * (*step)[v];
  }
  return std::nullopt;
}

}  // namespace motzkin::piecewise
