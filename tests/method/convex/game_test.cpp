#include <fmt/core.h>

#include <cmath>

#include "method/convex/programs.hpp"
#include "solve/solved.hpp"
#include "support/dice.hpp"

namespace motzkin::test {
namespace {

Result solved_as_stated(const Game& game) {
  Result result = solved(game, {.threads = 1});
  EXPECT_TRUE(result.certificate.program) << result.choice;
  return result;
}

std::vector<std::string> numbered_names(const char* stem, int size) {
  std::vector<std::string> names;
  names.reserve(size);
  for (int i = 0; i < size; ++i) names.push_back(fmt::format("{}{}", stem, i));
  return names;
}

Expression weighted_sum(const std::vector<std::string>& names, const std::function<Rational()>& weight) {
  Expression sum;
  for (const std::string& name : names) sum += weight() * named(name);
  return sum;
}

/// Knapsacks, covers and equations on five small integers a side. Most of these polytopes have fractional vertices.
Game random_linear_game(Dice& dice) {
  Game game;
  for (const Role role : both_roles) {
    const std::vector<std::string> names = numbered_names(role == Role::Maximizer ? "x" : "y", 5);
    Player& player = game.players[role].emplace(Player{.variables = {whole_up_to(names, dice.between(1, 2))}});
    const auto add = [&](std::vector<Constraint>& constraints, Sense sense, int typical) {
      const Expression sum = weighted_sum(names, [&] { return Rational(dice.between(0, 3)); });
      constraints.emplace_back(sum, sense, typical + dice.between(-2, 2));
    };
    for (int rows = dice.between(1, 3); rows > 0; --rows)
      add(player.constraints, static_cast<Sense>(dice.between(0, 4) % 3), 4);
    if (dice.between(0, 3) == 0) add(player.expectations, Sense::AtMost, 5);
    game.payoff.push_back(weighted_sum(names, [&] { return dice.rational(); }));
  }
  for (const std::string& name : numbered_names("x", 5))
    game.payoff.push_back(named(name) * weighted_sum(numbered_names("y", 5), [&] { return dice.rational(); }));
  return game;
}

TEST(ConvexGames, AgreeWithTheTablesOfTheSameGame) {
  std::map<Status, int> seen;
  for (unsigned seed = 0; seed < 80; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    Game game = random_linear_game(dice);
    if (seed % 3 == 0) game.players.minimizer.value().play = Play::Pure;
    const Result direct = solved(game, {.threads = 1});
    game.payoff.emplace_back("0*sign(x0)");
    const Result other = solved(game, {.threads = 1});
    EXPECT_FALSE(other.certificate.program);
    ASSERT_EQ(direct.status, other.status);
    seen[direct.status] += direct.certificate.program ? 1 : 0;
    if (direct.status != Status::Optimal) continue;
    EXPECT_TRUE(direct.exact || seed % 3 == 0);
    EXPECT_LE(direct.exact_lower, other.exact_upper);
    EXPECT_GE(direct.exact_upper, other.exact_lower);
  }
  EXPECT_GT(seen[Status::Optimal], 25);
  EXPECT_GT(seen[Status::Infeasible], 3);
}

/// The attacker hits one of n targets, and the defender guards k of them.
TEST(ConvexGames, AMeanSplitsIntoFewPoints) {
  constexpr int targets = 60;
  const auto one = [] { return Rational(1); };
  const std::vector<std::string> hits = numbered_names("a", targets);
  const std::vector<std::string> guards = numbered_names("g", targets);
  Game game = program_of({whole_up_to(guards, 1)}, {weighted_sum(guards, one) == 23}, 0);
  game.players.maximizer = Player{.variables = {whole_up_to(hits, 1)}, .constraints = {weighted_sum(hits, one) == 1}};
  Rational reciprocals;
  for (int i = 0; i < targets; ++i) {
    game.payoff.push_back((100 + i) * named(hits[i]) * (1 - named(guards[i])));
    reciprocals += fraction(1, 100 + i);
  }
  const Result result = solved_as_stated(game);
  EXPECT_EQ(result.exact, (targets - 23) / reciprocals);
  EXPECT_LE(result.strategies.minimizer.value().atoms.size(), targets + 1);
  EXPECT_EQ(result.oracle.value().rounds, 1);
}

/// Half of each edge of a pentagon would cover every one of them half of the time.
TEST(ConvexGames, AnOddCycleOfAMatchingIsCutOff) {
  const std::vector<std::string> edges = numbered_names("e", 5);
  const std::vector<std::string> hits = numbered_names("a", 5);
  Game game = program_of({whole_up_to(edges, 1)}, {}, 0);
  game.players.maximizer = Player{.variables = {whole_up_to(hits, 1)}, .constraints = {"a0 + a1 + a2 + a3 + a4 == 1"}};
  for (int i = 0; i < 5; ++i) {
    game.players.minimizer.value().constraints.push_back(named(edges[i]) + named(edges[(i + 1) % 5]) <= 1);
    game.payoff.push_back(named(hits[i]) * (1 - named(edges[i])));
  }
  const Result result = solved_as_stated(game);
  EXPECT_EQ(result.exact, fraction(3, 5));
  EXPECT_EQ(result.certificate.guarantees.at(0).floors.at(0).program.value().cuts.size(), 1);
  EXPECT_EQ(result.oracle.value().nodes, 0);
}

Game against_a_ball(VariableType type, int chosen) {
  Game game = program_of({{{"a", "b", "c", "d"}, type}},
                         {Expression("a + b + c + d") == chosen, "a <= 1", "b <= 1", "c <= 1", "d <= 1"},
                         "a*(1 + p) + b*(1 + q) + c*(1 + r) + d*(1 + s)");
  game.players.minimizer.value().play = Play::Pure;
  game.players.maximizer =
      Player{.variables = {unrestricted({"p", "q", "r", "s"})}, .constraints = {"p^2 + q^2 + r^2 + s^2 <= 9"}};
  return game;
}

TEST(ConvexGames, APureConvexPlayerNeedsNoTree) {
  const Result result = solved_as_stated(against_a_ball(VariableType::Real, 1));
  expect_optimal(result, 2.5);
  EXPECT_EQ(result.branching.value().nodes, 1);
  EXPECT_EQ(result.branching.value().gain, 0);
  EXPECT_NEAR(result.strategies.maximizer.value().atoms.at(0).point[0], 1.5, 1e-6);
  EXPECT_EQ(result.strictly_copositive.minimizer, true);
}

TEST(ConvexGames, APureWholePlayerMeetsABallThroughScenarios) {
  const Result result = solved_as_stated(against_a_ball(VariableType::Integer, 2));
  expect_optimal(result, 2 + 3 * std::sqrt(2));
  EXPECT_NEAR(result.branching.value().gain.value(), 3 * std::sqrt(2) - 3, 1e-5);
}

TEST(ConvexGames, WeightsOnConvexQuadraticsFindTheSmallestEnclosingCircle) {
  Game game = program_of({unrestricted({"x", "y"})}, {},
                         "p*((x - 5)^2 + y^2) + q*((x + 3)^2 + (y - 4)^2) + r*((x + 3)^2 + (y + 4)^2)");
  game.players.maximizer = Player{.variables = {whole_up_to({"p", "q", "r"}, 1)}, .constraints = {"p + q + r == 1"}};
  expect_optimal(solved_as_stated(game), 25);
}

/// The maximizer's variable is the multiplier of 3 x + 7 y == 1, which no rounded point meets.
TEST(ConvexGames, AFreeOpponentForcesAnExactEquation) {
  Game game = program_of({unrestricted({"x", "y"})}, {}, "x^2 + y^2 + m*(3*x + 7*y - 1)");
  game.players.maximizer = Player{.variables = {unrestricted({"m"})}};
  expect_optimal(solved_as_stated(game), 1.0 / 58);
}

TEST(ConvexGames, AnExpectationGetsItsPrice) {
  Game game = program_of({unrestricted({"x"})}, {}, "3*x");
  game.players.minimizer.value().expectations = {"x^2 <= 4"};
  const Result result = solved_as_stated(game);
  expect_optimal(result, -6);
  EXPECT_NEAR(result.strategies.minimizer.value().prices.at(0).price, -0.75, 1e-6);
}

TEST(ConvexGames, AConflictNamesItsExpectationsAlone) {
  Game game = against_a_ball(VariableType::Real, 1);
  game.players.maximizer.value().expectations = {"q <= 1", "p >= 4"};
  const Result result = solved_as_stated(game);
  EXPECT_EQ(result.status, Status::Infeasible);
  EXPECT_EQ(result.conflict, std::vector<std::string>{"p >= 4"});
}

TEST(ConvexGames, ARayMustGainAgainstEveryReply) {
  for (const Play play : {Play::Mixed, Play::Pure}) {
    Game game = program_of({unrestricted({"x", "y"})}, {"x - y <= 1"}, "x*(p - 3) + y*(p - 1)");
    game.players.minimizer.value().play = play;
    game.players.maximizer = Player{.variables = {whole_up_to({"p"}, 1)}};
    const Result result = solved_as_stated(game);
    EXPECT_EQ(result.status, Status::Unbounded);
    game.players.maximizer.value().variables[0].upper = 2;
    EXPECT_FALSE(verify(game, result).holds);
    EXPECT_EQ(solved_as_stated(game).exact, Rational(-1));
  }
}

TEST(ConvexGames, ASmallQuadraticChoiceStillGetsItsGain) {
  Game game = program_of({whole_up_to({"n"}, 1)}, {}, "n^2 + p*(2 - 4*n)");
  game.players.minimizer.value().play = Play::Pure;
  game.players.maximizer = Player{.variables = {{{"p"}, VariableType::Real, Rational(-1), Rational(1)}}};
  const Result result = solved(game, {.threads = 1});
  expect_optimal(result, 2);
  EXPECT_NEAR(result.branching.value().gain.value(), 1.5, 1e-5);
}

TEST(ConvexPrograms, AnEpigraphCostsNothing) {
  const Game game = program_of({unrestricted({"t", "x", "y"})},
                               {"t >= (x - 1)^2 + (x - y)^2/3 + 2", "t >= (x + 1)^2 + (x - y)^2 + 2"}, "t");
  const Result result = solved_as_stated(game);
  expect_optimal(result, 3);
  EXPECT_EQ(result.oracle.value().nodes, 1);
}

/// Its Hessian is singular, and its ranges are bounded only by the budget.
TEST(ConvexPrograms, ALargeFormOfLowRankNeedsNoElimination) {
  Dice dice(2);
  const std::vector<std::string> names = numbered_names("x", 70);
  Game game = program_of({nonnegative(names)}, {weighted_sum(names, [] { return Rational(1); }) == 1}, 1);
  for (int factor = 0; factor < 3; ++factor)
    game.payoff.push_back(power(weighted_sum(names, [&] { return dice.rational(); }), 2));
  const Result result = solved_as_stated(game);
  expect_optimal(result, 1);
  EXPECT_LT(result.certificate.program.value().curvatures.at(0).amounts.at(0), 0);
}

TEST(ConvexPrograms, CliquesCloseTheRootOfAStableSet) {
  const std::vector<std::string> names = numbered_names("x", 12);
  Game game = program_of({whole_up_to(names, 1)}, {}, weighted_sum(names, [] { return Rational(-1); }));
  for (int i = 0; i < 12; ++i) {
    for (int j = i / 6 * 6; j < i; ++j)
      game.players.minimizer.value().constraints.push_back(named(names[i]) + named(names[j]) <= 1);
  }
  const Result result = solved_as_stated(game);
  EXPECT_EQ(result.exact, Rational(-2));
  EXPECT_EQ(result.oracle.value().nodes, 1);
}

}  // namespace
}  // namespace motzkin::test
