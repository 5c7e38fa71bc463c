#include <gtest/gtest.h>

#include "numeric/conic/problem.hpp"

namespace motzkin::conic {
namespace {

TEST(ConicSolver, FindsTheSupportOfABall) {
  // The least 3 x + 4 y with |(x, y)| <= 2.
  const Problem problem{{1, 1}, {3, 4}, {}, {{{}, 2}, {{{0, 1}}}, {{{1, 1}}}}, {{0, 3}}};
  const Solution solution = solve(problem, Control());
  EXPECT_LT(solution.error, 1e-8);
  EXPECT_NEAR(solution.variables[0], -1.2, 1e-8);
  EXPECT_NEAR(solution.variables[1], -1.6, 1e-8);
  EXPECT_NEAR(solution.multipliers[0], 5, 1e-8);
}

TEST(ConicSolver, FindsASaddlePoint) {
  // The maximizer's x <= 1 and the minimizer's y + z == 1, in 10 x - x^2 + x y + y^2 + z^2.
  const Problem problem{{-1, 1, 1},
                        {10, 0, 0},
                        {{0, 0, -1}, {0, 1, 1}, {1, 1, 1}, {2, 2, 1}},
                        {{{{0, -1}}, 1}, {{{1, 1}, {2, 1}}, -1}},
                        {{0, 1, -1}, {1, 1, 1, true}}};
  const Solution solution = solve(problem, Control());
  EXPECT_NEAR(solution.variables[0], 1, 1e-8);
  EXPECT_NEAR(solution.variables[1], 0.25, 1e-8);
  EXPECT_NEAR(solution.multipliers[0], 8.25, 1e-8);
  EXPECT_NEAR(solution.multipliers[1], 1.5, 1e-8);
}

TEST(ConicSolver, ReportsALargeErrorWithoutASolution) {
  const Problem problem{{1}, {1}, {}, {{{{0, 1}}, -2}, {{{0, -1}}, 1}}, {{0}, {1}}};
  EXPECT_GT(solve(problem, Control()).error, 1e-3);
}

}  // namespace
}  // namespace motzkin::conic
