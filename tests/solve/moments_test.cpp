#include <fmt/core.h>

#include "solve/solved.hpp"

namespace motzkin::test {
namespace {

/// A game of one player, whose real variables have the given bounds.
Model alone(const char* role, const std::string& payoff, const std::string& variables, const std::string& rest) {
  return model_of(fmt::format(R"("kind": "game", "payoff": "{}", "{}": {{"variables": [{{"type": "real", {}}}], {}}})",
                              payoff, role, variables, rest));
}

class MomentSequence : public testing::TestWithParam<Method> {
 protected:
  static Options options() { return {.method = GetParam(), .threads = 1}; }
};

TEST_P(MomentSequence, APriceIsTheSlopeOfTheValue) {
  // On [0, 1] the greatest third moment is m2 - (m1 - m2)^2 / (1 - m1).
  const Result result = solved(alone("maximizer", "u^3", R"("names": ["u"], "upper": 1)",
                                     R"("expectations": ["u == 1/2", "u^2 <= 3/8", "u^2 >= 1/10"])"),
                               options());
  expect_optimal(result, 11.0 / 32);
  const std::vector<Price>& prices = result.strategies.maximizer.value().prices;
  ASSERT_EQ(prices.size(), 3);
  EXPECT_EQ(prices[1].row, "u^2 <= 3/8");
  EXPECT_NEAR(prices[0].price, -9.0 / 16, 1e-2);
  EXPECT_NEAR(prices[1].price, 1.5, 1e-2);
  EXPECT_NEAR(prices[2].price, 0, 1e-5);
}

TEST_P(MomentSequence, MassAtInfinityIsListedAsADirection) {
  const Result result =
      solved(alone("minimizer", "u^3", R"("names": ["u"])", R"("expectations": ["u == 1", "u^4 == 5"])"), options());
  expect_optimal(result, 1);
  const Strategy& worst = result.strategies.minimizer.value();
  ASSERT_EQ(worst.directions.size(), 1);
  EXPECT_NEAR(worst.directions[0].weight, 4, 1e-2);
  EXPECT_EQ(worst.directions[0].point, std::vector{1.0});
  EXPECT_EQ(worst.direction_degree, 4);
  EXPECT_NE(to_text(result).find("mass at infinity"), std::string::npos);
}

TEST_P(MomentSequence, AVariableOfLowerDegreeMayRunOff) {
  const Result result =
      solved(alone("minimizer", "x^2 + y", R"("names": ["x", "y"])", R"("constraints": ["x + y >= 1"])"), options());
  expect_optimal(result, 0.75);
  EXPECT_TRUE(result.strategies.minimizer.value().directions.empty());
}

TEST_P(MomentSequence, ABinaryBesideSeveralUnboundedReals) {
  // With a probability of 1/2, an event has a covariance of at most half the standard deviation with each of them.
  const Model model = model_of(R"json("kind": "game", "payoff": "b*(u + 2*v + 3*w) + u*v", "maximizer": {
    "variables": [{"names": ["b"], "type": "binary"}, {"names": ["u", "v", "w"], "type": "real"}],
    "expectations": ["b == 1/2", "u == 2", "v == 3", "w == 4", "u^2 == 5", "v^2 <= 13", "w^2 == 17"]})json");
  expect_optimal(solved(model, options()), 1.5 + 2 * 2.5 + 3 * 2.5 + 8);
}

TEST(PiecewiseLinear, TheExpectedLargestOfSeveralUnboundedReals) {
  // Of n variables with the mean m and the deviation s, it is at most m + s sqrt(n - 1) (Hartley, David and Gumbel).
  constexpr int n = 5;
  Player nature{.variables = {{}, {.type = VariableType::Binary}}};
  Game game;
  Expression chosen = 0;
  for (int i = 0; i < n; ++i) {
    const Expression u = named(nature.variables[0].names.emplace_back(fmt::format("u{}", i)));
    const Expression pick = named(nature.variables[1].names.emplace_back(fmt::format("pick{}", i)));
    nature.expectations.emplace_back(fmt::format("u{} == 3", i));
    nature.expectations.emplace_back(fmt::format("u{}^2 == 10", i));
    game.payoff.push_back(pick * u);
    chosen += pick;
  }
  nature.constraints = {chosen == 1};
  game.players.maximizer = nature;
  expect_optimal(solved(game, {.method = Method::Oracle, .threads = 1}), 5);
}

TEST(PiecewiseLinear, AKnownCovarianceOnTheOrthant) {
  // A large box, which needs no homogenising, has nearly the same value.
  const auto game_on = [](const std::string& upper) {
    return model_of(fmt::format(R"json("kind": "game", "maximizer": {{
      "variables": [{{"names": ["a", "b", "c", "d"], "type": "real", "upper": {}}},
                    {{"names": ["p", "q", "r"], "type": "binary"}}],
      "constraints": ["p + q + r == 1"],
      "expectations": ["a == 1/2", "b == 1/2", "c == 1/2", "d == 1/2", "a^2 == 1/3", "b^2 == 1/3", "c^2 == 1/3",
                       "d^2 == 1/3", "a*b == 1/4", "a*c == 1/4", "a*d == 1/4", "b*c == 1/4", "b*d == 1/4", "c*d == 1/4"]}},
      "payoff": "p*(3*a - b + 2*d) + q*(4*b - c + d) + r*(c - 5*a - d)")json",
                                upper));
  };
  const Result boxed = solved(game_on("20"), {.threads = 1});
  const Result open = solved(game_on(R"("inf")"), {.method = Method::Oracle, .threads = 1});
  ASSERT_EQ(open.status, Status::Optimal) << open.message;
  EXPECT_NEAR(open.value.value(), boxed.value.value(), 1e-4);
}

