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
  return bit_length(Rational(program.unit() * power_of_two(product_bits)).get_num()) - 1;
}

TEST(QuadraticFloor, TriangleInequalityIsExact) {
  const std::string triangle = "x0*x1 + x0*x2 + x1*x2 - x0 - x1 - x2 + 5";
  const QuadraticProblem problem(lone_minimizer(5, binary_type, {}, triangle + " + 1 - x3*x4"));
  const QuadraticNode leaf{.bits = unit_bits(problem), .cliques = {{3, 1, 1, 1, 2, 3}}};
  EXPECT_EQ(level_of(problem, 4, {leaf}), Rational(4));
  EXPECT_THROW(level_of(problem, 4 + power_of_two(-90), {leaf}), Inconclusive);
  EXPECT_THROW(level_of(problem, 4, {{}}), Inconclusive);

  // A cut is the same at x and 1 - x. So x0 is fixed, and has no factors.
  const QuadraticProblem mirrored(lone_minimizer(3, binary_type, {}, "x0 + 2*x1 + x2 - 2*x0*x1 - 2*x1*x2"));
  EXPECT_THROW(level_of(mirrored, -99, {leaf}), Refuted);
  EXPECT_EQ(level_of(mirrored, 0, {{.bits = unit_bits(mirrored), .products = {{2, 6, 1}, {3, 5, 1}}}}), Rational(0));
}

TEST(QuadraticFloor, RefusesMalformedLeaves) {
  // Factors: 1 to 3 are the variables, 4 to 6 their complements, 7 the linear inequality, and 8 the quadratic one.
  const QuadraticProblem problem(
      lone_minimizer(3, unit_type, {"x0 + x1 + x2 <= 2", "x0*x1 + x2*x1 <= 1"}, "x0*x1 - x2^2 - x0*x2"));
  EXPECT_EQ(level_of(problem, -1000, {{.bits = 30, .products = {{7, 0, 1, 1, 1}, {0, 8, 1}}}}), Rational(-1000));
  const std::int64_t huge = std::int64_t{1} << 53;
  const auto expect_refusal = [&](const QuadraticNode& leaf) {
    const UnitProgram program(problem.domain, problem.cost, problem.control);
    EXPECT_THROW(NodeFloors(Part(program, program.root()), leaf, problem.control), Refuted);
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
    Rational highest = NodeFloors(part, best, problem.control).on_box();
    for (int trial = 0; trial < 200; ++trial, ++leaves) {
      QuadraticNode leaf = random_leaf(part, best.bits, dice);
      leaf.products.resize(std::min<std::size_t>(leaf.products.size(), 1 + trial % 3));
      leaf.products.insert(leaf.products.end(), best.products.begin(), best.products.end());
      leaf.cliques.insert(leaf.cliques.end(), best.cliques.begin(), best.cliques.end());
      const Rational floor = NodeFloors(part, leaf, problem.control).on_box();
      ASSERT_LE(floor, *minimum) << seed;
      if (floor <= highest) continue;
      highest = floor;
      best = leaf;
    }
  }
  EXPECT_GT(leaves, 8000);
}

