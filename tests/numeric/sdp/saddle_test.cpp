#include <gtest/gtest.h>

#include <cmath>

#include "base/support/count.hpp"
#include "motzkin/solve.hpp"
#include "numeric/sdp/solver.hpp"
#include "numeric/sdp/standard_form.hpp"
#include "optimality.hpp"
#include "random_problems.hpp"

namespace motzkin::sdp {
namespace {

constexpr unsigned seeds = 60;

/// Every test runs with the dense Newton system, and with the sparse one.
class SaddleProblem : public testing::TestWithParam<bool> {
 protected:
  static Solution solved(const Problem& problem) {
    return solve(problem, {.tolerance = 1e-9, .insists_on_sparse = GetParam()}, Control());
  }

  static double value_of(const Problem& problem) { return expect_optimal(problem, solved(problem)); }
};

INSTANTIATE_TEST_SUITE_P(Newton, SaddleProblem, testing::Bool(),
                         [](const auto& test) { return test.param ? "Sparse" : "Dense"; });

Side simplex(int size) {
  Side side;
  side.add_variables(size);
  Affine total{{}, -1};
  for (int i = 0; i < size; ++i) {
    side.inequalities.push_back({{{i, 1}}, 0});
    total.terms.push_back({i, 1});
  }
  side.equalities.push_back(total);
  return side;
}

/// The moments of degree 1 to 2 * order of a distribution on [-1, 1]. Variable k is the moment of degree k + 1.
Side interval_moments(int order) {
  Side side;
  side.add_variables(2 * order);
  Block moments{order + 1, {}};
  for_lower_triangle(order + 1, [&](int i, int j) { moments.entries.push_back({i + j - 1, i, j, 1}); });
  Block localizing{order, {}};
  for_lower_triangle(order, [&](int i, int j) {
    localizing.entries.push_back({i + j - 1, i, j, 1});
    localizing.entries.push_back({i + j + 1, i, j, -1});
  });
  side.blocks = {moments, localizing};
  return side;
}

/// Value 1/7.
Problem matrix_game() { return {{simplex(2), simplex(2)}, {{{0, 0}, 3}, {{1, 0}, -2}, {{0, 1}, -1}, {{1, 1}, 1}}}; }

/// The payoff (x - y)^2 on [-1, 1]. The maximizer mixes the two ends, the minimizer plays 0, and the value is 1.
Problem distance_game(int order) {
  Problem problem{{interval_moments(order), interval_moments(order)}, {{{0, 0}, -2}}};
  problem.sides.maximizer.cost[1] = -1;
  problem.sides.minimizer.cost[1] = 1;
  return problem;
}

TEST_P(SaddleProblem, SolvesAMatrixGame) {
  const Problem problem = matrix_game();
  const Solution solution = solved(problem);
  EXPECT_NEAR(expect_optimal(problem, solution), 1.0 / 7, 1e-8);
  EXPECT_NEAR(solution.sides.maximizer.variables[0], 3.0 / 7, 1e-7);
  EXPECT_NEAR(solution.sides.minimizer.variables[0], 2.0 / 7, 1e-7);
}

TEST_P(SaddleProblem, SolvesAGameOfMoments) {
  for (int order = 1; order <= 6; ++order) EXPECT_NEAR(value_of(distance_game(order)), 1, 1e-8) << "order " << order;
}

TEST_P(SaddleProblem, FindsPlantedSaddlePoints) {
  for (unsigned seed = 0; seed < seeds; ++seed) {
    SCOPED_TRACE(seed);
    RandomProblems random(seed);
    const Planted planted = random.with_optimum({random.shape(), random.shape()});
    EXPECT_NEAR(value_of(planted.problem), planted.value, 1e-6);
  }
}

TEST_P(SaddleProblem, SolvesEitherSideAlone) {
  for (unsigned seed = 0; seed < seeds; ++seed) {
    SCOPED_TRACE(seed);
    RandomProblems random(seed);
    PerRole<Shape> shapes;
    shapes[both_roles[seed % 2]] = random.shape();
    const Planted planted = random.with_optimum(shapes);
    EXPECT_NEAR(value_of(planted.problem), planted.value, 1e-6);
  }
}

TEST(SaddleForm, AgreesWithItsSingleProgram) {
  for (unsigned seed = 0; seed < 20; ++seed) {
    SCOPED_TRACE(seed);
    RandomProblems random(seed);
    const Planted planted = random.with_optimum({random.shape(), random.shape()});
    const ExportedRelaxation exported = to_program(planted.problem, Control());
    const Result result = motzkin::solve(exported.program);
    ASSERT_TRUE(result.value) << result.message;
    EXPECT_NEAR(exported.offset + exported.factor * result.value.value_or(0), planted.value,
                1e-5 * (1 + std::abs(exported.offset) + std::abs(planted.value)));
  }
}

TEST_P(SaddleProblem, GivesTheSameAnswerOnTwoThreads) {
  const Shape shape{.variables = 300, .blocks = {100, 20, 20, 20, 20, 20}, .coupled = 9, .density = 0.003};
  RandomProblems random(1);
  const Planted planted = random.with_optimum({random.shape(), shape});
  const Solution solution = solve(planted.problem, {.threads = 2, .insists_on_sparse = GetParam()}, Control());
  EXPECT_NEAR(expect_optimal(planted.problem, solution, 1e-6), planted.value, 1e-5);
}

TEST_P(SaddleProblem, IgnoresDependentEqualities) {
  Problem problem = matrix_game();
  std::vector<Affine>& rows = problem.sides.minimizer.equalities;
  rows.push_back({{{0, 3}, {1, 3}}, -3});
  rows.push_back({{}, 0});
  EXPECT_NEAR(value_of(problem), 1.0 / 7, 1e-8);
}

TEST_P(SaddleProblem, ProvesEqualitiesInconsistent) {
  for (const Role role : both_roles) {
    for (const Affine& row : {Affine{{{0, 2}, {1, 2}}, -3}, Affine{{}, 1}}) {
      Problem problem = matrix_game();
      problem.sides[role].equalities.push_back(row);
      expect_ray(problem, solved(problem), opponent(role));
    }
  }
}

TEST_P(SaddleProblem, TakesFreeVariablesAsMultipliers) {
  // The minimizer's free z multiplies y_0 - 1/4, and so forces it to vanish.
  Problem problem{{simplex(2), {}}, {{{0, 0}, 1}}};
  problem.sides.maximizer.cost = {-1, -3};
  problem.sides.minimizer = {.cost = {-0.25}};
  EXPECT_NEAR(value_of(problem), 2.5, 1e-8);
}

TEST_P(SaddleProblem, AllowsVariablesThatNothingFixes) {
  Problem problem = matrix_game();
  Side& side = problem.sides.minimizer;
  const int first = side.add_variables(3);  // one appears nowhere, and two only as a sum
  side.inequalities.push_back({{{first + 1, 1}, {first + 2, 1}}, -2});
  side.cost[first + 1] = side.cost[first + 2] = 1;
  EXPECT_NEAR(value_of(problem), 2 + 1.0 / 7, 1e-7);
}

TEST_P(SaddleProblem, FollowsAVariableThatNothingHolds) {
  for (const Role role : both_roles) {
    Problem problem = matrix_game();
    Side& side = problem.sides[role];
    side.cost[side.add_variables(1)] = 2;
    expect_ray(problem, solved(problem), role);
  }
}

TEST_P(SaddleProblem, SolvesProblemsWithoutCones) {
  Problem problem{.offset = 4};
  EXPECT_EQ(value_of(problem), 4);
  problem.sides.minimizer = {.cost = {1, 2}, .equalities = {{{{0, 1}, {1, 1}}, -3}, {{{0, 1}, {1, -1}}, -1}}};
  EXPECT_NEAR(value_of(problem), 8, 1e-9);
}

TEST_P(SaddleProblem, ChecksTheConstantsOfASideWithoutVariables) {
  Problem problem{{simplex(2), {}}, {}};
  problem.sides.maximizer.cost = {-1, -3};
  Side& side = problem.sides.minimizer;
  side.blocks = {{2, {{constant_term, 0, 0, 1}, {constant_term, 1, 0, 1}, {constant_term, 1, 1, 1}}}};
  side.inequalities = {{{}, 0}, {{}, 1}};
  EXPECT_NEAR(value_of(problem), 3, 1e-8);
  side.blocks[0].entries[1].value = 2;
  expect_ray(problem, solved(problem), Role::Maximizer);
  side.blocks.clear();
  side.inequalities.push_back({{}, -1});
  expect_ray(problem, solved(problem), Role::Maximizer);
}

TEST_P(SaddleProblem, SolvesMomentProblemsWithoutInterior) {
  // With x^2 = 1 as equalities, every feasible moment matrix is singular. The least mean of x^3 - x^2 is -2.
  Problem problem{{{}, interval_moments(3)}, {}};
  Side& side = problem.sides.minimizer;
  side.equalities = {{{{1, 1}}, -1}};
  for (int k = 0; k + 2 < side.variables(); ++k) side.equalities.push_back({{{k, 1}, {k + 2, -1}}, 0});
  side.cost[2] = 1;
  side.cost[1] = -1;
  EXPECT_NEAR(value_of(problem), -2, 1e-7);
}

TEST_P(SaddleProblem, FindsRaysAgainstAnOpponent) {
  for (const Role role : both_roles) {
    Problem problem = matrix_game();
    problem.coupling = {{{0, 0}, 3.0 * -cost_sign(role)}, {{1, 1}, 1.0 * -cost_sign(role)}};
    problem.sides[role].equalities.clear();  // any weight, and every pair of pure strategies pays
    expect_ray(problem, solved(problem), role);
  }
}

TEST_P(SaddleProblem, FindsRaysOfRandomPrograms) {
  for (unsigned seed = 0; seed < seeds; ++seed) {
    SCOPED_TRACE(seed);
    RandomProblems random(seed);
    const Problem infeasible = random.infeasible(random.shape());
    expect_ray(infeasible, solved(infeasible), Role::Maximizer);
    const Problem unbounded = random.unbounded(random.shape());
    expect_ray(unbounded, solved(unbounded), Role::Minimizer);
  }
}

TEST_P(SaddleProblem, FinishesInExtendedPrecisionWhereDoubleStalls) {
  bool extended = false;
  const Control control({.progress = [&](const Progress& step) {
    extended = extended || step.iteration.value_or(Iteration{}).extended_precision;
  }});
  const Problem problem = distance_game(12);
  EXPECT_NEAR(
      expect_optimal(problem, solve(problem, {.tolerance = 1e-14, .insists_on_sparse = GetParam()}, control), 1e-11), 1,
      1e-13);
  EXPECT_TRUE(extended);
}

}  // namespace
}  // namespace motzkin::sdp
