#include "model/piecewise/export/orthant.hpp"

#include "base/support/count.hpp"
#include "base/support/spelling.hpp"

namespace motzkin::piecewise {

Orthant::Orthant(const Symbols& symbols, const std::vector<Symbol>& variables,
                 const std::vector<Condition>& conditions) {
  for (const Symbol variable : variables) add_variable(variable, symbols[variable], symbols.ranges()[variable]);
  for (const Condition& condition : conditions) {
    if (condition.polynomial.degree() > 1) {
      refuse_export("a copositive matrix speaks of a polyhedron, and " +
                    (condition.text.empty() ? "a Euclidean norm" : quote(condition.text)) + " is not linear");
    }
    const Polynomial form = linear_form(condition.polynomial);
    equations_.push_back(condition.equality ? form : form - new_entry());
  }
  if (equations_.empty() || !products_.is_zero()) return;
  // The best multipliers of equations may lie at infinity, which is worth a somewhat larger matrix to avoid.
  const std::optional<Generators> generators = generators_of(symbols, variables, conditions, 2 * size_, Control());
  if (generators && !generators->vertices.empty()) take_weights(variables, *generators);
}

void Orthant::take_weights(const std::vector<Symbol>& variables, const Generators& generators) {
  size_ = 0;
  unit_ = {};
  forms_.clear();
  equations_.clear();
  for (const std::vector<Point>* points : {&generators.vertices, &generators.rays}) {
    for (const Point& point : *points) {
      const Polynomial weight = new_entry();
      if (points == &generators.vertices) unit_ += weight;
      for (int i = 0; i < count(variables); ++i) forms_[variables[i]].add_multiple(point[i], weight);
    }
  }
}

void Orthant::add_variable(Symbol variable, const Meaning& meaning, const Interval& range) {
  const auto& [lower, upper] = range;
  const auto constant = [](const Rational& number) { return Polynomial({0}, number); };
  if (meaning.integer && !(lower && upper && *upper - *lower <= 1))
    refuse_export("the integer " + quote(meaning.name) + " has more than two values; write it in binaries");
  const Polynomial entry = new_entry();
  if (!lower && !upper && !shift_) shift_ = new_entry();
  forms_[variable] = lower ? constant(*lower) + entry : upper ? constant(*upper) - entry : entry - shift_.value();
  if (!lower || !upper) return;
  const Polynomial slack = new_entry();
  equations_.push_back(constant(*upper - *lower) - entry - slack);
  if (meaning.integer) products_ += entry * slack;
}

Polynomial Orthant::linear_form(const Polynomial& affine) const {
  Polynomial form;
  for (const auto& [monomial, coefficient] : affine.terms())
    form.add_multiple(coefficient, monomial.is_one() ? unit_ : forms_.at(monomial[0]));
  return form;
}

Polynomial Orthant::quadratic_form(const Monomial& monomial) const {
  if (monomial.degree() > 2) refuse_export("with its kinks and its recourse, it has a degree above 2 in nature");
  const auto factor = [&](int i) { return i < monomial.degree() ? forms_.at(monomial[i]) : unit_; };
  return factor(0) * factor(1);
}

Polynomial Orthant::violation() const {
  Polynomial sum = products_;
  for (const Polynomial& equation : equations_) sum += equation * equation;
  return sum;
}

}  // namespace motzkin::piecewise
