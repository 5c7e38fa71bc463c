#include "model/lowering/convex_program.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "base/support/partition.hpp"
#include "model/presolve/presolve.hpp"

namespace motzkin {
namespace {

Measure measure_of(const ConvexProgram& program) {
  Measure measure{.variables = std::vector<Symbol>(program.size()), .conditions = program.conditions};
  std::iota(measure.variables.begin(), measure.variables.end(), 0);
  return measure;
}

}  // namespace

bool is_bounded(const Box& box) { return std::ranges::all_of(box, std::mem_fn(&Interval::is_bounded)); }

bool ConvexProgram::has_integers() const {
  for (int v = 0; v < size(); ++v) {
    if (is_integer(v)) return true;
  }
  return false;
}

bool ConvexProgram::has_linear_conditions() const {
  return std::ranges::all_of(conditions, [](const Condition& condition) { return condition.polynomial.degree() < 2; });
}

Box ConvexProgram::box() const {
  Box box;
  box.reserve(size());
  for (int v = 0; v < size(); ++v) box.push_back(symbols[v].range);
  return box;
}

void ConvexProgram::relax() {
  if (!has_integers()) return;
  SymbolTable reals;
  for (int v = 0; v < size(); ++v) reals.add_variable(symbols[v].name, false, symbols[v].range);
  symbols = std::move(reals);
}

std::optional<Box> ConvexProgram::narrowed(const std::vector<Presolve::Step>& steps) const {
  if (steps.empty()) return box();
  ConvexProgram narrow{symbols};
  Measure measure = measure_of(*this);
  Presolver presolver(Presolver::Rule::Stated, {{.steps = steps}, {}});
  return presolver.narrow(narrow.symbols, measure, Role::Maximizer) ? std::optional(narrow.box()) : std::nullopt;
}

std::vector<Presolve::Step> ConvexProgram::narrowing_steps() const {
  SymbolTable narrow = symbols;
  Measure measure = measure_of(*this);
  Presolver presolver;
  presolver.narrow(narrow, measure, Role::Maximizer);
  return presolver.choices().maximizer.steps;
}

/// Heller and Tompkins: with entries of 1 and -1, at most two in a column, a matrix is totally unimodular if some of
/// its rows can be negated so that those two always differ. A condition on one variable is only a bound.
bool ConvexProgram::has_integer_vertices() const {
  std::vector<std::vector<int>> columns(size());  // twice the row, plus 1 for a negative entry
  for (int c = 0; c < count(conditions); ++c) {
    const Polynomial& polynomial = conditions[c].polynomial;
    if (polynomial.degree() == 0) continue;
    const Rational unit = abs(polynomial.terms().rbegin()->second);
    const bool is_bound = count(polynomial.terms()) == (polynomial.constant() == 0 ? 1 : 2);
    if (polynomial.degree() > 1 || !motzkin::is_integer(polynomial.constant() / unit)) return false;
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
      if (monomial.is_one() || is_bound) continue;
      if (abs(coefficient) != unit) return false;
      columns[monomial[0]].push_back(2 * c + (coefficient < 0 ? 1 : 0));
    }
  }
  Partition same_sign(2 * count(conditions));
  for (int v = 0; v < size(); ++v) {
    const Interval& range = symbols[v].range;
    if (count(columns[v]) > 2 || (!range.lower && !range.upper) || !motzkin::is_integer(range.lower.value_or(0)) ||
        !motzkin::is_integer(range.upper.value_or(0)))
      return false;
    for (int flip = 0; flip < 2 && count(columns[v]) == 2; ++flip)
      same_sign.unite(columns[v][0] ^ flip, columns[v][1] ^ flip ^ 1);
  }
  const std::vector<int> labels = same_sign.labels();
  for (int row = 0; row < count(labels); row += 2) {
    if (labels[row] == labels[row + 1]) return false;
  }
  return true;
}

}  // namespace motzkin
