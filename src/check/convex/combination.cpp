#include "check/convex/combination.hpp"

#include <algorithm>

#include "base/algebra/quadratic_form.hpp"
#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "base/support/spelling.hpp"

namespace motzkin {
namespace {

// The seconds of one bound: a few operations on integers for each variable, and one for each term.
constexpr double bound_effort(double variables) { return 3e-6 + 1e-7 * variables; }
double effort_of(const IntegerQuadratic& terms) {
  return 3e-7 + 2e-8 * count(terms.terms) + 6e-8 * count(terms.products);
}

void add_product(mpz_class& sum, const mpz_class& first, const mpz_class& second) {
  mpz_addmul(sum.get_mpz_t(), first.get_mpz_t(), second.get_mpz_t());
}

void confirm_curvature(const Polynomial& polynomial, int sign, const Curvature* curvature, const std::string& name,
                       const Control& control) {
  std::map<int, Rational> amounts;
  for (int k = 0; curvature != nullptr && k < count(curvature->variables); ++k)
    amounts[curvature->variables[k]] += curvature->amounts[k];
  if (polynomial.degree() > 2) throw Refuted(name + " has a degree above 2");
  for (QuadraticForm& form : quadratic_forms(polynomial, sign)) {
    for (int i = 0; i < form.order(); ++i) {
      if (const auto amount = amounts.extract(form.variables[i])) form.squares[i] -= amount.mapped();
    }
    if (!form.is_semidefinite(control)) throw Refuted(name + " is not convex, or not by the stated curvature");
  }
  if (!amounts.empty()) throw Refuted("a curvature names a variable that is in no square of " + name);
}

}  // namespace

void confirm_curvatures(const ConvexProgram& program, const std::vector<Curvature>& curvatures,
                        const Control& control) {
  std::vector<const Curvature*> stated(program.conditions.size() + 1);
  for (const Curvature& curvature : curvatures) {
    const int place = curvature.condition.value_or(count(program.conditions));
    if (place < 0 || (curvature.condition && place >= count(program.conditions)) || stated[place] != nullptr ||
        curvature.variables.size() != curvature.amounts.size())
      throw Refuted(
          "a curvature must be the only one of the cost or of a condition, with one amount for each variable");
    stated[place] = &curvature;
  }
  confirm_curvature(program.cost, 1, stated.back(), "the cost", control);
  for (int c = 0; c < count(program.conditions); ++c) {
    const Condition& condition = program.conditions[c];
    if (condition.polynomial.degree() < 2 && stated[c] == nullptr) continue;
    if (condition.equality) throw Refuted(quote(condition.text) + " is a nonlinear equality, or has a curvature");
    confirm_curvature(condition.polynomial, -1, stated[c], quote(condition.text), control);
  }
}

std::optional<Rational> Minorant::least_in(int variable, const Interval& range) const {
  const mpz_class& slope = slopes[variable];
  if (curvatures.empty() || curvatures[variable] == 0) {
    const std::optional<Rational>& end = slope > 0 ? range.lower : range.upper;
    return slope == 0 ? Rational(0) : end ? std::optional<Rational>(slope * *end) : std::nullopt;
  }
  const Rational& curvature = curvatures[variable];
  const auto at = [&](const Rational& x) -> Rational {
    const Rational distance = x - tangent[variable];
    return slope * x + curvature * distance * distance;
  };
  if (curvature < 0)
    return range.is_bounded() ? std::optional(std::min(at(*range.lower), at(*range.upper))) : std::nullopt;
  const Rational vertex = tangent[variable] - slope / (2 * curvature);
  if (range.contains(vertex)) return Rational(floor_of(at(vertex)));  // a sum of such fractions would grow long
  return at(range.lower && vertex < *range.lower ? *range.lower : range.upper.value());
}

std::optional<Rational> Minorant::least_in(const Box& box) const {
  mpz_class whole = constant;
  Rational rest;
  for (int v = 0; v < count(box); ++v) {
    if (curvatures.empty()) {
      if (slopes[v] == 0) continue;
      if (const std::optional<Rational>& end = slopes[v] > 0 ? box[v].lower : box[v].upper; end && is_integer(*end)) {
        add_product(whole, slopes[v], end->get_num());
        continue;
      }
    }
    const std::optional<Rational> least = least_in(v, box[v]);
    if (!least) return std::nullopt;
    rest += *least;
  }
  return Rational(rest + whole);
}

CombinationBounds::CombinationBounds(const ConvexProgram& program, const std::vector<Curvature>& curvatures)
    : program_(program), cost_(program.cost), effort_(bound_effort(program.size()) + effort_of(cost_)) {
  for (const Condition& condition : program.conditions)
    effort_ += effort_of(conditions_.emplace_back(condition.polynomial));
  for (const Curvature& curvature : curvatures) curvatures_[curvature.condition] = curvature;
  mpz_class divisor = 0;
  for (const auto& [variable, numerator] : cost_.terms) {
    if (!program.is_integer(variable)) return;
    divisor = gcd(divisor, numerator);
  }
  for (const auto& [first, second, numerator] : cost_.products) {
    if (!program.is_integer(first) || !program.is_integer(second)) return;
    divisor = gcd(divisor, numerator);
  }
  step_ = fraction(divisor, cost_.denominator);
}

void CombinationBounds::add_inequality(const Polynomial& cut) { conditions_.emplace_back(cut); }

bool CombinationBounds::is_equality(int condition) const {
  return condition < count(program_.conditions) && program_.conditions[condition].equality;
}

void CombinationBounds::check_multiples(const std::vector<int>& conditions, const std::vector<Rational>& multipliers,
                                        bool is_signed) const {
  if (conditions.size() != multipliers.size()) throw Refuted("a proof needs one multiplier for each condition");
  for (int k = 0; k < count(conditions); ++k) {
    const int c = conditions[k];
    if (c < (k == 0 ? 0 : conditions[k - 1] + 1) || c >= count(conditions_))
      throw Refuted("the conditions of a proof must be those of the model or earlier cuts, in rising order");
    if (is_signed && multipliers[k] < 0 && !is_equality(c)) {
      throw Refuted("the multiplier of " +
                    (c < count(program_.conditions) ? quote(program_.conditions[c].text) : "a cut") + " is negative");
    }
  }
}

/// At the point t, the term x y has the tangent t_y x + t_x y - t_x t_y.
Minorant CombinationBounds::minorant(const Combination& combination) const {
  const int size = program_.size();
  const std::vector<int>& used = combination.conditions;
  check_multiples(used, combination.multipliers, true);
  if (!combination.tangent.empty() && count(combination.tangent) != size)
    throw Refuted("a tangent has the wrong number of entries");
  std::vector<Rational> weights;
  weights.reserve(used.size() + 1);
  for (int k = 0; k < count(used); ++k)
    weights.emplace_back(-combination.multipliers[k] / conditions_[used[k]].denominator);
  weights.push_back(fraction(combination.infeasible ? 0 : 1, cost_.denominator));
  const IntegerMultiple whole = integer_multiple(weights);
  const IntegerMultiple at = integer_multiple(combination.tangent);

  Minorant sum{combination.infeasible, 0, std::vector<mpz_class>(size), {}, {}, whole.factor * at.factor * at.factor};
  std::vector<mpz_class> bends(at.entries.size());
  mpz_class weighted;
  for (int k = 0; k <= count(used); ++k) {
    const IntegerQuadratic& part = k < count(used) ? conditions_[used[k]] : cost_;
    const mpz_class& weight = whole.entries[k];
    add_product(sum.constant, weight, part.constant);
    for (const auto& [variable, numerator] : part.terms) add_product(sum.slopes[variable], weight, numerator);
    if (part.is_linear() || weight == 0) continue;
    for (int p = 0; p < count(part.products) && !bends.empty(); ++p) {
      const auto& [first, second, numerator] = part.products[p];
      weighted = weight * numerator;
      add_product(bends[first], weighted, at.entries[second]);
      add_product(bends[second], weighted, at.entries[first]);
    }
    const auto curvature = curvatures_.find(k < count(used) ? std::optional(used[k]) : std::nullopt);
    if (curvature == curvatures_.end()) continue;
    sum.curvatures.resize(size);
    const Rational factor = (k < count(used) ? combination.multipliers[k] : Rational(1)) * sum.denominator;
    for (int i = 0; i < count(curvature->second.variables); ++i)
      sum.curvatures[curvature->second.variables[i]] += factor * curvature->second.amounts[i];
  }
  if (!sum.curvatures.empty()) sum.tangent = bends.empty() ? std::vector<Rational>(size) : combination.tangent;
  if (bends.empty()) return sum;
  mpz_class twice_at_tangent;
  for (int v = 0; v < size; ++v) {
    sum.slopes[v] = (sum.slopes[v] * at.factor + bends[v]) * at.factor;
    add_product(twice_at_tangent, bends[v], at.entries[v]);
  }
  sum.constant = sum.constant * at.factor * at.factor - twice_at_tangent / 2;
  return sum;
}

LeastCost CombinationBounds::shown_by(const Minorant& minorant, const std::optional<Rational>& least) const {
  if (!least || minorant.is_conflict) return {.infeasible = least && *least > 0};
  const Rational cost = *least / minorant.denominator;
  if (step_ == 0) return {.cost = cost};
  const Rational constant = program_.cost.constant();
  return {.cost = Rational(constant + step_ * ceiling_of((cost - constant) / step_))};
}

LeastCost CombinationBounds::outside(const Minorant& minorant, const Box& box,
                                     const std::vector<Presolve::Range>& ranges) const {
  const std::optional<Rational> least = minorant.least_in(box);
  if (!least) return {};
  std::optional<Rational> least_rise;
  for (const auto& [v, lower, upper] : ranges) {
    const auto leave_out = [&, variable = v](const Interval& part) {
      if (part.is_empty()) return;
      Rational rise = minorant.least_in(variable, part).value() - minorant.least_in(variable, box[variable]).value();
      if (!least_rise || rise < *least_rise) least_rise = std::move(rise);
    };
    if (lower) leave_out({box[v].lower, Rational(*lower - 1)});
    if (upper) leave_out({Rational(*upper + 1), box[v].upper});
  }
  return least_rise ? shown_by(minorant, Rational(*least + *least_rise)) : LeastCost{.infeasible = true};
}

}  // namespace motzkin
