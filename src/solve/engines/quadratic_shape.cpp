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

double head_start_on_graph(const ConvexProgram& program, double root_effort) {
  using namespace quadratic_tuning;
  const double size = program.size();
  if (size < least_coordinates || size > quadratic::BranchAndCut::most_coordinates) return 0;
  const Conflicts conflicts(program.symbols, program.conditions);
  const double density = 2 * conflicts.pairs / (size * size);
  if (!conflicts.are_graph || conflicts.pairs < least_products_per_coordinate * size || density < least_graph_density)
    return 0;
  return least_graph_head_start + roots_per_density * density * root_effort;
}

bool QuadraticShape::has_many_conflicts() const {
  return !has_constrained_reals && conflicts.pairs >= quadratic_tuning::least_products_per_coordinate * coordinates;
}

bool QuadraticShape::gains_from_moments() const {
  return has_many_conflicts() || (products > 0 && switches >= quadratic_tuning::least_switch_share * coordinates);
}

namespace {

/// One budget of reals that no upper end cuts, beside at most a quadratic constraint on an epigraph variable.
bool is_simplex_in_any_units(const SymbolTable& symbols, const Measure& measure) {
  const auto is_linear = [](const Condition& condition) { return condition.polynomial.degree() == 1; };
  const auto budget = std::ranges::find_if(measure.conditions, is_linear);
  if (std::ranges::count_if(measure.conditions, is_linear) != 1 || count(measure.conditions) > 2) return false;
  const std::vector<Symbol> shares = budget->polynomial.symbols();
  const int others = count(measure.variables) - count(shares);
  return others <= 1 && count(measure.conditions) <= 1 + others && std::ranges::all_of(shares, [&](Symbol share) {
           const Rational most = -budget->polynomial.constant() / budget->polynomial.coefficient({share});
           const SymbolInfo& info = symbols[share];
           return !info.integer && info.range.lower == Rational(0) && most > 0 && info.range.contains(most) &&
                  (budget->equality || budget->polynomial.constant() > 0);
         });
}

}  // namespace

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
    const std::vector<Symbol> variables = condition.polynomial.symbols();
    const auto reals = std::ranges::count_if(variables, [&](Symbol s) { return !saddle.symbols[s].integer; });
    shape.has_constrained_reals = shape.has_constrained_reals || reals > 0;
    if (count(variables) == 2 && reals == 1 && !condition.equality && condition.polynomial.degree() == 1)
      ++shape.switches;
  }
  shape.is_on_simplex = is_simplex_in_any_units(saddle.symbols, measure);
  return degree == 2 || (degree == 1 && shape.has_many_conflicts()) ? std::optional(shape) : std::nullopt;
}

}  // namespace motzkin
