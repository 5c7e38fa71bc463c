#include <gtest/gtest.h>

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "numeric/lp/sparse_program.hpp"
#include "numeric/lp/sparse_system.hpp"
#include "support/dice.hpp"

namespace motzkin::lp {
namespace {

Rational left_side(const Equation& equation, const std::vector<Rational>& values) {
  Rational sum;
  for (const auto& [unknown, coefficient] : equation.terms) sum += coefficient * values[unknown];
  return sum;
}

TEST(SparseSystem, SolvesAnyShapeThatHasASolution) {
  Dice dice(1);
  for (int trial = 0; trial < 60; ++trial) {
    SCOPED_TRACE(trial);
    const int unknowns = dice.between(1, 30);
    const int sparseness = trial % 3 * 4;
    std::vector<Rational> planted(unknowns);
    for (Rational& value : planted) value = dice.rational();
    std::vector<Equation> equations(dice.between(1, 30));
    for (Equation& equation : equations) {
      for (int j = 0; j < unknowns; ++j) {
        if (const Rational entry = dice.rational(); entry != 0 && dice.between(0, sparseness) == 0)
          equation.terms[j] = entry;
      }
      equation.right_side = left_side(equation, planted);
    }
    equations.push_back(equations[0]);
    const Pivots pivots = trial % 2 == 0 ? Pivots::Sparse : Pivots::Stable;
    const std::vector<Rational> found = solve_sparse(equations, unknowns, pivots, Control()).value();
    for (const Equation& equation : equations) EXPECT_EQ(left_side(equation, found), equation.right_side);
    equations.back().right_side += 1;
    EXPECT_FALSE(solve_sparse(equations, unknowns, pivots, Control()));
  }
}

TEST(SparseSystem, AStablePivotKeepsTheSolutionSmall) {
  const Equation lopsided{{{0, parse_rational("1e-12")}, {1, 1}}, 1};
  EXPECT_EQ(solve_sparse({lopsided}, 2, Pivots::Stable, Control()).value(), (std::vector<Rational>{0, 1}));
}

/// It is too large to pivot in rationals, and floating point cannot tell the better column of each pair.
TEST(SparseProgram, RefinementSeesDifferencesBelowDoublePrecision) {
  constexpr int pairs = 150;
  const Rational hair = parse_rational("1e-40");
  SparseProgram program;
  for (int k = 0; k < pairs; ++k) {
    program.columns.push_back({1 + (k % 2) * hair, Rational(0), Rational(2)});
    program.columns.push_back({1 + (1 - k % 2) * hair});
    program.rows.push_back({{{2 * k, -1}, {2 * k + 1, -1}}, -1});
    program.rows.push_back({{{2 * k, -1}, {2 * k + 1, -1}}, -1 + (k % 3 - 1) * hair});
  }
  const Solution solution = seek_exactly(program, Control()).value();
  EXPECT_EQ(solution.objective, (1 + hair) * (pairs - pairs / 3 * hair));
  Rational dual;
  for (int r = 0; r < count(program.rows); ++r) dual -= solution.prices[r] * program.rows[r].bound;
  EXPECT_EQ(dual, solution.objective);
}

TEST(SparseProgram, HasNoOptimumWhenItIsInfeasibleOrUnbounded) {
  EXPECT_FALSE(seek_exactly(SparseProgram{{{1}}, {}}, Control()));
  EXPECT_FALSE(seek_exactly(SparseProgram{{{1, Rational(0), Rational(1)}}, {{{{0, 1}}, 2}}}, Control()));
  EXPECT_EQ(seek_exactly(SparseProgram{{{1, std::nullopt, Rational(3)}}, {}}, Control()).value().objective, 3);
}

}  // namespace
}  // namespace motzkin::lp