TEST_P(MomentSequence, GrowthWithoutLimit) {
  EXPECT_EQ(solved(alone("maximizer", "u^2", R"("names": ["u"])", R"("expectations": ["u == 1"])"), options()).status,
            Status::Unbounded);
  EXPECT_EQ(solved(alone("minimizer", "x^2 - y", R"("names": ["x", "y"], "lower": "-inf")", R"("constraints": [])"),
                   options())
                .status,
            Status::Unbounded);
}

TEST_P(MomentSequence, APointAtInfinityThatNothingApproachesProvesNothing) {
  // The closure of this set holds the direction (0, 1), although the set itself has y <= 0.
  Options limited = options();
  limited.max_order = 2;
  const Result result = solved(
      alone("maximizer", "y", R"("names": ["x", "y"], "lower": "-inf")", R"("constraints": ["y*(1 + x^2) <= 0"])"),
      limited);
  EXPECT_NE(result.status, Status::Unbounded);
  EXPECT_LE(result.lower.value_or(0), 0);
}

TEST_P(MomentSequence, OnlyTheRowsInConflictAreNamed) {
  const Result result =
      solved(alone("minimizer", "u^4", R"("names": ["u", "v", "w"], "lower": "-inf")",
                   R"("expectations": ["u == 1", "v == 2", "w == 0", "w^2 == 1", "v^2 <= 3", "u^2 == 4"])"),
             options());
  EXPECT_EQ(result.status, Status::Infeasible);
  EXPECT_EQ(result.conflict, (std::vector<std::string>{"v == 2", "v^2 <= 3"}));
}

TEST_P(MomentSequence, RowsThatActWithoutAPriceAreInTheConflict) {
  const Result lifted =
      solved(model_of(R"json("kind": "cop-cp", "variables": [{"names": ["a", "b", "c"], "type": "binary"}],
    "maximize": "a", "constraints": ["a + b <= 1", "a >= 1", "b + c >= 1", "b >= 1"])json"),
             options());
  EXPECT_EQ(lifted.conflict, (std::vector<std::string>{"a + b <= 1", "a >= 1", "b >= 1"}));
  const Result capped =
      solved(model_of(R"json("kind": "cop-cp", "variables": [{"names": ["X"], "type": "cp", "size": 2}],
    "maximize": "X[1,1]", "constraints": ["trace(X) <= 1", "X[1,2] >= 5"])json"),
             options());
  EXPECT_EQ(capped.conflict.size(), 2);
}

TEST_P(MomentSequence, ASmallPriceBesideAHugeOne) {
  const Result result = solved(alone("minimizer", "u + 1e9*w", R"("names": ["u", "w"], "upper": 1)",
                                     R"("expectations": ["u >= 1/2", "w >= 1e-10"])"),
                               options());
  ASSERT_EQ(result.status, Status::Optimal);
  EXPECT_NEAR(result.strategies.minimizer.value().prices.at(0).price, 1, 1e-3);
}

TEST_P(MomentSequence, NoScaleHidesTheMissOfAnEquality) {
  Options limited = options();
  limited.max_order = 2;
  const auto upper = [&](const char* payoff, const char* variables, const char* constraints) {
    return solved(alone("minimizer", payoff, variables, constraints), limited).upper.value_or(HUGE_VAL);
  };
  EXPECT_EQ(upper("x", R"("names": ["x", "y"])", R"("constraints": ["x*y == -1"])"), HUGE_VAL);
  EXPECT_GT(upper("z", R"("names": ["x", "y", "z"])", R"("constraints": ["x*y == 3", "x*y <= z"])"), 3 - 1e-8);
  EXPECT_GT(upper("x + y", R"("names": ["x", "y"], "upper": 1e5)", R"("constraints": ["x*y == 1"])"), 2 - 1e-8);
}

