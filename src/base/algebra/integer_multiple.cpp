#include "base/algebra/integer_multiple.hpp"

namespace motzkin {

IntegerMultiple integer_multiple(const std::vector<Rational>& entries) {
  IntegerMultiple multiple;
  for (const Rational& entry : entries) {
    if (entry.get_den() != 1 && mpz_divisible_p(multiple.factor.get_mpz_t(), entry.get_den_mpz_t()) == 0)
      multiple.factor = lcm(multiple.factor, entry.get_den());
  }
  multiple.entries.resize(entries.size());
  for (std::size_t i = 0; i < entries.size(); ++i) {
    const Rational& entry = entries[i];
    if (sgn(entry) == 0) continue;
    multiple.entries[i] = entry.get_num();
    if (entry.get_den() != multiple.factor) multiple.entries[i] *= multiple.factor / entry.get_den();
  }
  return multiple;
}

mpz_class make_primitive(std::vector<mpz_class>& numbers) {
  mpz_class divisor = 0;
  for (const mpz_class& number : numbers) {
    mpz_gcd(divisor.get_mpz_t(), divisor.get_mpz_t(), number.get_mpz_t());
    if (divisor == 1) return divisor;
  }
  if (divisor == 0) return divisor;
  for (mpz_class& number : numbers) mpz_divexact(number.get_mpz_t(), number.get_mpz_t(), divisor.get_mpz_t());
  return divisor;
}

std::vector<mpz_class> primitive_multiple(const std::vector<Rational>& entries) {
  std::vector<mpz_class> numbers = integer_multiple(entries).entries;
  make_primitive(numbers);
  return numbers;
}

}  // namespace motzkin
