#include <fmt/format.h>

#include "model/piecewise_language/games.hpp"

namespace motzkin::test {
namespace {

Result solved_by_cells(const std::string& fields) { return solved(game_from(fields), {.threads = 1}); }

/// Of `pattern` for each number below `terms`, which stands for {0}.
std::string joined(const std::string& pattern, int terms, const std::string& separator = ", ") {
  std::string text;
  for (int i = 0; i < terms; ++i) text += (i == 0 ? "" : separator) + fmt::format(fmt::runtime(pattern), i);
  return text;
}

std::string reals(const std::string& letter, int size, const std::string& more = "") {
  return "'variables': [{'names': [" + joined("'" + letter + "{0}'", size) + "], 'type': 'real'" + more + "}]";
}

const std::string unbounded = ", 'lower': '-inf'";

TEST(Cells, GiveScarfsRuleInAnyUnitsAndWhetherOrNotTheVendorMayMix) {
  for (const auto& [unit, play] : {std::pair(1.0, "pure"), std::pair(1e6, "pure"), std::pair(1.0, "mixed")}) {
    const Result result = solved_by_cells(fmt::format(
        "'maximizer': {{{}, 'play': '{}'}}, 'minimizer': {{{}, 'moments': {{'mean': [{}], 'covariance': [[{}]]}}}},"
        "'payoff': '10*min(x0, d0) - 4*x0'",
        reals("x", 1), play, reals("d", 1), 100 * unit, 900 * unit * unit));
    expect_optimal(result, unit * (600 - 30 * std::sqrt(24.0)));
    const std::vector<Price>& prices = result.strategies.minimizer.value().prices;
    ASSERT_EQ(prices.size(), 2);
    EXPECT_NEAR(prices[0].price, 6, 1e-3);
    EXPECT_NEAR(prices[1].price * unit, -std::sqrt(24.0) / 60, 1e-4);
  }
}

TEST(Cells, DoNotExpandASumOfFiftyKinks) {
  const Result result = solved_by_cells("'maximizer': {" + reals("u", 50, unbounded) + ", 'expectations': [" +
                                        joined("'u{0} == 0', 'u{0}^2 == ({0} + 1)^2'", 50) + "]}, 'payoff': [" +
                                        joined("'max(0, u{0})'", 50) + "]");
  expect_optimal(result, 50 * 51 / 4.0);
}

TEST(Cells, GiveTheWorstConditionalValueAtRiskInClosedForm) {
  // The loss u0 + u1 has the mean 3 and the variance 9. Its mean may rise by sqrt(g) deviations, out of that variance.
  for (const auto& [bound, value] :
       {std::pair("'covariance': [[4, 1], [1, 3]]", 3 + 3 * 2.0),
        std::pair("'covariance_at_most': [[4, 1], [1, 3]]", 3 + 3 * 2.0),
        std::pair("'covariance_at_most': [[4, 1], [1, 3]], 'mean_within': 0.04", 3 + 3 * (0.2 + 2 * std::sqrt(0.96))),
        std::pair("'covariance': [[9, 0], [0, 0]]", 3 + 3 * 2.0),
        std::pair("'covariance': [[1, 2], [2, 4]]", 3 + 3 * 2.0)}) {
    SCOPED_TRACE(bound);
    expect_optimal(solved_by_cells("'minimizer': {" + reals("t", 1, unbounded) + ", 'play': 'pure'}, 'maximizer': {" +
                                   reals("u", 2, unbounded) + ", 'moments': {'mean': [1, 2], " + bound +
                                   "}}, 'payoff': 't0 + 5*max(0, u0 + u1 - t0)'"),
                   value);
  }
}

TEST(Cells, AreNotMisledByAWideRange) {
  expect_optimal(solved_by_cells("'minimizer': {" + reals("t", 1, ", 'lower': -1e5, 'upper': 1e5") +
                                 ", 'play': 'pure'}, 'maximizer': {" + reals("u", 3, unbounded) +
                                 ", 'moments': {'mean': [1, 2, 0], 'covariance': [[4, 1, 0], [1, 2, 0], [0, 0, 1]]}}, "
                                 "'payoff': 't0 + 5*max(0, u0 + u1 + u2 - t0)'"),
                 3 + 3 * 2.0);
}

TEST(Cells, PriceARadiusByTheDualNorm) {
  for (const auto& [norm, dual] : {std::pair("1", 4.0), std::pair("2", 5.0), std::pair("'inf'", 7.0)}) {
    for (const int order : {1, 2}) {
      SCOPED_TRACE(fmt::format("{} {}", norm, order));
      const Result result =
          solved_by_cells(fmt::format("'maximizer': {{{}, 'wasserstein': {{'samples': [[1, 0], [0, 2], [3, 3]], "
                                      "'radius': 0.5, 'norm': {}, 'order': {}}}}},"
                                      "'payoff': 'abs(3*u0 + 4*u1)'",
                                      reals("u", 2, unbounded), norm, order));
      expect_optimal(result, 32.0 / 3 + dual / 2);
      EXPECT_NEAR(result.strategies.maximizer.value().prices.at(0).price, dual, 1e-3);
      EXPECT_TRUE(result.strategies.maximizer.value().atoms.at(0).sample);
    }
  }
}

TEST(Cells, ApproachAWorstCaseThatIsNotAttained) {
  expect_optimal(solved_by_cells("'maximizer': {" + reals("u", 1) +
                                 ", 'wasserstein': {'samples': [[1], [2]], 'radius': 3}}, 'payoff': 'max(0, u0 - 10)'"),
                 3);
  expect_optimal(solved_by_cells("'minimizer': {" + reals("u", 1) +
                                 ", 'expectations': ['u0^2 == 1']}, 'payoff': 'abs(u0 + 1) + min(u0, 2)'"),
                 1);
}

TEST(Cells, AgreeOnAnAssignmentAsARecourseItsDualAndAKink) {
  const std::string weights = "'maximizer': {" + reals("u", 4) + ", 'expectations': [" +
                              joined("'u{0} == 10 + {0}^2', '(u{0} - 10 - {0}^2)^2 == 4 + {0}'", 4) + "]}, ";
  const Result kink = solved_by_cells(weights + "'payoff': 'max(u0 + u3, u1 + u2)'");
  ASSERT_EQ(kink.status, Status::Optimal);
  for (const std::string& recourse :
       {reals("y", 4) +
            ", 'constraints': ['y0 + y1 == 1', 'y2 + y3 == 1', 'y0 + y2 == 1', 'y1 + y3 == 1'], 'maximize': '" +
            joined("u{0}*y{0}", 4, " + ") + "'",
        reals("y", 4, unbounded) + ", 'constraints': ['y0 + y2 >= u0', 'y0 + y3 >= u1', 'y1 + y2 >= u2', 'y1 + y3 >= "
                                   "u3'], 'minimize': 'y0 + y1 + y2 + y3'",
        reals("y", 2) + ", 'constraints': ['2*y0 + 3*y1 == 6'], 'maximize': '(u0 + u3)*y0/3 + (u1 + u2)*y1/2'"}) {
    const Result result = solved_by_cells(fmt::format("{}'recourse': {{{}}}", weights, recourse));
    ASSERT_EQ(result.status, Status::Optimal) << recourse;
    EXPECT_NEAR(result.value.value(), kink.value.value(), 1e-4);
    EXPECT_FALSE(result.strategies.maximizer.value().atoms.at(0).response.empty());
  }
}

TEST(Cells, GenerateThePathsOfALargeDiagram) {
  // Uncorrelated variables on the line: the mean of the sum of their magnitudes is at most the sum of their deviations.
  constexpr int size = 10;
  std::string covariance;
  for (int i = 0; i < size; ++i)
    covariance += (i == 0 ? "[" : ", [") + joined("0", i) + (i == 0 ? "1" : ", 1") + (i + 1 < size ? ", " : "") +
                  joined("0", size - i - 1) + "]";
  const Model model =
      game_from("'maximizer': {" + reals("u", size, unbounded) + ", 'moments': {'mean': [" + joined("0", size) +
                "], 'covariance_at_most': [" + covariance + "]}}, 'payoff': [" + joined("'abs(u{0})'", size) + "]");
  expect_optimal(solved(model, {.threads = 1}), size);
}

TEST(Cells, MeetAnEllipsoidalConstraintWithFreeVariables) {
  expect_optimal(solved_by_cells("'maximizer': {" + reals("x", 3, unbounded) + ", 'play': 'pure'}, 'minimizer': {" +
                                 reals("z", 3, unbounded) +
                                 ", 'constraints': ['norm(z0, z1, z2) <= 2']}, 'robust_constraints': ['z0*x0 + z1*x1 + "
                                 "z2*x2 <= 1'], 'payoff': 'x0 - 3*x1 + x2'"),
                 std::sqrt(11.0) / 2);
}

TEST(Cells, MinimiseASumOfNormsOverFreeVariables) {
  // Fermat's point of a right isosceles triangle.
  expect_optimal(solved_by_cells("'minimizer': {" + reals("x", 2, unbounded) +
                                 "}, 'payoff': ['norm(x0, x1)', 'norm(x0 - 1, x1)', 'norm(x0, x1 - 1)']"),
                 std::sqrt(2 + std::sqrt(3.0)));
}

TEST(Cells, ChooseAWholeOrder) {
  const auto profit = [](double order) {
    return 10 * (100 - (std::hypot(30, order - 100) - (order - 100)) / 2) - 4 * order;
  };
  expect_optimal(
      solved_by_cells(
          "'maximizer': {'variables': [{'names': ['lots'], 'type': 'integer', 'upper': 9}], 'play': 'pure'}, "
          "'minimizer': {" +
          reals("d", 1) +
          ", 'expectations': ['d0 == 100', '(d0 - 100)^2 == 900']}, 'payoff': '10*min(24*lots, d0) - 96*lots'"),
      std::max(profit(96), profit(120)));
}

}  // namespace
}  // namespace motzkin::test
