#include "method/convex/scaled_program.hpp"

#include <algorithm>
#include <cmath>

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "method/convex/tuning.hpp"
#include "numeric/lp/scaling.hpp"

namespace motzkin::convex {
namespace {

void add_line(const Polynomial& polynomial, bool with_constant, lp::Scaling& scaling) {
  scaling.begin_line();
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    if (monomial.is_one() && !with_constant) continue;
    scaling.add_term(coefficient, monomial.is_one() ? lp::Scaling::one : monomial[0],
                     monomial.degree() < 2 ? lp::Scaling::one : monomial[1]);
  }
}

/// Times 2^exponent.
Rational rounded_number(double number, int exponent, bool simple) {
  if (!(std::abs(number) < tuning::largest_number)) return 0;
  std::optional<Rational> near =
      simple ? simple_fraction_near(number, tuning::fraction_tolerance, tuning::largest_denominator) : std::nullopt;
  if (!near) {
    near = std::round(std::ldexp(number, tuning::rounding_bits));
    exponent -= tuning::rounding_bits;
  }
  return exponent >= 0 ? *near <<= exponent : *near >>= -exponent;
}

}  // namespace

double Quadratic::operator()(const Vector& point) const {
  double sum = constant;
  for (const auto& [variable, coefficient] : terms) sum += coefficient * point[variable];
  for (const auto& [first, second, coefficient] : products) sum += coefficient * point[first] * point[second];
  return sum;
}

void Quadratic::add_gradient(double factor, const Vector& point, Vector& sum) const {
  for (const auto& [variable, coefficient] : terms) sum[variable] += factor * coefficient;
  for (const auto& [first, second, coefficient] : products) {
    sum[first] += factor * coefficient * point[second];
    sum[second] += factor * coefficient * point[first];
  }
}

ScaledProgram::ScaledProgram(const ConvexProgram& source, const Control& control, int first_variables)
    : program(source), maximised(first_variables), box(size()), lower(size()), upper(size()) {
  lp::Scaling scaling(size());
  add_line(program.cost, false, scaling);
  for (const Condition& condition : program.conditions) add_line(condition.polynomial, true, scaling);
  for (int v = 0; v < size(); ++v) {
    const auto& [least, most] = program.symbols[v].range;
    if (least) scaling.add_end(v, *least);
    if (most) scaling.add_end(v, *most);
  }
  control.check();
  scaling.balance();
  for (int v = 0; v < size(); ++v) {
    exponents.push_back(scaling.of_variable(v));
    set_range(v, program.symbols[v].range);
  }
  cost_exponent = scaling.of_line(0);
  cost = scaled(program.cost, cost_exponent);
  cost.constant = 0;
  for (int c = 0; c < count(program.conditions); ++c) {
    const int exponent = scaling.of_line(c + 1);
    rows.push_back({scaled(program.conditions[c].polynomial, exponent), exponent, c, &program.conditions[c]});
  }
}

void ScaledProgram::set_range(int variable, Interval range) {
  lower[variable] = range.lower ? lp::times_power_of_two(*range.lower, -exponents[variable]) : -HUGE_VAL;
  upper[variable] = range.upper ? lp::times_power_of_two(*range.upper, -exponents[variable]) : HUGE_VAL;
  box[variable] = std::move(range);
}

void ScaledProgram::add_row(const Condition& condition, int number) {
  std::optional<int> largest;
  for (const auto& [monomial, coefficient] : condition.polynomial.terms()) {
    if (monomial.is_one()) continue;
    largest = std::max(largest, {lp::binary_size(coefficient) + exponents[monomial[0]]});
  }
  rows.push_back({scaled(condition.polynomial, largest.value_or(0)), largest.value_or(0), number, &condition});
}

Quadratic ScaledProgram::scaled(const Polynomial& polynomial, int exponent) const {
  Quadratic form;
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    int shift = -exponent;
    for (int i = 0; i < monomial.degree(); ++i) shift += exponents[monomial[i]];
    const double value = lp::times_power_of_two(coefficient, shift);
    if (monomial.is_one()) form.constant = value;
    if (monomial.degree() == 1) form.terms.emplace_back(monomial[0], value);
    if (monomial.degree() == 2) form.products.push_back({monomial[0], monomial[1], value});
  }
  return form;
}

Vector ScaledProgram::unscaled(Vector point) const {
  for (int v = 0; v < count(point); ++v) point[v] = std::ldexp(point[v], exponents[v]);
  return point;
}

std::vector<Rational> ScaledProgram::rounded_point(const Vector& point, bool simple) const {
  std::vector<Rational> exact;
  exact.reserve(point.size());
  for (int v = 0; v < count(point); ++v)
    exact.push_back(box[v].is_point() ? *box[v].lower : rounded_number(point[v], exponents[v], simple));
  return exact;
}

Combination ScaledProgram::rounded_combination(const Guess& guess, double factor, bool simple) const {
  Combination combination{.infeasible = guess.kind == Guess::Kind::Infeasible};
  bool is_linear = combination.infeasible || cost.products.empty();
  combination.multipliers.reserve(guess.multipliers.size() - std::ranges::count(guess.multipliers, 0.0));
  for (int r = 0; r < count(guess.multipliers); ++r) {
    const double scaled_multiplier = factor * guess.multipliers[r];
    if (scaled_multiplier == 0 || (scaled_multiplier < 0 && !rows[r].exact->equality)) continue;
    Rational multiplier =
        rounded_number(scaled_multiplier, (combination.infeasible ? 0 : cost_exponent) - rows[r].exponent, simple);
    if (multiplier == 0) continue;
    combination.conditions.push_back(rows[r].number);
    combination.multipliers.push_back(std::move(multiplier));
    is_linear = is_linear && rows[r].form.products.empty();
  }
  if (!is_linear) combination.tangent = rounded_point(guess.point, simple);
  return combination;
}

}  // namespace motzkin::convex
