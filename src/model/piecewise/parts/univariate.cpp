#include "model/piecewise/parts/univariate.hpp"

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"

namespace motzkin::piecewise {
namespace {

/// The coefficients about another origin, by Horner's rule.
std::vector<Rational> shifted(std::vector<Rational> coefficients, const Rational& origin) {
  for (int first = 0; first + 1 < count(coefficients); ++first) {
    for (int k = count(coefficients) - 2; k >= first; --k) coefficients[k] += origin * coefficients[k + 1];
  }
  return coefficients;
}

/// Within a radius of the origin. The higher terms are taken out of the curvature.
Rational least_within(const std::vector<Rational>& coefficients, const Rational& radius) {
  Rational loss;
  for (int k = count(coefficients) - 1; k > 2; --k) loss = (loss + abs(coefficients[k])) * radius;
  const Rational curvature = coefficients[2] - loss;
  const Rational slope = abs(coefficients[1]);
  if (slope < 2 * curvature * radius) return coefficients[0] - slope * slope / (4 * curvature);
  return coefficients[0] + (curvature * radius - slope) * radius;
}

/// A power of two beyond which the derivative has no root, by Fujiwara's bound.
Rational last_turn(const std::vector<Rational>& coefficients) {
  const int degree = count(coefficients) - 1;
  Rational reach = 1;
  for (int k = 1; k < degree; ++k) {
    const Rational ratio = abs(coefficients[k] / coefficients[degree]);
    const long bits = static_cast<long>(mpz_sizeinbase(ceiling_of(ratio).get_mpz_t(), 2));
    reach = std::max(reach, power_of_two(static_cast<int>(bits / (degree - k)) + 2));
  }
  return reach;
}

}  // namespace

/// Bisection, of the part with the lowest bound first.
Evident least_of_univariate(const Polynomial& polynomial, const Interval& range) {
  constexpr int bits = 40;
  constexpr int most_splits = 400;
  const int degree = polynomial.degree();
  std::vector<Rational> coefficients(std::max(degree, 2) + 1);
  for (const auto& [monomial, coefficient] : polynomial.terms()) coefficients[monomial.degree()] = coefficient;
  const int trend = sgn(coefficients[degree]);
  if ((!range.upper && trend < 0) || (!range.lower && trend * (degree % 2 == 0 ? 1 : -1) < 0)) return {.is_all = true};
  const Rational reach = last_turn(coefficients);
  const Rational lower = range.lower.value_or(std::min<Rational>(-reach, range.upper.value_or(0)));
  const Rational upper = range.upper.value_or(std::max(reach, lower));

  Rational best = shifted(coefficients, lower)[0];
  Rational place = lower;
  std::multimap<Rational, std::pair<Rational, Rational>> open;  // by bound: the middle and the radius
  const auto add = [&](const Rational& middle, const Rational& radius) {
    const std::vector<Rational> local = shifted(coefficients, middle);
    if (local[0] < best) {
      best = local[0];
      place = middle;
    }
    open.emplace(least_within(local, radius), std::pair(middle, radius));
  };
  add(upper, 0);
  add((lower + upper) / 2, (upper - lower) / 2);
  const auto is_close = [&] {
    return best - open.begin()->first <= power_of_two(-bits) * std::max<Rational>(1, abs(best));
  };
  for (int splits = 0; splits < most_splits && !is_close(); ++splits) {
    const auto [middle, radius] = open.extract(open.begin()).mapped();
    add(middle - radius / 2, radius / 2);
    add(middle + radius / 2, radius / 2);
  }
  if (!is_close()) return {.least = open.begin()->first};
  const Rational grid = power_of_two(bits + 8);
  const bool is_exact = open.begin()->first == best;
  return {.least = is_exact ? best : Rational(floor_of(open.begin()->first * grid) / grid),
          .is_all = true,
          .point = Point{place}};
}

}  // namespace motzkin::piecewise
