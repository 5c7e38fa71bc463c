#include <array>

#include "model/piecewise/parts/univariate.hpp"
#include "solve/piecewise_exchange/games.hpp"
#include "support/dice.hpp"

// Each payoff is piecewise linear in a real x, with breakpoints at halves, so a grid holds a best reply.
namespace motzkin::test {
namespace {

/// A sum of weight * max(0, x - (a u + b v + c) / 2), and of terms in each pair of x, u and v.
struct RandomPayoff {
  explicit RandomPayoff(Dice& dice) {
    for (std::array<int, 4>& kink : kinks) {
      for (int& number : kink) number = dice.between(-3, 3);
    }
    for (int& number : products) number = dice.between(-2, 2);
  }

  std::string text() const {
    std::string sum = fmt::format("({})*x*u + ({})*x*v + ({})*u*v", products[0], products[1], products[2]);
    for (const auto& [weight, a, b, c] : kinks)
      sum += fmt::format(" + ({})*max(0, x - (({})*u + ({})*v + ({}))/2)", weight, a, b, c);
    return sum;
  }

  double operator()(double x, int u, int v) const {
    double sum = products[0] * x * u + products[1] * x * v + products[2] * u * v;
    for (const auto& [weight, a, b, c] : kinks) sum += weight * std::max(0.0, x - (a * u + b * v + c) / 2.0);
    return sum;
  }

  std::array<std::array<int, 4>, 3> kinks{};
  std::array<int, 3> products{};
};

const std::string whole_nature = group("'u', 'v'", 0, 2, "integer");

class RandomPiecewiseGames : public testing::TestWithParam<unsigned> {};

TEST_P(RandomPiecewiseGames, ALonePlayerAgreesWithAGrid) {
  Dice dice(GetParam());
  const RandomPayoff payoff(dice);
  double least = HUGE_VAL;
  for (int k = 0; k < 9 * 9; ++k) {
    const int halves = k / 9 - 4;
    if (k % 3 + k / 3 % 3 <= 3) least = std::min(least, payoff(halves / 2.0, k % 3, k / 3 % 3));
  }
  expect_optimal(solved_on_one_thread(game_from(
                     side("minimizer", group("'x'", -2, 2) + ", " + whole_nature, "'constraints': ['u + v <= 3']") +
                     "'payoff': '" + payoff.text() + "'")),
                 least);
}

TEST_P(RandomPiecewiseGames, ARobustDecisionAgreesWithEnumeration) {
  Dice dice(100 + GetParam());
  const RandomPayoff payoff(dice);
  const RandomPayoff limit(dice);
  double least = HUGE_VAL;
  for (int x = -2; x <= 2; ++x) {
    double worst = -HUGE_VAL;
    for (int k = 0; k < 9; ++k)
      worst = std::max(worst, limit(x, k % 3, k / 3) > 6 ? HUGE_VAL : payoff(x, k % 3, k / 3));
    least = std::min(least, worst);
  }
  const Result result = solved_on_one_thread(
      game_from(side("minimizer", group("'x'", -2, 2, "integer"), plays_pure) + side("maximizer", whole_nature) +
                fmt::format("'payoff': '{}', 'robust_constraints': ['{} <= 6']", payoff.text(), limit.text())));
  if (std::isfinite(least)) return expect_optimal(result, least);
  EXPECT_EQ(result.status, Status::Infeasible);
}

TEST_P(RandomPiecewiseGames, MixedPlayAgreesWithTheFiniteGameOnAGrid) {
  Dice dice(200 + GetParam());
  const RandomPayoff payoff(dice);
  const std::string nature = side("maximizer", whole_nature, "'expectations': ['u + v == 1.5', 'u*v >= 0.25']");
  std::string on_grid = payoff.text();
  for (std::size_t at = 0; (at = on_grid.find_first_of("*,", at)) != std::string::npos; ++at) {
    if (const std::size_t name = on_grid.find_first_not_of(' ', at + 1); on_grid[name] == 'x')
      on_grid.replace(name, 1, "(k/2)");
  }
  const Result finite = solved_on_one_thread(
      game_from(side("minimizer", group("'k'", -4, 4, "integer")) + nature + "'payoff': '" + on_grid + "'"));
  expect_optimal(solved_on_one_thread(
                     game_from(side("minimizer", group("'x'", -2, 2)) + nature + "'payoff': '" + payoff.text() + "'")),
                 finite.value.value());
}

TEST_P(RandomPiecewiseGames, AUnivariateMinimumAgreesWithAFineGrid) {
  Dice dice(300 + GetParam());
  const int degree = dice.between(3, 6);
  Polynomial polynomial(Monomial(std::vector<Symbol>(degree, 0)), 1);
  for (int k = 0; k < degree; ++k) polynomial.add(Monomial(std::vector<Symbol>(k, 0)), dice.rational());
  const Interval range{degree % 2 == 0 ? std::nullopt : std::optional<Rational>(-3), std::nullopt};
  const piecewise::Evident evident = piecewise::least_of_univariate(polynomial, range);
  const Rational attained = polynomial.evaluate(evident.point.value());
  EXPECT_NEAR(to_double(attained - evident.least.value()), 0, 1e-11 * (1 + std::abs(to_double(attained))));
  for (int k = range.lower ? -300 : -1200; k <= 1200; ++k)
    ASSERT_GE(polynomial.evaluate({fraction(k, 100)}), evident.least);
  EXPECT_FALSE(piecewise::least_of_univariate(-polynomial, range).least);
}

INSTANTIATE_TEST_SUITE_P(Seeds, RandomPiecewiseGames, testing::Range(0U, 10U));

}  // namespace
}  // namespace motzkin::test
