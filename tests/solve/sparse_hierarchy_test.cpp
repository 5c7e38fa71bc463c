#include <fmt/core.h>

#include <array>

#include "solve/solved.hpp"

namespace motzkin::test {
namespace {

Player on_box(const std::string& letter, int size, int lower = -1, VariableType type = VariableType::Real) {
  Player player{.variables = {{.type = type, .lower = Rational(lower), .upper = Rational(1)}}};
  for (int i = 0; i < size; ++i) player.variables[0].names.push_back(letter + std::to_string(i));
  return player;
}

/// The pattern for each i below `size`, with i as {0} and i + 1 as {1}.
std::vector<std::string> along_chain(const std::string& pattern, int size) {
  std::vector<std::string> terms;
  terms.reserve(size);
  for (int i = 0; i < size; ++i) terms.push_back(fmt::format(fmt::runtime(pattern), i, i + 1));
  return terms;
}

std::string chain_sum(const std::string& pattern, int size) {
  std::string sum = "0";
  for (const std::string& term : along_chain(pattern, size)) sum += "+" + term;
  return sum;
}

Game game_of(std::optional<Player> maximizer, Player minimizer, const std::vector<std::string>& payoff) {
  return {.players = {std::move(maximizer), std::move(minimizer)}, .payoff = {payoff.begin(), payoff.end()}};
}

Game rosenbrock(int size) {
  return game_of(std::nullopt, on_box("x", size, -2), along_chain("100*(x{1} - x{0}^2)^2 + (1 - x{1})^2", size - 1));
}

TEST(SparseHierarchy, ProvesAChainWithTheMomentsOfItsPairs) {
  const Result result = solved(rosenbrock(40));
  expect_optimal(result, 0);
  EXPECT_EQ(result.hierarchy.back().moments.minimizer, 4 * 40 + 6 * 39);
}

TEST(SparseHierarchy, StaysDenseAtAnOrderThatWasAskedFor) {
  Options options = by_hierarchy();
  options.order = {1, 1};
  const Game game = game_of(std::nullopt, on_box("x", 20), along_chain("{1}*x{0}*x{1} + x{0}", 19));
  EXPECT_EQ(solved(game, options).hierarchy.back().moments.minimizer, 20 * 23 / 2);
}

TEST(SparseHierarchy, GluesOneOfTwoMirroredMinimisers) {
  // The means are all 0, and only the points of alternating signs reach 0.
  const Game game = game_of(std::nullopt, on_box("x", 30), along_chain("(4*x{0}^2 - 1)^2 + {1}*(x{0} + x{1})^2", 29));
  expect_optimal(solved(game), 0);
}

TEST(SparseHierarchy, HoldsAWideConstraintForTheMeans) {
  Player player = on_box("x", 36);
  player.constraints = {chain_sum("x{0}^2", 36) + " <= 9"};
  const Result result =
      solved(game_of(std::nullopt, player, {chain_sum("{1}*(x{0} - x{1})^4", 35), chain_sum("x{0}", 36)}));
  expect_optimal(result, -18);
  EXPECT_LT(result.hierarchy.back().moments.minimizer, 400);
}

TEST(SparseHierarchy, TakesInAConstraintThatTheMeansMeetTooEasily) {
  // On average the three can add up to 0 at the ends of their ranges. At a point, x0 stops at 1/2.
  Player player = on_box("x", 30);
  player.constraints = {"x0 + x10 + x20 >= 0", "x0 + x10 + x20 <= 1/2"};
  const Result result = solved(game_of(std::nullopt, player, along_chain("-{1}*x{0}^2", 30)));
  expect_optimal(result, -30 * 31 / 2.0 + 0.75);
  EXPECT_LT(result.hierarchy.back().moments.minimizer, 300);
}

TEST(SparseHierarchy, FollowsAChainOfNonlinearEqualities) {
  // Each u is forced to x' - x^2, and the cost is 0 at x = 1/2 and u = 1/4.
  Player player = on_box("x", 25);
  player.variables.push_back(on_box("u", 24).variables[0]);
  for (const std::string& law : along_chain("x{1} == x{0}^2 + u{0}", 24)) player.constraints.emplace_back(law);
  expect_optimal(solved(game_of(std::nullopt, player, along_chain("(2*x{0} - 1)^2 + {1}*(4*u{0} - 1)^2", 24))), 0);
}

TEST(SparseHierarchy, MixesAgainstALinearPlayerThatHasNoMatrix) {
  // The minimizer wants each x at an end, and must give it the mean 1 / (i + 2), or the y would punish it.
  constexpr int size = 30;
  const Game game =
      game_of(on_box("y", size), on_box("x", size), along_chain("y{0}*(({1} + 1)*x{0} - 1) - x{0}^4", size));
  const Result result = solved(game);
  expect_optimal(result, -size);
  EXPECT_EQ(result.hierarchy.back().moments.maximizer, size);
  EXPECT_EQ(result.strategies.minimizer.value().atoms.size(), size + 1);
}

TEST(SparseHierarchy, RelaxesBothSidesOfASymmetricGame) {
  // In each field the maximizer mixes the two ends, and the minimizer plays 0.
  constexpr int size = 12;
  Options options = by_hierarchy();
  for (const bool symmetry : {false, true}) {
    options.symmetry = symmetry;
    expect_optimal(solved(game_of(on_box("y", size), on_box("x", size), along_chain("(x{0} - y{0})^4", size)), options),
                   size);
  }
}

TEST(SparseHierarchy, AgreesWithDynamicProgrammingOnAChainOfIntegers) {
  constexpr int size = 30;
  std::vector<std::string> payoff;
  std::array<double, 3> least{};  // by the value of the last variable, from -1
  for (int i = 0; i + 1 < size; ++i) {
    const int pair = i * 7 % 11 - 5;
    const int single = i * 5 % 7 - 3;
    payoff.push_back(fmt::format("({})*x{}*x{} + ({})*x{}", pair, i, i + 1, single, i));
    const std::array<double, 3> before = least;
    least.fill(HUGE_VAL);
    for (int a = -1; a <= 1; ++a) {
      for (int b = -1; b <= 1; ++b) least[b + 1] = std::min(least[b + 1], before[a + 1] + pair * a * b + single * a);
    }
  }
  const Result result = solved(game_of(std::nullopt, on_box("x", size, -1, VariableType::Integer), payoff));
  expect_optimal(result, std::ranges::min(least));
  EXPECT_LT(result.hierarchy.back().moments.minimizer, 400);
}

}  // namespace
}  // namespace motzkin::test
