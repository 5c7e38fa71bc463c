#include <fmt/format.h>

#include <atomic>

#include "check/saddle/termwise.hpp"
#include "model/lowering/lower.hpp"
#include "solve/engines/engines.hpp"
#include "solve/random_models.hpp"
#include "solve/solved.hpp"
#include "support/dice.hpp"

namespace motzkin::test {
namespace {

Player player_with(const std::string& letter, int size, VariableType type, const Rational& upper = 1) {
  Player player{.variables = {{.type = type, .upper = upper}}};
  for (int i = 0; i < size; ++i) player.variables[0].names.push_back(letter + std::to_string(i));
  return player;
}

Game max_cut(int nodes, VariableType type) {
  Dice dice(nodes);
  Game game{.players = {player_with("x", nodes, type), std::nullopt}};
  for (int i = 0; i < nodes; ++i) {
    for (int j = 0; j < i; ++j) {
      if (dice.between(0, 1) == 0) game.payoff.emplace_back(fmt::format("x{0} + x{1} - 2*x{0}*x{1}", i, j));
    }
  }
  return game;
}

Game assignment(int order) {
  Dice dice(order);
  Player player = player_with("x", order * order, VariableType::Binary);
  for (int i = 0; i < order; ++i) {
    Expression row;
    Expression column;
    for (int j = 0; j < order; ++j) {
      row += named(fmt::format("x{}", order * i + j));
      column += named(fmt::format("x{}", order * j + i));
    }
    player.constraints.insert(player.constraints.end(), {row == 1, column == 1});
  }
  Game game{.players = {std::nullopt, player}};
  for (int term = 0; term < 20 * order * order; ++term)
    game.payoff.emplace_back(
        fmt::format("{}*x{}*x{}", dice.between(1, 9), dice.between(0, order * order - 1), term % (order * order)));
  return game;
}

/// Stops the solve as soon as the progress shows both bounds, and notes whether a relaxation came before that.
Result at_first_bounds(const Model& model, Method method = Method::Auto) {
  std::atomic<bool> cancel = false;
  const auto progress = [&](const Progress& now) {
    EXPECT_TRUE(cancel || !now.iteration) << now.stage;
    cancel = cancel || (now.lower && now.upper);
  };
  return solved(model, {.method = method,
                        .time_limit = 120,
                        .memory_limit = 3e8,
                        .threads = 1,
                        .cancel = &cancel,
                        .progress = progress});
}

void expect_honest_history(const Result& result) {
  for (std::size_t i = 1; i < result.history.size(); ++i) {
    const Milestone& before = result.history[i - 1];
    EXPECT_GE(result.history[i].lower, before.lower);
    EXPECT_LE(result.history[i].upper.value_or(HUGE_VAL), before.upper.value_or(HUGE_VAL));
  }
  EXPECT_EQ(result.history.back().lower, result.lower);
  EXPECT_EQ(result.history.back().upper, result.upper);
}

TEST(FirstBounds, ComeBeforeAnyRelaxationOfALargeModel) {
  Game wide{.players = {player_with("x", 2, VariableType::Integer, 1'000'000'000),
                        player_with("y", 2, VariableType::Integer, 1'000'000'000)},
            .payoff = {"sign(x0 - y0) + x1*y1/1000000000 - (x0 + x1 > y0)"}};
  wide.players.maximizer.value().constraints = {"3*x0 + 7*x1 == 1000000001"};
  Game sphere = max_cut(60, VariableType::Real);
  sphere.players.maximizer.value().constraints = {"x0^2 + x1^2 + x2^2 == 3/2"};
  for (const Game& game : {max_cut(70, VariableType::Binary), assignment(10), wide, sphere}) {
    const Result result = at_first_bounds(game);
    EXPECT_EQ(result.method, "local-search") << to_json(game).substr(0, 300);
    EXPECT_TRUE(result.lower && result.upper) << result.message;
    expect_honest_history(result);
  }
  wide.payoff = {"abs(x0 - y0) + x1*y1/1000000000 - max(x0 + x1, y0)"};
  const Result of_kinks = at_first_bounds(wide);
  EXPECT_TRUE(of_kinks.lower && of_kinks.upper) << of_kinks.message;
  expect_honest_history(of_kinks);
}

TEST(FirstBounds, AlsoWhereOneMethodIsAskedFor) {
  const Result result = at_first_bounds(max_cut(70, VariableType::Binary), Method::Hierarchy);
  EXPECT_TRUE(result.lower && result.upper) << result.message;
}

TEST(FirstBounds, APurePlayerGetsAPoint) {
  Game game{.players = {player_with("z", 60, VariableType::Real), player_with("x", 60, VariableType::Binary)}};
  Expression chosen;
  Expression raised;
  for (int i = 0; i < 60; ++i) {
    game.payoff.emplace_back(fmt::format("x{0}*({1} + {2}*z{0})", i, 1 + i * 7 % 31, 1 + i * 11 % 23));
    chosen += named(fmt::format("x{}", i));
    raised += named(fmt::format("z{}", i));
  }
  game.players.maximizer.value().constraints = {raised <= 6};
  game.players.minimizer.value().constraints = {chosen == 30};
  game.players.minimizer.value().play = Play::Pure;
  const Result result = at_first_bounds(game);
  EXPECT_EQ(result.strategies.minimizer.value().atoms.size(), 1);
  EXPECT_LE(result.lower.value(), result.upper.value());
}

TEST(FirstBounds, EncloseTheValueOfRandomGames) {
  for (int seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    const KnownModel known = random_finite_game(seed);
    Control control;
    SharedProblem problem(lower(known.model), {}, {}, control);
    first_bounds(problem)->step(HUGE_VAL);
    for (const Role role : both_roles) {
      const Checked& proof = problem.bounds[role].value();
      const Values& point = proof.guarantee.atoms.at(0).point;
      for (const Values& reply : known.points[opponent(role)]) {
        const Rational payoff = role == Role::Maximizer ? known.payoff(point, reply) : known.payoff(reply, point);
        EXPECT_LE(cost_sign(role) * payoff, cost_sign(role) * proof.secured.bound.value());
      }
    }
  }
}

TEST(Termwise, HoldsForEveryKindOfTable) {
  for (const char* payoff : {"sign(x - y)", "abs(x - 2*y)", "min(x, y^2, 1)", "max(x*y, -y^3)", "(x < y)", "(x == y)",
                             "(x != y)*y", "x*y^2 - 3*y", "-y^2 + x*y", "y^3*abs(y - x)"}) {
    const VariableGroup range{.type = VariableType::Integer, .lower = Rational(-2), .upper = Rational(3)};
    Game game{.players = {Player{.variables = {range}}, Player{.variables = {range}}}, .payoff = {payoff}};
    game.players.maximizer.value().variables[0].names = {"x"};
    game.players.minimizer.value().variables[0].names = {"y"};
    const Saddle saddle = lower(game);
    for (int x = -2; x <= 3; ++x) {
      const Rational bound =
          check_termwise(saddle, {.atoms = {{0, 1, {x}}}, .floors = {{.termwise = true}}}, Control()).bound.value();
      for (int y = -2; y <= 3; ++y)
        EXPECT_LE(bound, saddle.symbols.evaluate(saddle.payoff.at({0, 0}), {x, y})) << payoff;
    }
  }
}

TEST(Termwise, NeedsAFeasibleStrategyAndABoundedOpponent) {
  Game game{.players = {player_with("x", 1, VariableType::Real), player_with("y", 1, VariableType::Real)},
            .payoff = {"x0 - y0"}};
  game.players.maximizer.value().expectations = {"x0 <= 1/2"};
  const auto holds = [&](const Rational& weight, const Rational& x) {
    return verify(game,
                  {.exact_lower = Rational(weight * (x - 1)),
                   .certificate = {.guarantees = {{.atoms = {{0, weight, {x}}}, .floors = {{.termwise = true}}}}}})
        .holds;
  };
  EXPECT_TRUE(holds(1, fraction(1, 2)));
  EXPECT_FALSE(holds(1, 1));
  EXPECT_FALSE(holds(fraction(1, 2), 1));
  game.players.minimizer.value().variables[0].upper.reset();
  EXPECT_FALSE(holds(1, fraction(1, 2)));
}

TEST(Spellings, ABinaryMaxCutIsSolvedLikeItsRealTwin) {
  const Result binary = solved(max_cut(40, VariableType::Binary), {.threads = 1});
  expect_optimal(solved(max_cut(40, VariableType::Real), {.threads = 1}), to_double(binary.exact.value()));
  expect_honest_history(binary);

  Result forged = solved(max_cut(12, VariableType::Real), {.threads = 1});
  forged.certificate.guarantees.at(1).floors.at(0).rounded = true;
  EXPECT_FALSE(verify(max_cut(12, VariableType::Real), forged).holds);
}

/// Minimises over `order` shares that add up to `total`.
Game simplex_quadratic(int order, int total) {
  Dice dice(1);
  Game game{.players = {std::nullopt, player_with("x", order, VariableType::Real, total)}};
  Expression sum;
  Expression cost;
  for (int i = 0; i < order; ++i) {
    sum += named(fmt::format("x{}", i));
    for (int j = 0; j <= i; ++j)
      cost += Expression(fmt::format("{}*x{}*x{}/{}", dice.between(i == j ? 0 : -99, 99), i, j, total * total));
  }
  game.players.minimizer.value().constraints = {sum == total};
  game.payoff = {cost};
  return game;
}

TEST(Spellings, ASimplexQuadraticReachesTheCopositivityTest) {
  const Game plain = simplex_quadratic(25, 1);
  const auto respelt = [&](const auto& change) {
    Game game = plain;
    change(game, game.players.minimizer.value());
    return game;
  };
  const auto epigraph = [&](Sense sense) {
    return respelt([&](Game& game, Player& player) {
      player.variables.push_back({{"t"}, VariableType::Real, Rational(-100), Rational(100)});
      player.constraints.push_back(sense == Sense::Equal ? named("t") == game.payoff[0] : named("t") >= game.payoff[0]);
      game.payoff = {"t"};
    });
  };
  const double value = solved(plain, {.threads = 1}).value.value();
  for (const Game& game : {plain, simplex_quadratic(25, 100), epigraph(Sense::AtLeast), epigraph(Sense::Equal),
                           respelt([](Game&, Player& player) { player.constraints[0].sense = Sense::AtMost; }),
                           respelt([](Game&, Player& player) {
                             player.variables.push_back({{"w"}, VariableType::Real});
                           })}) {
    Result result = solved(game, {.method = Method::Oracle, .threads = 1});
    expect_optimal(result, value);
    EXPECT_EQ(result.oracle.value().responses.minimizer, "local search and the copositivity test");

    CopositiveFloor& floor = result.certificate.guarantees.at(0).floors.at(0).copositive.value();
    const CopositiveFloor sound = floor;
    floor.level += 1;
    EXPECT_FALSE(verify(game, result).holds);
    (floor = sound).epigraph = 0;
    floor.multiplier = -1;
    EXPECT_FALSE(verify(game, result).holds);
    (floor = sound).budget = -1;
    EXPECT_EQ(verify(game, result).holds, false);
  }
}

TEST(Spellings, AnUnusedRealLeavesAGameFinite) {
  Game game = max_cut(12, VariableType::Binary);
  const Rational value = solved(game).exact.value();
  game.players.maximizer.value().variables.push_back({{"w"}, VariableType::Real, Rational(3)});
  Result result = solved(game);
  EXPECT_EQ(result.exact, value);
  EXPECT_EQ(result.strategies.maximizer.value().atoms.at(0).point.back(), 3);
  EXPECT_FALSE(result.strictly_copositive.maximizer.has_value());

  // The same proof must not pass for a model in which the variable counts.
  game.payoff.emplace_back("w - 3");
  EXPECT_FALSE(verify(game, result).holds);
}

TEST(FirstBounds, ComeBeforeAnEnumerationOfManyTerms) {
  constexpr int length = 24;  // of a sequence of low autocorrelation
  Game game{.players = {std::nullopt, player_with("x", length, VariableType::Binary)}};
  for (int shift = 1; shift < length; ++shift) {
    Expression correlation;
    for (int i = 0; i + shift < length; ++i)
      correlation += Expression(fmt::format("(2*x{} - 1)*(2*x{} - 1)", i, i + shift));
    game.payoff.push_back(correlation * correlation);
  }
  EXPECT_EQ(at_first_bounds(game).method, "local-search");
}

}  // namespace
}  // namespace motzkin::test
