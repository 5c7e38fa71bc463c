#include "solve/engines/quadratic_shape.hpp"

#include "base/support/count.hpp"
#include "check/saddle/termwise.hpp"
#include "method/quadratic/branch_and_cut.hpp"
#include "solve/engines/quadratic_tuning.hpp"

namespace motzkin {
namespace {

/// Of a linear inequality on whole variables, the pairs that cannot both be a step from their best ends. Nothing,
/// where three of them can, or there is a real.
std::optional<double> conflicts_of(const SymbolTable& symbols, const Condition& condition) {
  if (condition.equality || condition.polynomial.degree() != 1) return std::nullopt;
  Rational slack = condition.polynomial.constant();
  std::vector<Rational> losses;
  for (const auto& [monomial, coefficient] : condition.polynomial.terms()) {
    if (monomial.is_one()) continue;
    const SymbolInfo& info = symbols[monomial[0]];
    if (!info.integer || !info.range.is_bounded()) return std::nullopt;
    slack += coefficient * (coefficient > 0 ? info.range.upper : info.range.lower).value();
    if (!info.range.is_point()) losses.emplace_back(abs(coefficient));
  }
  if (count(losses) < 2) return 0;
  std::ranges::sort(losses);
  const double others = count(losses) - 1;
  if (losses[0] + losses[1] > slack) return others * (others + 1) / 2;
  // One variable may also exclude all the others, which are free among themselves.
  Rational rest;
  for (int k = 0; k < others; ++k) rest += losses[k];
  if (rest + losses.back() <= slack) return 0;
  return rest <= slack && losses[0] + losses.back() > slack ? std::optional(others) : std::nullopt;
}

}  // namespace

Conflicts::Conflicts(const SymbolTable& symbols, const std::vector<Condition>& conditions) {
  bool are_all = true;
  double terms = 0;
  for (const Condition& condition : conditions) {
    const std::optional<double> own = conflicts_of(symbols, condition);
    pairs += own.value_or(0);
    are_all = are_all && own;
    terms += count(condition.polynomial.terms());
  }
  are_graph = are_all && pairs <= quadratic_tuning::most_pairs_per_term * terms;
}

bool is_dense_graph(const ConvexProgram& program) {
  using namespace quadratic_tuning;
  const double size = program.size();
  if (size < least_coordinates || size > quadratic::BranchAndCut::most_coordinates) return false;
  const Conflicts conflicts(program.symbols, program.conditions);
  return conflicts.are_graph &&
         conflicts.pairs >= std::max(least_products_per_coordinate, least_graph_density * size / 2) * size;
}

bool QuadraticShape::has_many_conflicts() const {
  return !has_constrained_reals && conflicts.pairs >= quadratic_tuning::least_products_per_coordinate * coordinates;
}

std::optional<QuadraticShape> quadratic_shape(const Saddle& saddle) {
  using namespace quadratic_tuning;
  const auto is_plain = [&](Role role) { return is_bounded_player(saddle, role) && saddle.sides[role].rows.empty(); };
  if (!std::ranges::all_of(both_roles, is_plain)) return std::nullopt;
  QuadraticShape shape{saddle.sides.minimizer.measures[0].variables.empty() ? Role::Maximizer : Role::Minimizer};
  const Measure& measure = saddle.sides[shape.role].measures[0];
  if (count(measure.variables) < saddle.symbols.size()) return std::nullopt;  // the others are tables, or an opponent's
  for (const Symbol variable : measure.variables) {
    const SymbolInfo& info = saddle.symbols[variable];
    shape.coordinates += info.integer ? to_double(info.range.upper.value() - info.range.lower.value()) : 1;
  }
  if (shape.coordinates < least_coordinates || shape.coordinates > quadratic::BranchAndCut::most_coordinates)
    return std::nullopt;
  int degree = 0;
  const auto note = [&](const Polynomial& polynomial) {
    degree = std::max(degree, polynomial.degree());
    for (const auto& term : polynomial.terms()) shape.products += term.first.degree() == 2 ? 1 : 0;
  };
  for (const auto& part : saddle.payoff) note(part.second);
  shape.conflicts = Conflicts(saddle.symbols, measure.conditions);
  for (const Condition& condition : measure.conditions) {
    note(condition.polynomial);
    for (const Symbol variable : condition.polynomial.symbols())
      shape.has_constrained_reals = shape.has_constrained_reals || !saddle.symbols[variable].integer;
  }
  shape.is_on_simplex = count(measure.conditions) == 1 && is_simplex(saddle.symbols, measure);
  return degree == 2 || (degree == 1 && shape.has_many_conflicts()) ? std::optional(shape) : std::nullopt;
}

}  // namespace motzkin