TEST(QuadraticFloor, ZerosCutOffOnlyWhatReachesTheLevel) {
  // With each x^2 - x added once, it is x0^2 + 2 x0 + (x1 - 1)^2 - 1 in all space.
  const QuadraticProblem binary(lone_minimizer(2, binary_type, {}, "3*x0 - x1"));
  const auto fixing = [&](std::vector<int> zeros) {
    return QuadraticNode{.bits = unit_bits(binary), .products = {{1, 3, 1}, {2, 4, 1}}, .zeros = std::move(zeros)};
  };
  EXPECT_EQ(level_of(binary, -1, {fixing({1}), {}}), Rational(-1));
  EXPECT_THROW(level_of(binary, 0, {fixing({1, 2}), {}}), Inconclusive);
  EXPECT_THROW(level_of(binary, 2, {fixing({3}), {}}), Inconclusive);
  EXPECT_THROW(level_of(binary, -1, {fixing({1})}), Refuted);
  for (const std::vector<int>& zeros : std::vector<std::vector<int>>{{0}, {5}, {-1}, {1, 3}})
    EXPECT_THROW(level_of(binary, -9, {fixing(zeros), {}}), Refuted);

  // It is -1/4 at 1/2, and -3/16 a quarter away.
  const QuadraticProblem real(lone_minimizer(1, unit_type, {}, "x0^2 - x0"));
  constexpr int quarter = Range::whole / 4;
  const QuadraticNode narrowing{.bits = 30, .zeros = {1, 3 * quarter, 2, quarter}};
  EXPECT_EQ(level_of(real, fraction(-26, 100), {narrowing, {.bits = 30}}), fraction(-26, 100));
  EXPECT_THROW(level_of(real, fraction(-1, 5), {{.bits = 30, .zeros = {1, quarter}}, {.bits = 30}}), Inconclusive);
  for (const std::vector<int>& zeros :
       std::vector<std::vector<int>>{{1}, {1, 0}, {1, Range::whole}, {1, quarter, 2, 2 * quarter}})
    EXPECT_THROW(level_of(real, -9, {{.zeros = zeros}, {}}), Refuted);
}

TEST(QuadraticFloor, OnlyTrueSymmetriesEmptyAnOrbit) {
  const auto orbital = [](int coordinate, Permutation image) {
    return QuadraticNode{.split = Split{coordinate, 0}, .symmetries = {std::move(image)}};
  };
  const auto problem = [](const std::vector<std::string>& constraints, const std::string& cost) {
    return lone_minimizer(4, binary_type, constraints, cost);
  };
  const std::string sum = "x0 + x1 + x2 + x3";
  const std::vector<QuadraticNode> turn{orbital(0, {1, 2, 3, 0}), {}, {}};
  // The lower child has no point, and the upper costs 1.
  const QuadraticProblem symmetric(problem({sum + " >= 1"}, sum));
  EXPECT_EQ(level_of(symmetric, 1, turn), Rational(1));
  EXPECT_THROW(level_of(symmetric, 1, {{Split{0, 0}}, {}, {}}), Inconclusive);
  for (const Model& model : {problem({sum + " >= 1"}, sum + " + x0"), problem({sum + " >= 1"}, sum + " - x1*x2"),
                             problem({sum + " + x1 >= 2"}, sum), problem({sum + " >= 1", "x0 + x1 <= 1"}, sum)})
    EXPECT_THROW(level_of(QuadraticProblem(model), -9, turn), Refuted);
  for (const Permutation& image : std::vector<Permutation>{{1, 1, 2, 3}, {1, 0, 2}, {1, 0, 2, 4}, {-1, 0, 2, 3}})
    EXPECT_THROW(level_of(symmetric, -9, {orbital(0, image), {}, {}}), Refuted);
  EXPECT_THROW(level_of(symmetric, -9, {{Split{0, 0}}, {}, orbital(1, {1, 0, 2, 3}), {}, {}}), Refuted);
}

/// A few pairs, each in one of the spellings of a conflict, a cover or a penalty, and perhaps a row.
Model random_pairs(Dice& dice, int size) {
  const std::vector<std::string> spellings{"x{0} + x{1} <= 1", "x{0}*x{1} == 0", "x{0} + x{1} >= 1",
                                           "3*x{0} + 2*x{1} <= 4", "x{0} <= x{1}"};
  std::vector<std::string> constraints;
  std::string cost = test::random_linear(dice, size, -5, 2);
  for (int pairs = dice.between(1, 7); pairs > 0; --pairs) {
    const int first = dice.between(0, size - 2);
    const int second = dice.between(first + 1, size - 1);
    const int kind = dice.between(0, count(spellings) + 2);
    kind < count(spellings) ? constraints.push_back(fmt::format(fmt::runtime(spellings[kind]), first, second))
                            : void(cost += fmt::format(" + ({})*x{}*x{}", dice.between(-1, 7), first, second));
  }
  if (dice.between(0, 3) == 0) constraints.push_back(test::random_linear(dice, size, 0, 2) + " >= 3");
  return lone_minimizer(size, binary_type, constraints, "(" + cost + ")/3");
}

