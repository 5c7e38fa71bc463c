#include "check/convex/cuts.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "base/algebra/quadratic_form.hpp"
#include "base/algebra/schur.hpp"
#include "base/support/count.hpp"
#include "check/convex/program.hpp"
#include "support/dice.hpp"

namespace motzkin::test {
namespace {

constexpr int cut_variables = 4;

/// Three whole variables and a real one, each with a range of width 1 or 2.
ConvexProgram small_program(Dice& dice) {
  ConvexProgram program;
  for (int v = 0; v < cut_variables; ++v) {
    const int lower = dice.between(-1, 1);
    program.symbols.add_variable("x", v > 0, {Rational(lower), Rational(lower + 1 + dice.between(0, 3) / 3)});
  }
  for (int c = 0; c < 3; ++c) {
    Polynomial sum(dice.rational() + 1);
    for (int v = 0; v < cut_variables; ++v) sum.add({v}, dice.between(0, 3) == 0 ? Rational(0) : dice.rational());
    program.conditions.push_back({sum, dice.between(0, 9) == 0});
    program.cost.add({c + 1}, dice.rational());
  }
  return program;
}

/// The real variable goes in steps of a sixth.
std::vector<std::vector<Rational>> feasible_grid(const ConvexProgram& program) {
  std::vector<std::vector<Rational>> points{{}};
  for (const Interval& range : program.box()) {
    std::vector<std::vector<Rational>> longer;
    for (const std::vector<Rational>& point : points) {
      for (Rational value = range.lower.value(); range.contains(value); value += fraction(1, point.empty() ? 6 : 1))
        longer.emplace_back(point).push_back(value);
    }
    points = std::move(longer);
  }
  std::erase_if(points, [&](const std::vector<Rational>& point) {
    return std::ranges::any_of(program.conditions, [&](const Condition& condition) {
      const Rational value = condition.polynomial.evaluate(point);
      return value < 0 || (value > 0 && condition.equality);
    });
  });
  return points;
}

TEST(Cuts, NoneThatIsAcceptedExcludesAFeasiblePoint) {
  Dice dice(5);
  int cliques = 0;
  for (int trial = 0; trial < 600; ++trial) {
    const ConvexProgram program = small_program(dice);
    const std::vector<std::vector<Rational>> points = feasible_grid(program);
    CombinationBounds bounds(program, {});
    for (int round = 0; round < 4; ++round) {
      CuttingPlane cut;
      for (int c = 0; c < count(bounds.conditions()); ++c) {
        cut.conditions.push_back(c);
        cut.multipliers.push_back(round % 2 == 0 ? dice.rational() : Rational(1));
      }
      for (int v = 0; v < cut_variables; ++v) {
        if (dice.between(0, 1) == 0) cut.complemented.push_back(v);
      }
      if (round % 2 == 1) cut.clique = round == 1 ? std::vector{1, 2} : std::vector{1, 2, 3};
      try {
        const Polynomial inequality = inequality_of(cut, bounds, program.box());
        for (const std::vector<Rational>& point : points) ASSERT_GE(inequality.evaluate(point), 0) << trial;
        bounds.add_inequality(inequality);
        cliques += !points.empty() && !cut.clique.empty() ? 1 : 0;
      } catch (const Refuted&) {
        EXPECT_FALSE(cut.clique.empty());
      }
    }
  }
  EXPECT_GT(cliques, 20);
}

TEST(Cuts, ARoundingGivesTheCoverOfAKnapsack) {
  ConvexProgram program;
  Polynomial room(10);
  for (const int weight : {6, 5, 7})
    room.add({program.symbols.add_variable("x", true, {Rational(0), Rational(1)})}, -weight);
  program.conditions.push_back({room});
  Polynomial cover(1);
  for (int v = 0; v < 3; ++v) cover.add({v}, -1);
  const CombinationBounds bounds(program, {});
  EXPECT_EQ(inequality_of({{0}, {1}, {}, {0, 1, 2}}, bounds, program.box()), cover);
  const Polynomial rounded = inequality_of({{0}, {fraction(1, 6)}, {0, 1}}, bounds, program.box());
  EXPECT_LT(rounded.evaluate({fraction(5, 6), 1, 0}), 0);
}

TEST(NarrowerRanges, NeverRaiseTheBoundAboveAFeasiblePoint) {
  Dice dice(6);
  int checked = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const ConvexProgram program = small_program(dice);
    const auto combination = [&] {
      return Combination{dice.between(0, 5) == 0, {0, 2}, {abs(dice.rational()), abs(dice.rational())}};
    };
    const Box box = program.box();
    const std::vector<Presolve::Range> ranges{{1, box[1].upper}, {3, std::nullopt, box[3].lower}};
    const LeastCost least = least_cost(
        program, {.tree = {{std::nullopt, combination(), ranges}, {std::nullopt, combination()}}}, Control());
    for (const std::vector<Rational>& point : feasible_grid(program)) {
      ASSERT_FALSE((LeastCost{.cost = program.cost.evaluate(point)} < least)) << trial;
      checked += least.cost ? 1 : 0;
    }
  }
  EXPECT_GT(checked, 100);
}

TEST(QuadraticForms, AreSemidefiniteExactlyWhenEliminationSaysSo) {
  Dice dice(7);
  std::array<int, 2> seen{};
  for (int trial = 0; trial < 120; ++trial) {
    const int order = dice.between(2, 14);
    Polynomial sum({0, 0}, (trial % 3 - 1) * parse_rational(trial % 2 == 0 ? "1e-30" : "1e-3"));
    for (int squares = order + dice.between(-2, 1); squares > 0; --squares) {
      Polynomial linear;
      for (int v = 0; v < order; ++v)
        linear.add({v}, trial % 4 == 0 && std::abs(v - squares) > 1 ? Rational(0) : dice.rational());
      sum += linear * linear;
    }
    RationalMatrix hessian(order);
    for (int i = 0; i < order; ++i) {
      for (int j = 0; j <= i; ++j) hessian[i].emplace_back((i == j ? 2 : 1) * sum.coefficient({i, j}));
    }
    const bool expected = Schur(IntegerMatrix(hessian, Control())).exhaust(Control());
    const Polynomial negated = -sum;
    EXPECT_EQ(std::ranges::all_of(quadratic_forms(negated, -1),
                                  [](const QuadraticForm& form) { return form.is_semidefinite(Control()); }),
              expected)
        << trial;
    ++seen.at(expected ? 1 : 0);
  }
  EXPECT_GT(std::ranges::min(seen), 10);
}

}  // namespace
}  // namespace motzkin::test
