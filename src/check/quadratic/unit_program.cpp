#include "check/quadratic/unit_program.hpp"

#include <algorithm>
#include <utility>

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "base/support/refuted.hpp"
#include "check/saddle/floor.hpp"

namespace motzkin::quadratic {
namespace {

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

}  // namespace

std::int64_t FixedForm::ceiling(int sign) const {
  std::int64_t most = error;
  for (const Term& term : terms) {
    if (term.high == 0 || sign * term.coefficient > 0) most += sign * term.coefficient;
  }
  return most;
}

UnitProgram::UnitProgram(const Domain& domain, const Polynomial& cost, const Control& control,
                         std::vector<int> complements)
    : complements_(std::move(complements)),
      is_constrained_(domain.size()),
      conflicts_(domain.size()),
      root_(domain.size()) {
  if (cost.degree() > 2 || domain.size() > most_coordinates)
    throw Refuted("a quadratic floor needs a degree of at most 2, and at most 2000 coordinates");
  Restatement stated = restated(domain, cost, complements_, control);
  is_binary_ = stated.is_binary;
  exclusions_ = stated.exclusions;
  epigraph_ = std::move(stated.epigraph);
  in_conflict_.resize(static_cast<std::size_t>(size()) * size());
  for (const auto& [first, second] : exclusions_) add_conflict(first, second);
  for (const auto& [polynomial, is_equality] : stated.constraints) {
    const Polynomial whole = Rational(common_denominator(polynomial)) * polynomial;  // small integers stay exact
    FixedForm& constraint = constraints_.emplace_back(in_fixed_point(whole, unit_for(whole, factor_bits)));
    constraint.is_equality = is_equality;
    for (const Symbol coordinate : polynomial.symbols()) is_constrained_[coordinate] = true;
    find_conflicts(constraint, 1, control);
    if (is_equality) find_conflicts(constraint, -1, control);
  }
  for (std::vector<int>& others : conflicts_) std::ranges::sort(others);

  offset_ = stated.cost.constant();
  stated.cost.add({}, -offset_);
  unit_ = unit_for(stated.cost, cost_bits);
  cost_ = in_fixed_point(stated.cost, unit_);
  const std::vector<Symbol> priced = stated.cost.symbols();
  if (std::ranges::all_of(priced, [&](Symbol c) { return is_binary(c); })) step_ = value_step(stated.cost);

  is_used_ = is_constrained_;
  for (const Symbol coordinate : priced) is_used_[coordinate] = true;
  bool breaks_mirror = is_mirrored(stated);
  for (int c = 0; c < size(); ++c) {
    if (!is_used_[c] || std::exchange(breaks_mirror, false)) root_[c].upper = 0;
  }
}

bool UnitProgram::has_constrained_reals() const {
  return std::ranges::any_of(all_indices(size()), [&](int c) { return is_constrained(c) && !is_binary(c); });
}

Rational UnitProgram::raised(const Rational& floor) const {
  return step_ == 0 ? floor : offset_ + step_ * ceiling_of((floor - offset_) / step_);
}

void UnitProgram::add_conflict(int first, int second) {
  if (are_in_conflict(first, second)) return;
  for (const auto& [one, other] : {std::pair(first, second), std::pair(second, first)}) {
    in_conflict_[one * size() + other] = true;
    conflicts_[one].push_back(other);
    is_constrained_[one] = true;
  }
}

/// Those of sign * constraint >= 0, if it is linear.
void UnitProgram::find_conflicts(const FixedForm& constraint, int sign, const Control& control) {
  control.check();
  if (!constraint.is_linear()) return;
  std::vector<std::pair<std::int64_t, int>> losses;
  for (const auto& [low, high, coefficient] : constraint.terms) {
    if (high > 0 && is_binary(high - 1) && sign * coefficient < 0) losses.emplace_back(-sign * coefficient, high - 1);
  }
  std::sort(losses.rbegin(), losses.rend());
  const std::int64_t slack = constraint.ceiling(sign);
  for (int i = 0; i < count(losses); ++i) {
    for (int j = 0; j < i && losses[i].first + losses[j].first > slack; ++j)
      add_conflict(losses[i].second, losses[j].second);
  }
}

/// At the centre of the box, each slope of the cost is 0, and so is each constraint, which is a linear equality.
bool UnitProgram::is_mirrored(const Restatement& stated) const {
  const std::vector<Rational> centre(size(), fraction(1, 2));
  for (const auto& [polynomial, is_equality] : stated.constraints) {
    if (!is_equality || polynomial.degree() != 1 || polynomial.evaluate(centre) != 0) return false;
  }
  if (!exclusions_.empty() || std::ranges::count(is_binary_, false) > 0) return false;
  std::vector<Rational> slopes(size());
  for (const auto& [monomial, coefficient] : stated.cost.terms()) {
    for (int i = 0; i < monomial.degree(); ++i) slopes[monomial[i]] += coefficient / monomial.degree();
  }
  return std::ranges::all_of(slopes, [](const Rational& slope) { return slope == 0; });
}

}  // namespace motzkin::quadratic
