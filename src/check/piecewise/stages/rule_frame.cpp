#include "check/piecewise/stages/rule_frame.hpp"

#include "base/support/count.hpp"
#include "base/support/refuted.hpp"

namespace motzkin::piecewise {

RuleFrame::RuleFrame(const WorstCaseProblem& problem, const Region& region)
    : problem_(problem), ranges_(problem.with_functions(region.ranges)), factors_{Polynomial(1)} {
  for (int j = 0; j < problem.coordinates; ++j) {
    const auto& [lower, upper] = ranges_[j];
    factors_.push_back(lower ? restricted(Polynomial::symbol(j) - Polynomial(*lower)) : Polynomial());
    factors_.push_back(upper ? restricted(Polynomial(*upper) - Polynomial::symbol(j)) : Polynomial());
  }
  for (const Condition& condition : problem.conditions) factors_.push_back(restricted(condition.polynomial));
}

Polynomial RuleFrame::restricted(const Polynomial& polynomial) const {
  Polynomial sum;
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    Rational factor = coefficient;
    Monomial rest;
    for (int i = 0; i < monomial.degree(); ++i) {
      const Interval& range = ranges_[monomial[i]];
      range.is_point() ? void(factor *= range.lower.value()) : rest.append(monomial[i]);
    }
    sum.add(rest, factor);
  }
  return sum;
}

bool RuleFrame::is_equality(int factor) const {
  return factor >= first_condition() && problem_.conditions[factor - first_condition()].equality;
}

std::optional<Rational> RuleFrame::ceiling(const Rule& rule, const Control& control) const {
  const int columns = count(problem_.columns);
  const int rows = count(problem_.rows);
  // A column's entry is its response. A line's entry ends as at least what the line lacks, or as its objective.
  std::vector<Polynomial> sums(target_of_line(objective()) + 1);
  for (const auto& [target, first, second, weight] : rule) {
    control.check();
    if (target < 0 || target >= count(sums) || std::min(first, second) < 0 || std::max(first, second) >= factors())
      throw Refuted("a term of a rule names nothing of the recourse");
    const bool is_free = target < columns && problem_.columns[target].is_free;
    const bool is_exact = target >= columns && target < columns + rows && problem_.rows[target - columns].equality;
    if (!is_free && !is_equality(first) && !is_equality(second) && (weight < 0 || is_exact))
      throw Refuted("a term of a rule has the wrong sign");
    second == 0 ? sums[target].add_multiple(weight, factors_[first])
                : sums[target].add_multiple(weight, factors_[first] * factors_[second]);
  }
  Polynomial& value = sums.back();
  value += restricted(problem_.gain);
  for (int k = 0; k < columns; ++k) {
    if (sums[k].is_zero()) continue;
    control.check();
    const WorstCaseProblem::Column& column = problem_.columns[k];
    for (const auto& [row, coefficient] : column.entries) sums[target_of_line(row)].add_multiple(-coefficient, sums[k]);
    value += restricted(column.cost) * sums[k];
    if (column.upper &&
        !is_nonpositive(enclose(sums[target_of_line(line_of_upper(k))] + sums[k] - Polynomial(*column.upper), ranges_)))
      return std::nullopt;
  }
  for (int row = 0; row < rows; ++row) {
    const Interval lacking = enclose(sums[target_of_line(row)] + restricted(problem_.rows[row].need), ranges_);
    if (!is_nonpositive(lacking) || (problem_.rows[row].equality && !is_nonnegative(lacking))) return std::nullopt;
  }
  return enclose(value, ranges_).upper;
}

}  // namespace motzkin::piecewise