TEST_P(MomentSequence, FreeVariablesOnAPolytopeOrAnEllipse) {
  const std::string free = R"("names": ["x", "y"], "lower": "-inf")";
  expect_optimal(
      solved(alone("maximizer", "x*y", free, R"("constraints": ["x + y <= 2", "x - y <= 1", "y - 2*x <= 3"])"),
             options()),
      20);
  expect_optimal(
      solved(alone("maximizer", "x + y", free, R"("constraints": ["(x - 5)^2 + (x - 5)*y + y^2 <= 3"])"), options()),
      7);
}

/// A model in which x, u and the payoff are each multiplied by a power of ten.
Model in_units(const std::string& pattern, int x, int u, int payoff) {
  const auto power = [](int exponent) { return fmt::format("1e{}", exponent); };
  return model_of(fmt::format(fmt::runtime(pattern), fmt::arg("x", fmt::format("(x/{})", power(x))),
                              fmt::arg("u", fmt::format("(u/{})", power(u))), fmt::arg("X", power(x)),
                              fmt::arg("U", power(u)), fmt::arg("P", power(payoff))));
}

TEST_P(MomentSequence, UnitsDoNotMatter) {
  const std::vector<std::string> patterns = {
      R"json("kind": "game", "payoff": "{P}*(5*(b*{x} + (1 - b)*{u}) - 2*{x})",
        "maximizer": {{"variables": [{{"names": ["x"], "type": "real"}}], "constraints": ["{x} <= 9"], "play": "pure"}},
        "minimizer": {{"variables": [{{"names": ["u"], "type": "real"}}, {{"names": ["b"], "type": "binary"}}], "expectations": ["{u} == 3", "{u}^2 == 10"]}})json",
      R"json("kind": "game", "payoff": "{P}*({x}^2*{u} - 2*{x}*{u}^2 + {u}^3 - {x}^3/2 + {x}/3 - {u}/4)",
        "maximizer": {{"variables": [{{"names": ["x"], "type": "real", "upper": "{X}"}}]}},
        "minimizer": {{"variables": [{{"names": ["u"], "type": "real", "upper": "{U}"}}]}})json",
      R"json("kind": "game", "payoff": "{P}*({x}^4 - 3*{x}^2 + {x} + {u}^4 - {x}*{u})",
        "minimizer": {{"variables": [{{"names": ["x", "u"], "type": "real", "lower": "-inf"}}]}})json"};
  const auto mean_of_x = [](const Result& result) {
    const Strategy& strategy =
        result.strategies.maximizer ? *result.strategies.maximizer : result.strategies.minimizer.value();
    double mean = 0;
    for (const Atom& atom : strategy.atoms) mean += atom.weight * atom.point[0];
    return mean;
  };
  for (const std::string& pattern : patterns) {
    const Result plain = solved(in_units(pattern, 0, 0, 0), options());
    for (int step = 0; step < 15; ++step) {
      const int x = step - 6;
      const int u = (7 * step + 3) % 15 - 6;
      const int payoff = (4 * step + 14) % 15 - 6;
      SCOPED_TRACE(fmt::format("exponents {}, {}, {} in {}", x, u, payoff, pattern));
      const Result scaled = solved(in_units(pattern, x, u, payoff), options());
      ASSERT_EQ(scaled.status, Status::Optimal) << scaled.message;
      EXPECT_NEAR(scaled.value.value() / std::pow(10, payoff), plain.value.value(), 2e-5);
      EXPECT_NEAR(mean_of_x(scaled) / std::pow(10, x), mean_of_x(plain), 1e-2);
    }
  }
}

TEST_P(MomentSequence, TheNewsvendorAgreesWithScarf) {
  const double margin = 10 - 4;
  const double cost = 4;
  const Model newsvendor = model_of(R"json("kind": "game",
    "maximizer": {"variables": [{"names": ["order"], "type": "real", "upper": 300}], "play": "pure"},
    "minimizer": {"variables": [{"names": ["demand"], "type": "real"}, {"names": ["sold_out"], "type": "binary"}],
                  "expectations": ["demand == 100", "demand^2 == 100^2 + 30^2"]},
    "payoff": "10*(sold_out*order + (1 - sold_out)*demand) - 4*order")json");
  const Result result = solved(newsvendor, options());
  expect_optimal(result, margin * 100 - 30 * std::sqrt(margin * cost));
  EXPECT_NEAR(result.strategies.maximizer.value().atoms.at(0).point[0],
              100 + 15 * (std::sqrt(margin / cost) - std::sqrt(cost / margin)), 0.1);
}

INSTANTIATE_TEST_SUITE_P(Methods, MomentSequence, testing::Values(Method::Hierarchy, Method::Oracle, Method::Auto));

}  // namespace
}  // namespace motzkin::test
