#include "method/quadratic/branch_and_cut.hpp"

#include <gtest/gtest.h>

#include "base/support/count.hpp"
#include "check/quadratic/quadratic_floor.hpp"
#include "method/quadratic/multiplier_method.hpp"
#include "solve/solved.hpp"
#include "support/quadratic_problems.hpp"

namespace motzkin::quadratic {
namespace {

using test::lone_minimizer;
using test::QuadraticProblem;

struct Outcome {
  std::optional<Rational> level;
  double least_cost = 0;
  int nodes = 0;
  std::vector<QuadraticNode> tree;
};

/// Aims at `gap` below the best point. The checker must accept the proof at each pause, up to the least cost.
Outcome minimised(const QuadraticProblem& problem, double gap) {
  const FeasibleSet feasible_set(problem.domain);
  BranchAndCut search(feasible_set, problem.cost, 1, problem.control);
  std::optional<Rational> level;
  for (int step = 0; step < 20000 && !search.has_ended(); ++step) {
    if (search.step(problem.control)) search.aim_at(search.points().least_cost() - gap, gap / 10);
    if ((step & (step + 1)) != 0 && !search.has_ended()) continue;
    level = search.level(problem.control);
    if (!level) continue;
    EXPECT_EQ(confirmed_level(problem.domain, problem.cost, search.proof(), problem.control), level);
    EXPECT_LE(to_double(*level), search.points().least_cost() + 1e-7);
  }
  EXPECT_TRUE(search.has_ended());
  return {level, search.points().least_cost(), search.nodes(),
          level ? search.proof().tree : std::vector<QuadraticNode>()};
}

TEST(BranchAndCut, AgreesWithEnumeration) {
  for (unsigned seed = 0; seed < 70; ++seed) {
    SCOPED_TRACE(seed);
    const QuadraticProblem problem(test::random_finite_program(seed, 12));
    const Outcome outcome = minimised(problem, 0.1);
    const std::optional<Rational> minimum = problem.minimum();
    if (!minimum) {
      EXPECT_EQ(outcome.least_cost, HUGE_VAL);
      continue;
    }
    EXPECT_NEAR(outcome.least_cost, to_double(*minimum), 1e-9);
    EXPECT_LE(outcome.level.value(), *minimum);
    EXPECT_GT(outcome.level.value(), *minimum - fraction(1, 9));
  }
}

TEST(BranchAndCut, AgreesWithTheHierarchyOnReals) {
  int nodes = 0;
  constexpr int problems = 16;
  for (unsigned seed = 0; seed < problems; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    std::vector<std::string> constraints;
    if (seed % 2 == 1) constraints.push_back(test::random_linear(dice, 4, 1, 9) + " == 7/3");
    for (unsigned k = 0; k < seed % 4; ++k) constraints.push_back(test::random_quadratic(dice, 4) + " <= 6");
    const Model model =
        lone_minimizer(4, R"("type": "real", "lower": -1, "upper": 2)", constraints, test::random_quadratic(dice, 4));
    const Result other = solve(model, {.gap = 1e-4, .threads = 1});
    const Outcome outcome = minimised(QuadraticProblem(model), 0.01);
    EXPECT_LE(to_double(outcome.level.value()), other.upper.value());
    EXPECT_GE(to_double(outcome.level.value()), other.lower.value() - 0.0101);
    nodes += outcome.nodes;
  }
  EXPECT_GT(nodes, problems);
}

TEST(BranchAndCut, EndsWithoutAFeasiblePoint) {
  Dice dice(1);
  const QuadraticProblem problem(lone_minimizer(
      8, R"("type": "binary")", {test::random_linear(dice, 8, 2, 2) + " == 7"}, test::random_quadratic(dice, 8)));
  EXPECT_EQ(minimised(problem, 0.1).least_cost, HUGE_VAL);
}

TEST(BranchAndCut, FixesByReducedCosts) {
  int fixings = 0;
  for (unsigned seed = 0; seed < 6; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    constexpr int size = 15;
    std::string profit = "0";
    for (int i = 1; i < size; ++i) profit += fmt::format(" + x{}*({})", i, test::random_linear(dice, i, 0, 99));
    const QuadraticProblem problem(lone_minimizer(
        size, R"("type": "binary")", {test::random_linear(dice, size, 1, 50) + " <= 170"}, "-(" + profit + ")"));
    const Outcome outcome = minimised(problem, 0.9);
    EXPECT_EQ(outcome.level, problem.minimum());
    fixings +=
        static_cast<int>(std::ranges::count_if(outcome.tree, [](const auto& node) { return !node.zeros.empty(); }));
  }
  EXPECT_GT(fixings, 0);
}

TEST(BranchAndCut, BranchesOnOrbits) {
  // On a ring with chords, where each choice of an odd number of vertices leaves the relaxation a gap.
  constexpr int size = 13;
  std::string cost = "0";
  std::string sum = "0";
  for (int i = 0; i < size; ++i) {
    cost += fmt::format(" - x{}*(7*x{} + 5*x{} + 3*x{})", i, (i + 1) % size, (i + 4) % size, (i + 6) % size);
    sum += fmt::format(" + 2*x{}", i);
  }
  const QuadraticProblem problem(lone_minimizer(size, R"("type": "binary")", {sum + " <= 11"}, cost));
  const Outcome outcome = minimised(problem, 0.9);
  EXPECT_EQ(outcome.level, problem.minimum());
  ASSERT_TRUE(outcome.tree.at(0).split);
  EXPECT_FALSE(outcome.tree[0].symmetries.empty());
}

TEST(MultiplierMethod, FindsAllDigitsUnderAnEqualityAndABall) {
  // On x0 = x1, the least of -x0 x2 within the ball is at x2^2 = 2 x0^2 = 1/2.
  const QuadraticProblem problem(lone_minimizer(3, R"("type": "real", "lower": 0, "upper": 1)",
                                                {"x0^2 + x1^2 + x2^2 <= 1", "x0*x2 == x1*x2"}, "-x0*x2"));
  const FeasibleSet feasible_set(problem.domain);
  const RealPolynomial cost(problem.cost);
  const Vector point = by_multipliers(feasible_set, cost, {0.9, -0.3, 0.1}, problem.control).value();
  EXPECT_TRUE(feasible_set.contains(point));
  EXPECT_NEAR(cost(point), -std::sqrt(0.125), 1e-8);
}

Model random_assignment(int order, Dice& dice) {
  std::vector<std::string> constraints;
  for (int i = 0; i < order; ++i) {
    std::string row = "0";
    std::string column = "0";
    for (int j = 0; j < order; ++j) {
      row += fmt::format(" + x{}", order * i + j);
      column += fmt::format(" + x{}", order * j + i);
    }
    constraints.insert(constraints.end(), {row + " == 1", column + " == 1"});
  }
  return lone_minimizer(order * order, R"("type": "binary")", constraints, test::random_quadratic(dice, order * order));
}

TEST(TabuSearch, FindsTheBestAssignmentFromNothing) {
  Dice dice(3);
  const QuadraticProblem problem(random_assignment(5, dice));
  TabuSearch search(UnitProgram(problem.domain, problem.cost, problem.control));
  Random random(1);
  double least = HUGE_VAL;
  for (int run = 0; run < 10; ++run) {
    const Vector point = search.run(Vector(25), random, problem.control).value();
    EXPECT_TRUE(FeasibleSet(problem.domain).contains(point));
    least = std::min(least, RealPolynomial(problem.cost)(point));
  }
  EXPECT_EQ(least, to_double(problem.minimum().value()));
}

/// The first floor of that kind in a result.
QuadraticFloor* quadratic_floor_in(Result& result) {
  for (Guarantee& guarantee : result.certificate.guarantees) {
    if (!guarantee.floors.empty() && guarantee.floors[0].quadratic) return &guarantee.floors[0].quadratic.value();
  }
  return nullptr;
}

TEST(BranchAndCut, ProvesModelsThroughTheirFiles) {
  Dice dice(5);
  const std::string cost = test::random_quadratic(dice, 50);
  for (const Model& model :
       {lone_minimizer(50, R"("type": "binary")", {}, cost),
        lone_minimizer(50, R"("type": "real", "lower": -1, "upper": 1)", {}, cost), random_assignment(9, dice)}) {
    Result result = test::solved(model, {.threads = 1});
    ASSERT_EQ(result.status, Status::Optimal);
    QuadraticFloor* floor = quadratic_floor_in(result);
    ASSERT_NE(floor, nullptr);
    floor->level = result.exact_upper.value() + fraction(1, 1000);
    EXPECT_FALSE(verify(model, result).holds);
  }
}

/// The text for each edge of one random graph, with its ends as {0} and {1}.
std::vector<std::string> on_edges(int size, const std::string& text) {
  Dice dice(7);
  std::vector<std::string> texts;
  for (int j = 0; j < size; ++j) {
    for (int i = 0; i < j; ++i) {
      if (dice.between(0, 3) == 0) texts.push_back(fmt::format(fmt::runtime(text), i, j));
    }
  }
  return texts;
}

std::string sum_on_edges(int size, const std::string& text) {
  return fmt::format("({})", fmt::join(on_edges(size, "(" + text + ")"), " + "));
}

TEST(BranchAndCut, ProvesAStableSetInEachSpelling) {
  constexpr int size = 48;
  const char* const binary = R"("type": "binary")";
  const char* const real = R"("type": "real", "lower": 0, "upper": 1)";
  Dice dice(1);
  const std::string weight = "(" + test::random_linear(dice, size, 1, 9) + ")";
  Dice same(1);
  std::string left_out = "0";
  for (int i = 0; i < size; ++i) left_out += fmt::format(" - {}*(1 - x{})", same.between(1, 9), i);
  std::optional<Rational> value;
  for (const Model& model : {
           lone_minimizer(size, binary, on_edges(size, "x{0} + x{1} <= 1"), "-" + weight),
           lone_minimizer(size, binary, on_edges(size, "x{0}*x{1} == 0"), "-" + weight),
           lone_minimizer(size, real, {sum_on_edges(size, "x{0}*x{1}") + " <= 0"}, "-" + weight),
           lone_minimizer(size, real, {}, "9*" + sum_on_edges(size, "x{0}*x{1}") + " - " + weight),
           lone_minimizer(size, binary, on_edges(size, "x{0} + x{1} >= 1"), left_out),
           lone_minimizer(size, binary, {}, left_out + " + 9*" + sum_on_edges(size, "(1 - x{0})*(1 - x{1})")),
       }) {
    Result result = test::solved(model, {.threads = 1});
    ASSERT_EQ(result.status, Status::Optimal);
    EXPECT_EQ(result.exact_lower, value.value_or(result.exact_upper.value()));
    value = result.exact_upper;
    QuadraticFloor* floor = quadratic_floor_in(result);
    ASSERT_NE(floor, nullptr);
    EXPECT_TRUE(count(floor->tree) == 1 && floor->tree[0].packing);
    floor->level += fraction(1, 2);
    EXPECT_FALSE(verify(model, result).holds);
  }
}

TEST(BranchAndCut, ProvesACutInEachSpelling) {
  constexpr int size = 44;
  const std::string uncut = sum_on_edges(size, "2*x{0}*x{1} - x{0} - x{1}");
  const std::string signs = sum_on_edges(size, "(x{0}*x{1} - 1)/2");
  std::vector<std::string> names(size);
  std::vector<std::string> squares(size);
  for (int i = 0; i < size; ++i) {
    names[i] = fmt::format("x{}", i);
    squares[i] = fmt::format("x{}^2 == 1", i);
  }
  const Model epigraph = test::model_of(fmt::format(
      R"("kind": "game", "payoff": "t", "minimizer": {{"constraints": ["t >= {}"],
         "variables": [{{"names": ["{}"], "type": "binary"}}, {{"names": ["t"], "type": "real", "lower": "-inf"}}]}})",
      uncut, fmt::join(names, "\",\"")));
  std::optional<Rational> value;
  for (const Model& model : {lone_minimizer(size + 1, R"("type": "binary")", {}, uncut), epigraph,
                             lone_minimizer(size, R"("type": "real", "lower": "-inf")", squares, signs),
                             lone_minimizer(size, R"("type": "integer", "lower": -1, "upper": 1)", squares, signs)}) {
    const Result result = test::solved(model, {.threads = 1});
    ASSERT_EQ(result.status, Status::Optimal);
    EXPECT_EQ(result.exact_lower, value.value_or(result.exact_upper.value()));
    value = result.exact_upper;
  }
}

