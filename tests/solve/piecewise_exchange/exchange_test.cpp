#include "solve/piecewise_exchange/games.hpp"

namespace motzkin::test {
namespace {

Result solved_game(const std::string& fields) { return solved_on_one_thread(game_from(fields)); }

TEST(Exchange, ALonePlayersMedianIsExact) {
  const Result result =
      solved_game(side("minimizer", group("'x', 'y'", {}, {}), "'constraints': ['abs(x) + abs(y) <= 3']") +
                  "'payoff': 'abs(x - 1) + abs(x - 2) + abs(x - 7) + 2*abs(y - 4)'");
  EXPECT_EQ(result.exact, Rational(11));
  EXPECT_EQ(result.oracle.value().rounds, 1);
}

TEST(Exchange, ALonePlayerMeetsACircleWithoutRationalPoints) {
  expect_optimal(solved_game(side("minimizer", group("'x', 'y'", -2, 2), "'constraints': ['x^2 + y^2 == 3']") +
                             "'payoff': 'max(abs(x), abs(y))'"),
                 std::sqrt(1.5));
}

TEST(Exchange, WholePointsUnderNorms) {
  expect_optimal(solved_game(side("minimizer", group("'x', 'y'", 0, 9, "integer")) +
                             "'payoff': '2*norm(x - 2.4, y - 3.3) + norm(x - 9, y - 3)'"),
                 6 + 2 * std::sqrt(0.45));
}

TEST(Exchange, InfiniteValuesAreProved) {
  for (const std::string& fields :
       {side("minimizer", group("'x', 'y'", 0, {})) + "'payoff': 'abs(x - y) - x'",
        side("minimizer", group("'x', 'y'", 0, {}), plays_pure) + side("maximizer", group("'z'", 0, 1)) +
            "'payoff': 'z*y - x', 'robust_constraints': ['x <= y*(3 + z)']",
        decision + side("maximizer", group("'u'", 0, {})) + "'payoff': 'max(x - u, 3*(u - x))'",
        side("maximizer", group("'u'", {}, {}), "'expectations': ['u == 1']") + "'payoff': 'abs(u)'"})
    EXPECT_EQ(solved_game(fields).status, Status::Unbounded) << fields;
}

TEST(Exchange, ADecisionMayBeUnboundedAgainstTheFirstScenarios) {
  expect_optimal(solved_game(side("minimizer", group("'x'", {}, {}), plays_pure) +
                             side("maximizer", group("'u'", -1, 2)) + "'payoff': 'u^3*(x - 100) + abs(u - 2)/3'"),
                 8.0 / 9);
}

TEST(Exchange, AConflictOfMomentsNamesOnlyItsRows) {
  const Result result = solved_game(
      side("maximizer", group("'d', 'k'", 0, 10), "'expectations': ['d == 3', 'k == 2', 'd^4 <= 80', 'k^2 <= 7']") +
      "'payoff': 'abs(d - 1)'");
  EXPECT_EQ(result.status, Status::Infeasible);
  EXPECT_EQ(result.conflict, (std::vector<std::string>{"d == 3", "d^4 <= 80"}));
}

TEST(Exchange, NoDecisionMeetsTheRobustConstraint) {
  EXPECT_EQ(solved_game(decision + nature() + "'payoff': 'x', 'robust_constraints': ['x >= u*v/3']").status,
            Status::Infeasible);
}

TEST(Exchange, AFourthMomentOnTheWholeLine) {
  // Jensen's inequality is tight at -2 and 2.
  expect_optimal(solved_game(side("maximizer", group("'u'", {}, {}), "'expectations': ['u == 0', 'u^4 <= 16']") +
                             "'payoff': 'max(u, 0)'"),
                 1);
}

TEST(Exchange, ANewsvendorAgainstWholeDemand) {
  const Result result =
      solved_game(side("minimizer", group("'q'", 0, {}), plays_pure) +
                  side("maximizer", group("'d'", 0, 40, "integer"), "'expectations': ['d == 10', 'd^2 == 109']") +
                  "'payoff': 'q - 3*min(q, d)'");
  expect_optimal(result, -221.0 / 14);
  EXPECT_EQ(result.strategies.maximizer.value().prices.size(), 2);
}

TEST(Exchange, ABudgetOfAbsoluteValuesTakesOneProgram) {
  const Result result = solved_game(
      side("minimizer", group("'a', 'b', 'c'", 0, 1, "integer"), plays_pure + ", 'constraints': ['a + b + c == 2']") +
      side("maximizer", group("'u', 'v', 'w'", -1, 1), "'constraints': ['abs(u) + abs(v) + abs(w) <= 1.5']") +
      "'payoff': '(1 + 6*u)*a + (2 - 2*v)*b + (3 + w)*c'");
  EXPECT_EQ(result.exact, fraction(15, 2));
  EXPECT_EQ(result.oracle.value().points.minimizer, 1);
  EXPECT_FALSE(result.branching.value().gain);
}

TEST(Exchange, WholeNatureIsNotTakenForItsRelaxation) {
  EXPECT_EQ(solved_game(decision +
                        side("maximizer", group("'u', 'v'", 0, 1, "integer"), "'constraints': ['2*u + 2*v <= 3']") +
                        "'payoff': 'x', 'robust_constraints': ['x >= u + v']")
                .exact,
            Rational(1));
}

TEST(Exchange, AMarginMakesAPointFeasibleOnACurvedSet) {
  expect_optimal(solved_game(decision + side("maximizer", group("'u'", 0, 2)) +
                             "'payoff': 'x', 'robust_constraints': ['x >= 2*u - u^3']"),
                 4 * std::sqrt(6.0) / 9);
}

TEST(Exchange, ManyKinksUnderABudget) {
  std::vector<std::string> names;
  std::vector<std::string> kinks;
  std::vector<std::string> sizes;
  for (int i = 1; i <= 24; ++i) {
    names.push_back(fmt::format("'z{}'", i));
    kinks.push_back(fmt::format("max({0}*z{0} - 1, -z{0}, 0)", i));
    sizes.push_back(fmt::format("abs(z{})", i));
  }
  const std::string budget = fmt::format("'constraints': ['{} <= 2']", fmt::join(sizes, " + "));
  EXPECT_EQ(solved_game(side("maximizer", group(fmt::format("{}", fmt::join(names, ", ")), -1, 1), budget) +
                        fmt::format("'payoff': '{}'", fmt::join(kinks, " + ")))
                .exact,
            Rational(45));
}

TEST(Exchange, BothMixOnTheSquare) {
  const Result result = solved_game(side("maximizer", group("'x'", 0, 1)) + side("minimizer", group("'y'", 0, 1)) +
                                    "'payoff': 'max(x*(1 - 2*y), y*(1 - 2*x))'");
  EXPECT_NEAR(result.value.value(), 1.0 / 3, 1e-8);
}

TEST(Exchange, BothMixUnderExpectations) {
  expect_optimal(
      solved_game(side("maximizer", group("'x'", 0, 4), "'expectations': ['x == 1']") +
                  side("minimizer", group("'y'", 0, 4), "'expectations': ['y^2 >= 6']") + "'payoff': 'abs(x - y)'"),
      1.75);
}

TEST(Exchange, ASymmetricBlottoWithRampsIsFair) {
  expect_optimal(
      solved_game(side("maximizer", group("'a', 'b', 'c'", 0, {}), "'constraints': ['a + b + c == 1']") +
                  side("minimizer", group("'x', 'y', 'z'", 0, {}), "'constraints': ['x + y + z == 1']") +
                  "'payoff': 'max(-1, min(1, 4*(a - x))) + max(-1, min(1, 4*(b - y))) + max(-1, min(1, 4*(c - z)))'"),
      0);
}

TEST(Exchange, ATableThatIsTooLargeIsAKink) {
  const Result result = solved_game(side("minimizer", group("'x', 'y'", 0, 200, "integer"), plays_pure) +
                                    side("maximizer", group("'u', 'v'", 0, 100, "integer")) +
                                    "'payoff': 'abs(x + y - u - v) + x/100 + y/50'");
  EXPECT_EQ(result.exact, Rational(101));
  EXPECT_TRUE(result.certificate.piecewise);
}

TEST(Exchange, TheHierarchySolvesTheParts) {
  expect_optimal(
      solved(game_from(side("minimizer", group("'x', 'y'", -2, 2)) + "'payoff': 'max(x^2 + y^2, 2 - x - y)'")),
      3 - std::sqrt(5.0));
}

}  // namespace
}  // namespace motzkin::test
