#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "numeric/sdp/layout.hpp"
#include "numeric/sdp/rebase.hpp"
#include "numeric/sdp/solver.hpp"
#include "optimality.hpp"
#include "random_problems.hpp"

// Problems that take the special paths of the engine.
namespace motzkin::sdp {
namespace {

double optimum_of(const Problem& problem) {
  return expect_optimal(problem, solve(problem, {.tolerance = 1e-9}, Control()));
}

/// The dual of the max-cut relaxation of a cycle: min sum y with Diag(y) - sign * Laplacian / 4 positive semidefinite.
Problem cycle_cut(int n, double sign) {
  Problem problem;
  Side& side = problem.sides.minimizer;
  side.cost.assign(n, 1);
  Block& block = side.blocks.emplace_back(Block{n, {}});
  for (int i = 0; i < n; ++i) {
    block.entries.push_back({i, i, i, 1});
    block.entries.push_back({constant_term, i, i, -sign / 2});
    block.entries.push_back({constant_term, i, (i + 1) % n, sign / 4});
  }
  return problem;
}

TEST(Structure, SolvesALargeSparseBlock) {
  const int n = 101;
  const Problem problem = cycle_cut(n, 1);
  ASSERT_TRUE(Layout(problem, {}, Control()).sides.minimizer.blocks[0].is_sparse());
  EXPECT_NEAR(optimum_of(problem), n * (1 + std::cos(std::numbers::pi / n)) / 2, 1e-6);
}

TEST(Structure, BisectsAGraphInAnotherBasis) {
  const int n = 40;
  Problem problem = cycle_cut(n, -1);
  Side& side = problem.sides.minimizer;
  const int balance = side.add_variables(1);
  for_lower_triangle(n, [&](int i, int j) { side.blocks[0].entries.push_back({balance, i, j, 1}); });
  ASSERT_TRUE(rebase(problem));
  EXPECT_NEAR(optimum_of(problem), -n * (1 - std::cos(2 * std::numbers::pi / n)) / 2, 1e-7);
  side.blocks[0].entries.back().value = 2;
  EXPECT_FALSE(rebase(problem));
}

TEST(Structure, FactorsBlocksWithRepeatedCells) {
  // Hankel matrices of linear forms, which are positive definite at the origin, inside a box.
  constexpr int variables = 120;
  constexpr int size = 14;
  std::mt19937 engine(1);
  const auto number = [&] { return std::uniform_real_distribution<double>(-1, 1)(engine); };
  Problem problem;
  Side& side = problem.sides.minimizer;
  for (int i = 0; i < variables; ++i) {
    side.cost.push_back(number());
    side.inequalities.push_back({{{i, 1}}, 1});
    side.inequalities.push_back({{{i, -1}}, 1});
  }
  for (int b = 0; b < 3; ++b) {
    std::vector<std::vector<Term>> forms(2 * size - 1);
    for (int i = 0; i < variables; ++i) forms[engine() % forms.size()].push_back({i, number()});
    for (int i = 0; i < variables; i += 3) forms[engine() % forms.size()].push_back({i, 1});
    Block& block = side.blocks.emplace_back(Block{size, {}});
    for_lower_triangle(size, [&](int i, int j) {
      for (const Term& term : forms[i + j]) block.entries.push_back({term.variable, i, j, term.coefficient});
      if (i == j) block.entries.push_back({constant_term, i, i, 1});
    });
  }
  ASSERT_TRUE(Layout(problem, {}, Control()).sides.minimizer.factorings[0].value_or(Factoring{}).in_forms);
  EXPECT_LT(optimum_of(problem), 0);
}

TEST(Structure, SolvesManySmallBlocksAndManyDenseRows) {
  const Shape shape{.variables = 60, .blocks = std::vector(30, 4), .inequalities = 300, .equalities = 5, .coupled = 20};
  Shape sparse = shape;
  sparse.density = 0.05;
  const Planted planted = RandomProblems(2).with_optimum({shape, sparse});
  EXPECT_NEAR(optimum_of(planted.problem), planted.value, 1e-6);
}

TEST(Structure, KeepsDependentFreeVariablesFinite) {
  for (unsigned seed = 0; seed < 30; ++seed) {
    SCOPED_TRACE(seed);
    const Shape shape{.variables = 8, .blocks = {4}, .equalities = 1, .coupled = 2, .free = 4};
    const Planted planted = RandomProblems(seed).with_optimum({shape, shape});
    EXPECT_NEAR(optimum_of(planted.problem), planted.value, 1e-6);
  }
}

TEST(Structure, ChoosesTheSparseSystemForAChainOfSmallBlocks) {
  const Shape shape{.variables = 1500,
                    .blocks = std::vector(700, 3),
                    .inequalities = 3000,
                    .equalities = 300,
                    .coupled = 500,
                    .window = 8};
  for (const bool has_opponent : {false, true}) {
    Planted planted = RandomProblems(1).with_optimum({has_opponent ? shape : Shape{}, shape});
    std::vector<Affine>& equalities = planted.problem.sides.minimizer.equalities;
    Affine total;  // dense, and dependent
    for (const Affine& row : equalities) total.add_multiple(1, row);
    equalities.push_back(total);
    const Layout layout(planted.problem, {}, Control());
    ASSERT_TRUE(layout.sparse);
    EXPECT_LT(layout.system_bytes(), 5e6);
    const Solution solution = solve(planted.problem, {}, Control());
    EXPECT_NEAR(expect_optimal(planted.problem, solution, 1e-6), planted.value, 1e-5);
  }
}

}  // namespace
}  // namespace motzkin::sdp
