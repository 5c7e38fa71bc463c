#include "base/algebra/polynomial.hpp"

#include <set>

namespace motzkin {

Rational Polynomial::coefficient(const Monomial& monomial) const {
  const auto term = terms_.find(monomial);
  return term == terms_.end() ? Rational(0) : term->second;
}

void Polynomial::add(const Monomial& monomial, const Rational& coefficient) {
  if (coefficient == 0) return;
  const std::size_t terms_before = terms_.size();
  const auto term = terms_.try_emplace(terms_.end(), monomial, coefficient);  // terms often come in order
  if (terms_.size() > terms_before) return;
  term->second += coefficient;
  if (term->second == 0) terms_.erase(term);
}

void Polynomial::add_multiple(const Rational& factor, const Polynomial& other) {
  for (const auto& [monomial, coefficient] : other.terms_) add(monomial, factor * coefficient);
}

Polynomial& Polynomial::operator+=(const Polynomial& other) {
  // Where the terms interleave, the place after the last one is the next one's.
  auto place = terms_.begin();
  for (const auto& [monomial, coefficient] : other.terms_) {
    if (place != terms_.end() && place->first != monomial) place = terms_.lower_bound(monomial);
    if (place == terms_.end() || place->first != monomial) {
      terms_.emplace_hint(place, monomial, coefficient);
    } else {
      place = (place->second += coefficient) == 0 ? terms_.erase(place) : std::next(place);
    }
  }
  return *this;
}

Rational Polynomial::evaluate(const std::vector<Rational>& values) const {
  Rational sum;
  for (const auto& [monomial, coefficient] : terms_) sum += coefficient * monomial.evaluate(values);
  return sum;
}

Rational Polynomial::variation(const std::vector<Rational>& centre, const std::vector<Rational>& radius) const {
  Rational sum;
  for (const auto& [monomial, coefficient] : terms_) {
    Rational near = 1;
    Rational far = 1;
    for (int i = 0; i < monomial.degree(); ++i) {
      near *= abs(centre[monomial[i]]);
      far *= abs(centre[monomial[i]]) + radius[monomial[i]];
    }
    sum += abs(coefficient) * (far - near);
  }
  return sum;
}

Polynomial Polynomial::derivative(Symbol symbol) const {
  Polynomial slope;
  for (const auto& [monomial, coefficient] : terms_) {
    if (const int power = monomial.power_of(symbol); power > 0)
      slope.add(monomial / Monomial{symbol}, power * coefficient);
  }
  return slope;
}

std::vector<Symbol> Polynomial::symbols() const {
  std::set<Symbol> found;
  for (const auto& term : terms_) {
    for (int i = 0; i < term.first.degree(); ++i) found.insert(term.first[i]);
  }
  return {found.begin(), found.end()};
}

Polynomial Polynomial::substituted(const std::function<Polynomial(Symbol)>& replacement) const {
  Polynomial sum;
  for (const auto& [monomial, coefficient] : terms_) {
    Polynomial product(coefficient);
    for (int i = 0; i < monomial.degree(); ++i) product = product * replacement(monomial[i]);
    sum += product;
  }
  return sum;
}

Polynomial Polynomial::renamed(const std::vector<Symbol>& image) const {
  Polynomial result;
  for (const auto& [monomial, coefficient] : terms_) result.add(monomial.renamed(image), coefficient);
  return result;
}

Polynomial Polynomial::normalised() const {
  Rational largest;
  for (const auto& term : terms_) largest = std::max<Rational>(largest, abs(term.second));
  return is_zero() ? *this : Rational(1 / largest) * *this;
}

bool Polynomial::operator<(const Polynomial& other) const {
  return std::lexicographical_compare(
      terms_.begin(), terms_.end(), other.terms_.begin(), other.terms_.end(),
      [](const auto& a, const auto& b) { return a.first == b.first ? a.second < b.second : a.first < b.first; });
}

Polynomial operator+(Polynomial left, const Polynomial& right) {
  left += right;
  return left;
}

Polynomial operator-(Polynomial left, const Polynomial& right) {
  left.add_multiple(-1, right);
  return left;
}

Polynomial operator-(const Polynomial& operand) { return Polynomial() - operand; }

Polynomial operator*(const Polynomial& left, const Polynomial& right) {
  Polynomial product;
  for (const auto& [first, a] : left.terms()) {
    for (const auto& [second, b] : right.terms()) product.add(first * second, a * b);
  }
  return product;
}

Polynomial operator*(const Rational& factor, const Polynomial& operand) {
  Polynomial product;
  product.add_multiple(factor, operand);
  return product;
}

}  // namespace motzkin
