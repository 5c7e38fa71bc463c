#include "check/quadratic/unit_program.hpp"

#include <algorithm>

#include "base/algebra/rounding.hpp"
#include "base/support/refuted.hpp"

namespace motzkin::quadratic {
namespace {

/// A coordinate in [-1, 1] is 2 x - 1.
Polynomial on_unit_box(const Domain& domain, const Polynomial& polynomial) {
  if (domain.is_finite()) return polynomial;
  return polynomial.substituted([&](Symbol c) {
    return domain[c].kind == Coordinate::Kind::Interval ? Polynomial({c}, 2) - Polynomial(1) : Polynomial::symbol(c);
  });
}

/// A power of two in which the magnitudes of the coefficients add up to at most 2^bits.
Rational unit_for(const Polynomial& polynomial, int bits) {
  // A sum of powers of two is quick whatever the denominators.
  Rational sum;
  for (const auto& term : polynomial.terms())
    sum += is_integer(term.second) ? Rational(abs(term.second)) : power_of_two_above(term.second);
  return (sum == 0 ? Rational(1) : power_of_two_above(sum)) * power_of_two(-bits);
}

FixedForm in_fixed_point(const Polynomial& polynomial, const Rational& unit) {
  FixedForm form;
  if (polynomial.constant() == 0) form.terms.emplace_back();
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    const Rational scaled = coefficient / unit;
    form.terms.push_back({monomial.degree() == 2 ? monomial[0] + 1 : 0, monomial.is_one() ? 0 : monomial.last() + 1,
                          mpz_class(scaled).get_si()});
    if (!is_integer(scaled)) ++form.error;
  }
  return form;
}

bool holds_term_by_term(const Polynomial& polynomial) {
  Rational least;
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    if (monomial.is_one() || coefficient < 0) least += coefficient;
  }
  return least >= 0;
}

}  // namespace

std::int64_t FixedForm::ceiling(int sign) const {
  std::int64_t most = error;
  for (const Term& term : terms) {
    if (term.high == 0 || sign * term.coefficient > 0) most += sign * term.coefficient;
  }
  return most;
}

UnitProgram::UnitProgram(const Domain& domain, const Polynomial& cost, const Control& control)
    : is_binary_(domain.size()), is_constrained_(domain.size()), conflicts_(domain.size()), root_(domain.size()) {
  if (cost.degree() > 2 || domain.size() > most_coordinates)
    throw Refuted("a quadratic floor needs a degree of at most 2, and at most 2000 coordinates");
  for (const Inequality& inequality : domain.inequalities()) {
    control.check();
    if (inequality.kind != Inequality::Kind::Ball && inequality.polynomial.degree() <= 2)
      add_constraint(on_unit_box(domain, inequality.polynomial), false);
  }
  for (const Polynomial& equality : domain.equalities()) {
    control.check();
    if (equality.degree() <= 2) add_constraint(on_unit_box(domain, equality), true);
  }
  find_conflicts(domain, control);

  Polynomial moved = on_unit_box(domain, cost);
  offset_ = moved.constant();
  moved.add({}, -offset_);
  unit_ = unit_for(moved, cost_bits);
  cost_ = in_fixed_point(moved, unit_);
  for (int c = 0; c < size(); ++c)
    is_binary_[c] = domain[c].is_indicator() || (!is_constrained_[c] && moved.coefficient({c, c}) <= 0);
  if (size() > 0 && is_mirrored(moved)) root_[0].upper = 0;
}

bool UnitProgram::are_in_conflict(int first, int second) const {
  return std::ranges::binary_search(conflicts_[first], second);
}

void UnitProgram::add_constraint(const Polynomial& polynomial, bool is_equality) {
  if (!is_equality && holds_term_by_term(polynomial)) return;
  const Polynomial whole = Rational(common_denominator(polynomial)) * polynomial;  // small integers stay exact
  constraints_.push_back(in_fixed_point(whole, unit_for(whole, factor_bits)));
  constraints_.back().is_equality = is_equality;
  for (const Symbol coordinate : polynomial.symbols()) is_constrained_[coordinate] = true;
}

void UnitProgram::find_conflicts(const Domain& domain, const Control& control) {
  for (int i = 0; i < size(); ++i) {
    control.check();
    for (int j = 0; j < i && domain[i].is_indicator(); ++j) {
      if (!domain[j].is_indicator() || domain.product(Monomial{j}, Monomial{i})) continue;
      conflicts_[i].push_back(j);
      conflicts_[j].push_back(i);
      is_constrained_[i] = is_constrained_[j] = true;
    }
  }
}

/// Then each slope is 0 at the centre of the box.
bool UnitProgram::is_mirrored(const Polynomial& cost) const {
  for (int c = 0; c < size(); ++c) {
    if (!is_binary_[c] || is_constrained_[c]) return false;
  }
  std::vector<Rational> slopes(size());
  for (const auto& [monomial, coefficient] : cost.terms()) {
    for (int i = 0; i < monomial.degree(); ++i) slopes[monomial[i]] += coefficient / monomial.degree();
  }
  return std::ranges::all_of(slopes, [](const Rational& slope) { return slope == 0; });
}

}  // namespace motzkin::quadratic
