#include "base/algebra/integer_quadratic.hpp"

namespace motzkin {

IntegerQuadratic::IntegerQuadratic(const Polynomial& polynomial) {
  for (const auto& term : polynomial.terms()) {
    const mpz_class& own = term.second.get_den();
    if (own != 1 && mpz_divisible_p(denominator.get_mpz_t(), own.get_mpz_t()) == 0) denominator = lcm(denominator, own);
  }
  if (polynomial.degree() == 2) products.reserve(polynomial.terms().size());
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    mpz_class numerator;
    mpz_divexact(numerator.get_mpz_t(), denominator.get_mpz_t(), coefficient.get_den_mpz_t());
    numerator *= coefficient.get_num();
    if (monomial.is_one()) {
      constant = std::move(numerator);
    } else if (monomial.degree() == 1) {
      terms.push_back({monomial[0], std::move(numerator)});
    } else {
      products.push_back({monomial[0], monomial[1], std::move(numerator)});
    }
  }
}

mpz_class IntegerQuadratic::scaled_value(const IntegerMultiple& point) const {
  mpz_class sum = constant * point.factor;
  for (const auto& [variable, numerator] : terms)
    mpz_addmul(sum.get_mpz_t(), numerator.get_mpz_t(), point.entries[variable].get_mpz_t());
  if (is_linear()) return sum;
  sum *= point.factor;
  for (auto product = products.begin(); product != products.end();) {
    const Symbol first = product->first;
    mpz_class row;
    for (; product != products.end() && product->first == first; ++product)
      mpz_addmul(row.get_mpz_t(), product->numerator.get_mpz_t(), point.entries[product->second].get_mpz_t());
    sum += row * point.entries[first];
  }
  return sum;
}

Rational IntegerQuadratic::value(const IntegerMultiple& point) const {
  mpz_class divisor = denominator * point.factor;
  if (!is_linear()) divisor *= point.factor;
  return fraction(scaled_value(point), divisor);
}

}  // namespace motzkin
