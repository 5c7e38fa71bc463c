#include "optimality.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "base/support/count.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin::sdp {
namespace {

double shortfall(const Matrix& symmetric) { return std::max(0.0, -symmetric_eigen(symmetric, false).values.back()); }

/// How far the variables break the side's constraints, with the constants weighted by `share`.
double violation(const Side& side, const Vector& variables, double share) {
  double worst = 0;
  for (const Block& block : side.blocks) {
    Matrix slack(block.size, block.size);
    for (const auto& [variable, row, column, value] : block.entries) {
      slack(row, column) += value * (variable == constant_term ? share : variables[variable]);
      slack(column, row) = slack(row, column);
    }
    worst = std::max(worst, shortfall(slack));
  }
  const auto value = [&](const Affine& row) { return row.evaluate(variables) - (1 - share) * row.constant; };
  for (const Affine& row : side.inequalities) worst = std::max(worst, -value(row));
  for (const Affine& row : side.equalities) worst = std::max(worst, std::abs(value(row)));
  return worst;
}

/// The sum of each dual times its block or row: a function that is nonnegative on the side's feasible set.
Affine weighted_constraints(const Side& side, const SideSolution& solution) {
  Affine sum;
  for (int b = 0; b < count(side.blocks); ++b) {
    const Matrix& dual = solution.block_duals[b];
    EXPECT_LE(shortfall(dual), 1e-13 * largest_magnitude(dual.values()));
    for (const auto& [variable, row, column, value] : side.blocks[b].entries) {
      const double product = (row == column ? 1 : 2) * value * dual(row, column);
      sum.add_multiple(product, variable == constant_term ? Affine{{}, 1} : Affine{{{variable, 1}}, 0});
    }
  }
  for (int r = 0; r < count(side.inequalities); ++r) {
    EXPECT_GE(solution.inequality_duals[r], 0);
    sum.add_multiple(solution.inequality_duals[r], side.inequalities[r]);
  }
  for (int r = 0; r < count(side.equalities); ++r) sum.add_multiple(solution.equality_duals[r], side.equalities[r]);
  return sum;
}

/// The gradient of a role's cost against the opponent's variables, with its own costs weighted by `share`.
Vector gradient(const Problem& problem, const Solution& solution, Role role, double share) {
  Vector sum = problem.sides[role].cost;
  for (double& entry : sum) entry *= share;
  for (const auto& [variable, value] : problem.coupling)
    sum[variable[role]] += cost_sign(role) * value * solution.sides[opponent(role)].variables[variable[opponent(role)]];
  return sum;
}

double distance(Vector gradient, const Affine& function) {
  for (const Term& term : function.terms) gradient[term.variable] -= term.coefficient;
  return largest_magnitude(gradient);
}

double largest_constant(const Side& side) {
  double largest = 0;
  for (const Block& block : side.blocks) {
    for (const Entry& entry : block.entries) {
      if (entry.variable == constant_term) largest = std::max(largest, std::abs(entry.value));
    }
  }
  for (const Affine& row : side.inequalities) largest = std::max(largest, std::abs(row.constant));
  for (const Affine& row : side.equalities) largest = std::max(largest, std::abs(row.constant));
  return largest;
}

}  // namespace

double expect_optimal(const Problem& problem, const Solution& solution, double tolerance) {
  EXPECT_EQ(solution.status, Status::Solved) << "error " << solution.quality.error();
  PerRole<double> secured;
  for (const Role role : both_roles) {
    SCOPED_TRACE(role_name(role));
    const Side& side = problem.sides[role];
    const Vector slope = gradient(problem, solution, role, 1);
    const Affine proof = weighted_constraints(side, solution.sides[role]);
    EXPECT_LE(violation(side, solution.sides[role].variables, 1), tolerance * (1 + largest_constant(side)));
    EXPECT_LE(distance(slope, proof), tolerance * (1 + largest_magnitude(slope)));
    secured[role] -= dot(side.cost, solution.sides[role].variables);
    secured[opponent(role)] -= proof.constant;
  }
  const double lower = problem.offset + secured.maximizer;
  const double upper = problem.offset - secured.minimizer;
  const double allowance = tolerance * std::max(1.0, std::abs(lower));
  EXPECT_NEAR(lower, upper, allowance);
  EXPECT_NEAR(solution.quality.lower, lower, allowance);
  EXPECT_NEAR(solution.quality.upper, upper, allowance);
  return (lower + upper) / 2;
}

void expect_ray(const Problem& problem, const Solution& solution, Role gainer) {
  ASSERT_EQ(solution.status, gainer == Role::Maximizer ? Status::Rises : Status::Falls);
  const Role loser = opponent(gainer);
  const Vector& direction = solution.sides[gainer].variables;
  const Affine proof = weighted_constraints(problem.sides[loser], solution.sides[loser]);
  const double gain = -dot(problem.sides[gainer].cost, direction) - proof.constant;
  ASSERT_GT(gain, 0);
  EXPECT_LE(violation(problem.sides[gainer], direction, 0), 1e-7 * gain);
  EXPECT_LE(distance(gradient(problem, solution, loser, 0), proof), 1e-7 * gain);
}

}  // namespace motzkin::sdp
