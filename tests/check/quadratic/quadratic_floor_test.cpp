#include "check/quadratic/quadratic_floor.hpp"

#include <gtest/gtest.h>

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "check/quadratic/wide_form.hpp"
#include "support/quadratic_problems.hpp"

namespace motzkin::quadratic {
namespace {

using test::lone_minimizer;
using test::QuadraticProblem;
using Runs = std::vector<std::vector<std::int64_t>>;

const char* const binary_type = R"("type": "binary")";
const char* const unit_type = R"("type": "real", "lower": 0, "upper": 1)";

std::optional<Rational> level_of(const QuadraticProblem& problem, const Rational& level,
                                 const std::vector<QuadraticNode>& tree) {
  return confirmed_level(problem.domain, problem.cost, {level, tree}, problem.control);
}

/// The bits at which a multiplier of 1 subtracts its product once.
int unit_bits(const QuadraticProblem& problem) {
  const UnitProgram program(problem.domain, problem.cost, problem.control);
  return bit_length(Rational(program.unit() * power_of_two(2 * UnitProgram::factor_bits)).get_num()) - 1;
}

TEST(QuadraticFloor, TriangleInequalityIsExact) {
  const std::string triangle = "x0*x1 + x0*x2 + x1*x2 - x0 - x1 - x2 + 5";
  const QuadraticProblem problem(lone_minimizer(4, binary_type, {}, triangle + " + x3"));
  const QuadraticNode leaf{.bits = unit_bits(problem), .cliques = {{3, 1, 1, 1, 2, 3}}};
  EXPECT_EQ(level_of(problem, 4, {leaf}), Rational(4));
  EXPECT_THROW(level_of(problem, 4 + power_of_two(-90), {leaf}), Inconclusive);
  EXPECT_THROW(level_of(problem, 4, {{}}), Inconclusive);

  // Alone it is the same at x and 1 - x. So x0 is fixed, and has no factors.
  const QuadraticProblem mirrored(lone_minimizer(3, binary_type, {}, triangle));
  EXPECT_THROW(level_of(mirrored, -99, {leaf}), Refuted);
  EXPECT_EQ(level_of(mirrored, 4, {{.bits = unit_bits(mirrored), .products = {{5, 6, 1}}}}), Rational(4));
}

TEST(QuadraticFloor, RefusesMalformedLeaves) {
  // Factors: 1 to 3 are the variables, 4 to 6 their complements, 7 the linear inequality, and 8 the quadratic one.
  const QuadraticProblem problem(
      lone_minimizer(3, unit_type, {"x0 + x1 + x2 <= 2", "x0*x1 + x2*x1 <= 1"}, "x0*x1 - x2^2 - x0*x2"));
  EXPECT_EQ(level_of(problem, -1000, {{.bits = 30, .products = {{7, 0, 1, 1, 1}, {0, 8, 1}}}}), Rational(-1000));
  const std::int64_t huge = std::int64_t{1} << 53;
  const auto expect_refusal = [&](const QuadraticNode& leaf) {
    const UnitProgram program(problem.domain, problem.cost, problem.control);
    EXPECT_THROW(leaf_floor(Part(program, program.root()), leaf, problem.control), Refuted);
  };
  const Runs products{{1, 2, -1},        {1, 4, -1},        {0, 7, -1}, {1, 8, 1},  {8, 0, 1},
                      {0, 8, 0, 1},      {9, 0, 1},         {-1, 0, 1}, {0, -1, 1}, {0, 0, huge, huge, 1},
                      {0, 0, INT64_MIN}, {0, INT64_MAX, 1}, {1, 2}};
  for (const std::vector<std::int64_t>& run : products) expect_refusal({.products = {run}});
  const Runs cliques{
      {3, 1, -1, 1, 2, 3}, {3, 1, 1, 1, 1, 2}, {3, 1, 1, 1, 4, 2},    {3, 1, 1, 0, 1, 2}, {3, 1, 1, 1, 2, 7},
      {3, 3, 1, 1, 2, 3},  {3, 1, 1, 1, 2},    {3, 1, huge, 1, 2, 3}, {-1, 0, 1},         {3}};
  for (const std::vector<std::int64_t>& run : cliques) expect_refusal({.cliques = {run}});
  for (const int bits : {-1, most_leaf_bits + 1}) expect_refusal({.bits = bits});
}

TEST(QuadraticFloor, RefusesTreesThatMissPoints) {
  const QuadraticProblem problem(lone_minimizer(2, binary_type, {}, "x0*x1 - 2*x0"));
  const QuadraticNode split{Split{0, 0}};
  EXPECT_EQ(level_of(problem, -2, {split, {}, {}}), Rational(-2));
  EXPECT_THROW(level_of(problem, 0, {split, {}, {}}), Refuted);
  for (const std::vector<QuadraticNode>& tree : std::vector<std::vector<QuadraticNode>>{{},
                                                                                        {split, {}},
                                                                                        {split, {}, {}, {}},
                                                                                        {split, split, {}, {}, {}},
                                                                                        {{Split{2, 0}}, {}, {}},
                                                                                        {{Split{0, 1}}, {}, {}}})
    EXPECT_THROW(level_of(problem, -9, tree), Refuted);

  const QuadraticProblem convex(lone_minimizer(1, unit_type, {}, "x0^2 - x0"));
  EXPECT_EQ(level_of(convex, -1, {{Split{0, fraction(1, 4)}}, {}, {}}), Rational(-1));
  for (const Rational& at : {Rational(0), Rational(1), fraction(1, 3)})
    EXPECT_THROW(level_of(convex, -9, {{Split{0, at}}, {}, {}}), Refuted);
}

TEST(QuadraticFloor, OnlyFreeConcaveRealsAreBinary) {
  const QuadraticProblem problem(lone_minimizer(4, unit_type, {"x2 + x3 <= 3/2"}, "x0^2 - x1^2 - x2^2 + x0*x3"));
  const UnitProgram program(problem.domain, problem.cost, problem.control);
  for (int c = 0; c < 4; ++c) EXPECT_EQ(program.is_binary(c), c == 1);
}

/// With the signs that the checker allows.
QuadraticNode random_leaf(const Part& part, int bits, Dice& dice) {
  QuadraticNode leaf{.bits = bits};
  for (int tries = dice.between(0, 12); tries > 0; --tries) {
    const int first = dice.between(0, part.factors() - 1);
    const int second = dice.between(0, part.factors() - 1);
    const auto is_linear = [&](int f) { return !part.factor(f).terms.empty() && part.factor(f).is_linear(); };
    if (first == 0 ? !part.factor(second).terms.empty() : is_linear(first) && is_linear(second))
      leaf.products.push_back({first, second, dice.between(part.vanishes(first, second) ? -9 : 0, 9)});
  }
  std::vector<std::int64_t> clique{0, 0, dice.between(0, 3)};
  for (int place = 1; place < part.order(); ++place) {
    if (dice.between(0, 1) == 0) clique.push_back(part.literal(part.coordinate_at(place), dice.between(0, 1) == 0));
  }
  clique[0] = count(clique) - 3;
  if (clique[0] == 0) return leaf;
  clique[1] = dice.between(0, count(clique) - 4);
  leaf.cliques.push_back(clique);
  return leaf;
}

TEST(QuadraticFloor, NoLeafPassesTheMinimum) {
  int leaves = 0;
  for (unsigned seed = 0; seed < 60; ++seed) {
    const QuadraticProblem problem(test::random_finite_program(seed, seed % 4 == 3 ? 8 : 4));
    const UnitProgram program(problem.domain, problem.cost, problem.control);
    const std::optional<Rational> minimum = problem.minimum();
    const std::optional<Ranges> box = propagated(program, program.root(), problem.control);
    if (!minimum) continue;
    ASSERT_TRUE(box) << seed;
    const Part part(program, box.value());
    Dice dice(seed);
    // A climb, so that the floors come near the minimum, where a fault would show.
    QuadraticNode best{.bits = unit_bits(problem) + 2};
    Rational highest = leaf_floor(part, best, problem.control);
    for (int trial = 0; trial < 200; ++trial, ++leaves) {
      QuadraticNode leaf = random_leaf(part, best.bits, dice);
      leaf.products.resize(std::min<std::size_t>(leaf.products.size(), 1 + trial % 3));
      leaf.products.insert(leaf.products.end(), best.products.begin(), best.products.end());
      leaf.cliques.insert(leaf.cliques.end(), best.cliques.begin(), best.cliques.end());
      const Rational floor = leaf_floor(part, leaf, problem.control);
      ASSERT_LE(floor, *minimum) << seed;
      if (floor <= highest) continue;
      highest = floor;
      best = leaf;
    }
  }
  EXPECT_GT(leaves, 8000);
}

TEST(WideForm, FindsTheLeastValueOfAConvexForm) {
  constexpr Wide unit = Wide{1} << 100;
  WideForm form(3);  // (2 a - 1)^2 + (a - b)^2 + 3
  form(0, 0) = 4 * unit;
  form(0, 1) = -4 * unit;
  form(1, 1) = 5 * unit;
  form(1, 2) = -2 * unit;
  form(2, 2) = unit;
  EXPECT_TRUE(form.floor(Control()) <= 3 * unit && form.floor(Control()) > 3 * unit - (unit >> 40));
  form(2, 2) = -unit;
  EXPECT_TRUE(form.floor(Control()) == -3 * unit);
  form(1, 1) = form(2, 2) = 1;  // its factor would overflow
  form(1, 2) = 0;
  EXPECT_TRUE(form.floor(Control()) == 0);
}

}  // namespace
}  // namespace motzkin::quadratic