TEST(QuadraticFloor, NoPackingPassesTheMinimum) {
  int reached = 0;
  for (unsigned seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    const QuadraticProblem problem(random_pairs(dice, 6));
    const std::optional<Rational> minimum = problem.minimum();
    if (!minimum) continue;
    QuadraticFloor proof{*minimum + fraction(1, 100), {{.packing = true}}};
    for (int c = 0; c < problem.domain.size() && seed % 2 == 1; ++c) {
      if (dice.between(0, 2) == 0) proof.complements.push_back(c);
    }
    EXPECT_THROW(confirmed_level(problem.domain, problem.cost, proof, problem.control), Inconclusive);
    proof.level = *minimum;
    try {
      reached += confirmed_level(problem.domain, problem.cost, proof, problem.control) == minimum ? 1 : 0;
    } catch (const Inconclusive&) {
      continue;  // the conflicts alone may prove less
    }
  }
  EXPECT_GT(reached, 60);
  const QuadraticProblem small(lone_minimizer(2, binary_type, {}, "x0*x1"));
  EXPECT_THROW(confirmed_level(small.domain, small.cost, {-9, {{}}, {2}}, small.control), Refuted);
}

TEST(QuadraticFloor, RoundsOnlyWhereAllOfTheCostIsBinary) {
  const auto step = [](const std::vector<std::string>& constraints, const std::string& cost) {
    const QuadraticProblem problem(lone_minimizer(3, unit_type, constraints, cost));
    return UnitProgram(problem.domain, problem.cost, problem.control).step();
  };
  EXPECT_EQ(step({}, "2*x0*x1 - 4*x0 - 6*x2^2"), 2);
  EXPECT_EQ(step({}, "2*x0*x1 - 4*x0 + 6*x2^2"), 0);
  EXPECT_EQ(step({"x2^2 == x2"}, "2*x0*x1 - 4*x0 + 6*x2^2"), 2);
  EXPECT_EQ(step({"x2^2 <= x2"}, "2*x0*x1 - 4*x0 + 6*x2^2"), 0);
  EXPECT_EQ(step({"x0*x1 == 0"}, "-x0 - x1"), 1);
  EXPECT_EQ(step({"x0*x1 <= 1/2"}, "-x0 - x1"), 0);
  EXPECT_EQ(step({"x0 + x1 <= 3/2"}, "-x0 - x1"), 0);
  EXPECT_EQ(step({"x2 >= x0*x1"}, "4*x2 - 2*x0 - 2*x1"), 2);
  EXPECT_EQ(step({"x2 <= x0*x1"}, "4*x2 - 2*x0 - 2*x1"), 0);
}

TEST(WideForm, FindsTheLeastValueOfAConvexForm) {
  constexpr Wide unit = Wide{1} << 100;
  WideForm form(3);  // (2 a - 1)^2 + (a - b)^2 + 3
  const auto floor = [&] { return FormFloors(form, Control()).on_box(); };
  form(0, 0) = 4 * unit;
  form(0, 1) = -4 * unit;
  form(1, 1) = 5 * unit;
  form(1, 2) = -2 * unit;
  form(2, 2) = unit;
  EXPECT_TRUE(floor() <= 3 * unit && floor() > 3 * unit - (unit >> 40));
  // Where b >= 3/4 it is at least 3 + 1/20, and b <= 3/4 holds its minimum.
  const FormFloors floors(form, Control());
  const Wide beyond = 3 * unit + unit / 20;
  EXPECT_TRUE(floors.on_slab(2, true, 3, 4) <= beyond && floors.on_slab(2, true, 3, 4) > beyond - (unit >> 40));
  EXPECT_TRUE(floors.on_slab(2, false, 3, 4) == floor());
  form(2, 2) = -unit;
  EXPECT_TRUE(floor() == -3 * unit);
  form(1, 1) = form(2, 2) = 1;  // its factor would overflow
  form(1, 2) = 0;
  EXPECT_TRUE(floor() == 0);
}

}  // namespace
}  // namespace motzkin::quadratic
