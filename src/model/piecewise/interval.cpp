#include "model/piecewise/interval.hpp"

#include "base/algebra/rounding.hpp"

namespace motzkin::piecewise {
namespace {

using End = std::optional<Rational>;

End sum_of_ends(const End& left, const End& right) { return left && right ? End(*left + *right) : std::nullopt; }

Interval hull(const Interval& first, const Interval& second) {
  return {std::min(first.lower, second.lower),
          first.upper && second.upper ? std::max(first.upper, second.upper) : std::nullopt};
}

/// The range times every number from one end of another range on, in the direction in which that end is open.
Interval times_end(const Interval& range, const End& end, int direction) {
  if (end) return *end * range;
  const Interval unbounded{is_nonnegative(range) ? End(0) : End(), is_nonpositive(range) ? End(0) : End()};
  return Rational(direction) * unbounded;
}

Rational root_of(const Rational& number, bool is_rounded_up) {
  constexpr int bits = 101;
  if (Rational root = fraction(sqrt(number.get_num()), sqrt(number.get_den())); root * root == number) return root;
  // The grid does not depend on the denominator, whose digits would double with each norm around a norm.
  const auto length = [](const mpz_class& part) { return static_cast<int>(mpz_sizeinbase(part.get_mpz_t(), 2)); };
  const Rational grid = power_of_two(bits - (length(number.get_num()) - length(number.get_den())) / 2);
  const mpz_class below = sqrt(floor_of(number * grid * grid));
  return Rational(below + (is_rounded_up ? 1 : 0)) / grid;
}

}  // namespace

Interval operator+(const Interval& left, const Interval& right) {
  return {sum_of_ends(left.lower, right.lower), sum_of_ends(left.upper, right.upper)};
}

Interval operator*(const Rational& factor, const Interval& range) {
  if (factor == 0) return exactly(0);
  Interval product = factor > 0 ? range : Interval{range.upper, range.lower};
  if (product.lower) *product.lower *= factor;
  if (product.upper) *product.upper *= factor;
  return product;
}

Interval operator*(const Interval& left, const Interval& right) {
  return hull(times_end(left, right.lower, -1), times_end(left, right.upper, 1));
}

Interval raised(const Interval& range, int exponent) {
  Interval base = range;
  if (exponent % 2 == 0 && !is_nonnegative(range)) {
    base = Rational(-1) * range;
    if (!is_nonpositive(range)) base = {Rational(0), hull(base, range).upper};
  }
  if (base.lower) base.lower = motzkin::raised(*base.lower, exponent);
  if (base.upper) base.upper = motzkin::raised(*base.upper, exponent);
  return base;
}

Interval square_root(const Interval& range) {
  return {root_of(range.lower.value(), false), range.upper ? End(root_of(*range.upper, true)) : End()};
}

Interval enclose(const Monomial& monomial, const Box& ranges) {
  if (monomial.degree() == 1) return ranges[monomial[0]];
  Interval product = exactly(1);
  for (int i = 0; i < monomial.degree(); i += monomial.power_of(monomial[i]))
    product = product * raised(ranges[monomial[i]], monomial.power_of(monomial[i]));
  return product;
}

Interval enclose(const Polynomial& polynomial, const Box& ranges) {
  Interval sum = exactly(0);
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    sum = sum + (monomial.is_one() ? exactly(coefficient) : coefficient * enclose(monomial, ranges));
    if (!sum.lower && !sum.upper) break;
  }
  return sum;
}

}  // namespace motzkin::piecewise
