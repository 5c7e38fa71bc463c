#include <fmt/core.h>

#include <algorithm>

#include "base/algebra/rounding.hpp"
#include "method/convex/box_tree.hpp"
#include "method/convex/programs.hpp"
#include "model/lowering/convex_game.hpp"
#include "solve/solved.hpp"
#include "support/dice.hpp"

namespace motzkin::test {
namespace {

Result solved_directly(const Game& game, const Options& options = {}) {
  Result result = solved(game, options);
  EXPECT_TRUE(result.certificate.program) << result.choice;
  return result;
}

TEST(ConvexPrograms, IdleUnboundedVariablesDoNoHarm) {
  const Game game = program_of({nonnegative({"x", "y", "idle"}), unrestricted({"z"})},
                               {"x + 2*y >= 3", "3*x + y >= 2", "idle >= x", "z <= idle"}, "x + y");
  EXPECT_EQ(solved_directly(game).exact, fraction(8, 5));
}

TEST(ConvexPrograms, AFlatValleyHasAnExactValue) {
  EXPECT_EQ(solved_directly(program_of({unrestricted({"x", "y"})}, {}, "3*(x - y)^2 + x - y")).exact, fraction(-1, 12));
  EXPECT_EQ(solved_directly(program_of({unrestricted({"x"})}, {}, 7)).exact, Rational(7));
}

TEST(ConvexPrograms, AMaximizerHasAConcavePayoff) {
  Game game = program_of({nonnegative({"x"}), whole_up_to({"n"}, 1000)}, {"x + n <= 7/2"}, "x + 10*n - 3*n^2");
  std::swap(game.players.maximizer, game.players.minimizer);
  game.players.maximizer.value().play = Play::Pure;
  const Result result = solved_directly(game);
  EXPECT_EQ(result.exact, fraction(19, 2));
  EXPECT_EQ(result.branching.value().gain, 0);
}

TEST(ConvexPrograms, AConflictNamesItsConstraintsAlone) {
  const Result result = solved_directly(
      program_of({unrestricted({"x", "y", "z"})}, {"x + y >= 3", "z == x", "x <= 1", "y - x <= 1/2"}, "z"));
  EXPECT_EQ(result.status, Status::Infeasible);
  ASSERT_EQ(result.conflict.size(), 3);
  for (const std::string& row : result.conflict) EXPECT_EQ(row.find('z'), std::string::npos);
}

TEST(ConvexPrograms, ARayNeedsAWholePointToStartFrom) {
  const std::vector<VariableGroup> variables{whole_up_to({"m", "n"}, 5), nonnegative({"x"})};
  EXPECT_EQ(solved_directly(program_of(variables, {"2*m - 3*n == 1"}, "m^2 - x")).status, Status::Unbounded);
  EXPECT_EQ(solved_directly(program_of(variables, {"2*m - 4*n == 1"}, "m^2 - x")).status, Status::Infeasible);
}

TEST(ConvexPrograms, IntegersMayHaveImpliedBounds) {
  const VariableGroup open{{"m", "n"}, VariableType::Integer};
  EXPECT_EQ(solved_directly(program_of({open}, {"6*m + 4*n <= 2401", "m + 2*n <= 603"}, "-5*m - 4*n")).exact,
            Rational(-2100));
}

TEST(ConvexPrograms, IntegersNeedNoBounds) {
  const VariableGroup open{{"m", "n"}, VariableType::Integer};
  const VariableGroup free{{"m", "n"}, VariableType::Integer, std::nullopt};
  EXPECT_EQ(solved_directly(program_of({open}, {"2*m + 3*n >= 7"}, "m + n")).exact, Rational(3));
  EXPECT_EQ(solved_directly(program_of({free}, {}, "(3*m - 2*n - 1/2)^2 + (m + n - 41/4)^2")).exact, fraction(5, 16));
  EXPECT_EQ(solved_directly(program_of({open}, {"m <= n"}, "m - n")).status, Status::Unbounded);
  EXPECT_EQ(solved_directly(program_of({open}, {"2*m - 2*n == 1"}, "m")).status, Status::Infeasible);
  EXPECT_NO_THROW(validate(program_of({open}, {"m <= n"}, "m + n")));
  EXPECT_THROW(solve(program_of({open}, {"m <= n"}, "m*n")), InputError);
  EXPECT_THROW(validate(program_of({open}, {"m <= n"}, "abs(m - n)")), InputError);
}

TEST(ConvexPrograms, OtherModelsAreNotTakenForOne) {
  const std::vector<VariableGroup> unit{{{"x", "y", "z"}, VariableType::Real, Rational(0), Rational(1)}};
  for (const Game& game : {program_of(unit, {}, "x^2 + y^2 - 3*x*y"), program_of(unit, {"x*y >= 1/4"}, "x + y"),
                           program_of(unit, {}, "(x + y - z)^2 - z^2/1e30"), program_of(unit, {}, "x^3"),
                           program_of({whole_up_to({"n"}, 3)}, {}, "abs(n - 1)")}) {
    const Result result = solved(game, {});
    EXPECT_EQ(result.status, Status::Optimal);
    EXPECT_FALSE(result.certificate.program);
  }
}

/// Three knapsack equations with a slack each, of the kind of Cornuejols and Dawande. Their linear bound stays 0 for
/// long.
Game market_split(int size, VariableType slacks) {
  Dice dice(1);
  Game game = program_of({whole_up_to({}, 1), {{"s", "t", "u"}, slacks, Rational(0), Rational(50)}}, {}, "s + t + u");
  Player& player = game.players.minimizer.value();
  for (int i = 0; i < size; ++i) player.variables[0].names.push_back(fmt::format("x{}", i));
  for (const char* slack : {"s", "t", "u"}) {
    Expression sum = named(slack);
    for (const std::string& name : player.variables[0].names) sum += dice.between(0, 99) * named(name);
    player.constraints.push_back(sum == 25 * size);
  }
  return game;
}

TEST(ConvexPrograms, CutsSeeThatEvenWeightsHaveNoOddSum) {
  const Game game =
      program_of({whole_up_to({"a", "b", "c", "miss"}, 1000)}, {"2*a + 4*b + 6*c - miss == 2001"}, "miss");
  const Result result = solved_directly(game);
  EXPECT_EQ(result.exact, Rational(1));
  EXPECT_EQ(result.oracle.value().nodes, 1);
}

TEST(ConvexPrograms, TheTablesTakeOverFromWeakBounds) {
  const Result result = solved(market_split(21, VariableType::Integer), {.threads = 1});
  EXPECT_EQ(result.status, Status::Optimal);
  EXPECT_FALSE(result.certificate.program);
}

TEST(ConvexPrograms, AnInterruptedTreeProvesItsBounds) {
  std::atomic<bool> cancel = false;
  const Result result = solved(
      market_split(24, VariableType::Real),
      {.cancel = &cancel, .progress = [&](const Progress& progress) { cancel = progress.upper && progress.lower; }});
  EXPECT_EQ(result.status, Status::Limit);
  EXPECT_EQ(result.message, "interrupted");
  EXPECT_TRUE(result.certificate.program);
  EXPECT_LT(result.exact_lower.value(), result.exact_upper.value());
}

TEST(ConvexPrograms, ADiveFindsAPointAtTheRoot) {
  // A cover of an odd cycle's edges: the relaxation takes a half of every vertex.
  constexpr int vertices = 41;
  std::vector<std::string> names;
  std::vector<Constraint> edges;
  Expression cost = 0;
  for (int v = 0; v < vertices; ++v) {
    cost += named(names.emplace_back(fmt::format("x{}", v)));
    edges.emplace_back(fmt::format("x{} + x{} >= 1", v, (v + 1) % vertices));
  }
  const Control control;
  const ConvexProgram program =
      as_convex_game(program_of({whole_up_to(names, 1)}, edges, cost), control).value().players.minimizer;
  convex::BoxTree tree(program, {}, 0, control);
  tree.step();
  EXPECT_EQ(tree.best().cost(), Rational(21));
}

/// Variable i is `units[i]` times that of the same seed in units of 1. The first `whole` are integers.
Game random_convex(unsigned seed, int whole, const std::vector<Rational>& units, bool bounded) {
  Dice dice(seed);
  Game game = program_of({}, {}, 0);
  Player& player = game.players.minimizer.value();
  for (int i = 0; i < std::ssize(units); ++i) {
    VariableGroup group{{fmt::format("x{}", i)}, i < whole ? VariableType::Integer : VariableType::Real};
    group.lower = dice.between(-2, 0) * units[i];
    group.upper = dice.between(0, 3) * units[i];
    if (i >= whole && !bounded && dice.between(0, 2) == 0) group.lower.reset();
    if (i >= whole && !bounded && dice.between(0, 1) == 0) group.upper.reset();
    player.variables.push_back(group);
  }
  const auto linear = [&] {
    Expression sum = dice.rational();
    for (int i = 0; i < std::ssize(units); ++i) {
      if (dice.between(0, 3) > 0) sum += Rational(dice.rational() / units[i]) * named(fmt::format("x{}", i));
    }
    return sum;
  };
  for (int rows = dice.between(0, 5); rows > 0; --rows)
    player.constraints.emplace_back(linear(), dice.between(0, 5) == 0 ? Sense::Equal : Sense::AtMost, 2);
  game.payoff = {linear()};
  for (int squares = dice.between(-2, 4); squares > 0; --squares) game.payoff.push_back(power(linear(), 2));
  return game;
}

TEST(ConvexPrograms, AgreesWithTheHierarchy) {
  for (unsigned seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    const Game game = random_convex(seed, static_cast<int>(seed % 4), std::vector<Rational>(3, 1), true);
    const Result direct = solved_directly(game);
    const Result other = solved(game, {.method = Method::Hierarchy, .max_order = 3});
    ASSERT_TRUE(direct.exact || direct.status == Status::Infeasible);
    EXPECT_TRUE(other.status == Status::Limit || other.status == direct.status);
    if (!direct.exact) continue;
    EXPECT_LE(other.exact_lower.value_or(*direct.exact), *direct.exact);
    EXPECT_GE(other.exact_upper.value_or(*direct.exact), *direct.exact);
  }
}

TEST(ConvexPrograms, IsAlwaysSettledAndTheSameInAnyUnits) {
  std::map<Status, int> seen;
  for (unsigned seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    const int whole = static_cast<int>(seed % 3);
    std::vector<Rational> units(6, 1);
    const Result plain = solved_directly(random_convex(seed, whole, units, false));
    ++seen[plain.status];
    Dice dice(seed);
    const auto power_of_ten = [&] { return Rational(raised(10, dice.between(0, 14)) / 1'000'000); };
    std::generate(units.begin() + whole, units.end(), power_of_ten);
    Game game = random_convex(seed, whole, units, false);
    const Rational factor = power_of_ten();
    for (Expression& term : game.payoff) term = factor * term;
    const Result scaled = solved_directly(game);
    EXPECT_EQ(scaled.status, plain.status);
    if (plain.status != Status::Optimal) continue;
    EXPECT_EQ(scaled.exact, Rational(factor * plain.exact.value()));
  }
  EXPECT_EQ(seen[Status::Limit], 0);
  for (const Status status : {Status::Optimal, Status::Infeasible, Status::Unbounded}) EXPECT_GT(seen[status], 0);
}

TEST(ConvexPrograms, NumbersBeyondFloatingPointAreSolvedInRationals) {
  const Rational tiny = 1 / raised(10, 400);
  const Game near_tie = program_of({nonnegative({"x", "y"})}, {"x + y >= 1"}, "x + y - y/1e400");
  EXPECT_EQ(solved_directly(near_tie).exact, Rational(1 - tiny));
  const Game wide = program_of({nonnegative({"x", "y"})}, {"1e900*x + y >= 1", "x + 1e900*y >= 1"}, "x^2 + y^2");
  EXPECT_EQ(solved_directly(wide).exact, Rational(2 / raised(1 + raised(10, 900), 2)));
}

}  // namespace
}  // namespace motzkin::test