TEST(BranchAndCut, JoinsTheTreeOfAConvexProgramWithSwitches) {
  // Alike but for a little, so that the continuous relaxation says nearly nothing about which four to hold.
  constexpr int size = 24;
  std::vector<std::string> shares(size);
  std::vector<std::string> holds(size);
  std::vector<std::string> risks(size);
  std::vector<std::string> links(size);
  for (int i = 0; i < size; ++i) {
    shares[i] = fmt::format("x{}", i);
    holds[i] = fmt::format("b{}", i);
    risks[i] = fmt::format("{}*x{}^2", 40 + i, i);
    links[i] = fmt::format("x{0} <= b{0}", i);
  }
  Result result = test::solved(
      test::model_of(fmt::format(R"("kind": "game", "payoff": "{0} + ({1})^2", "minimizer": {{
          "variables": [{{"names": ["{2}"], "type": "real", "upper": 1}}, {{"names": ["{3}"], "type": "binary"}}],
          "constraints": ["{1} == 1", "{4} <= 4", "{5}"]}})",
                                 fmt::join(risks, " + "), fmt::join(shares, " + "), fmt::join(shares, "\",\""),
                                 fmt::join(holds, "\",\""), fmt::join(holds, " + "), fmt::join(links, "\",\""))),
      {.threads = 1});
  EXPECT_EQ(result.status, Status::Optimal);
  EXPECT_NEAR(result.upper.value(), 1 + 1 / (1.0 / 40 + 1.0 / 41 + 1.0 / 42 + 1.0 / 43), 1e-4);
  EXPECT_NE(quadratic_floor_in(result), nullptr);
}

TEST(BranchAndCut, ProvesBestResponsesInAGame) {
  Dice dice(2);
  std::vector<std::string> names(44);
  for (int i = 0; i < 44; ++i) names[i] = fmt::format("x{}", i);
  const std::string cost = test::random_quadratic(dice, 44);
  const std::string tilt = test::random_linear(dice, 44, -20, 20);
  Result result = test::solved(test::model_of(fmt::format(
                                   R"json("kind": "game", "payoff": "{} + (2*y - 1)*({})",
        "maximizer": {{"variables": [{{"names": ["y"], "type": "binary"}}]}},
        "minimizer": {{"variables": [{{"names": ["{}"], "type": "binary"}}]}})json",
                                   cost, tilt, fmt::join(names, "\",\""))),
                               {.threads = 1});
  EXPECT_EQ(result.status, Status::Optimal);
  EXPECT_NE(quadratic_floor_in(result), nullptr);
}

}  // namespace
}  // namespace motzkin::quadratic
