#include <algorithm>
#include <cmath>

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "method/convex/cuts/separators.hpp"
#include "method/convex/tuning.hpp"

namespace motzkin::convex {
namespace {

std::vector<int> most_fractional(const ScaledProgram& program, const Guess& guess) {
  const Vector point = program.unscaled(guess.point);
  const auto distance = [&](int v) { return std::abs(point[v] - std::round(point[v])); };
  std::vector<int> variables;
  for (int v = 0; v < program.size(); ++v) {
    if (program.program.is_integer(v) && distance(v) > tuning::least_gomory_fraction) variables.push_back(v);
  }
  std::ranges::stable_sort(variables, std::greater(), distance);
  variables.resize(std::min(count(variables), tuning::most_gomory_rows));
  return variables;
}

std::optional<CuttingPlane> cut_of_row(const ScaledProgram& program, const Guess& guess, int variable,
                                       const Vector& multipliers) {
  CuttingPlane cut;
  std::vector<bool> is_used(program.size());
  for (int r = 0; r < count(multipliers); ++r) {
    if (std::abs(multipliers[r]) < tuning::negligible_multiplier) continue;
    const double multiplier = std::ldexp(multipliers[r], program.exponents[variable] - program.rows[r].exponent);
    const std::optional<Rational> exact = simple_fraction_near(
        multiplier, tuning::fraction_tolerance * std::min(std::abs(multiplier), 1.0), tuning::largest_denominator);
    if (!exact) return std::nullopt;
    cut.conditions.push_back(program.rows[r].number);
    cut.multipliers.push_back(*exact);
    for (const auto& term : program.rows[r].form.terms) is_used[term.first] = true;
  }
  for (int v = 0; v < program.size(); ++v) {
    if (is_used[v] && program.upper[v] - guess.point[v] < guess.point[v] - program.lower[v])
      cut.complemented.push_back(v);
  }
  return cut;
}

}  // namespace

std::vector<CuttingPlane> gomory_cuts(Guide& guide, const Guess& guess) {
  const std::vector<int> variables = most_fractional(guide.scaled(), guess);
  const std::vector<Vector> rows = guide.tableau_multipliers(variables);
  std::vector<CuttingPlane> cuts;
  for (int k = 0; k < count(rows); ++k) {
    std::optional<CuttingPlane> cut = cut_of_row(guide.scaled(), guess, variables[k], rows[k]);
    if (cut && !cut->conditions.empty()) cuts.push_back(*std::move(cut));
  }
  return cuts;
}

}  // namespace motzkin::convex
