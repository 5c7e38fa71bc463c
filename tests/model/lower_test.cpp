#include "model/lowering/lower.hpp"

#include <fmt/core.h>

#include "motzkin/blotto.hpp"
#include "motzkin/io.hpp"
#include "support/dice.hpp"
#include "support/refusal.hpp"

namespace motzkin {
namespace {

void check(const std::string& kind, const std::string& fields) {
  validate(parse_model(fmt::format(R"({{"version": 1, "kind": "{}", {}}})", kind, fields)));
}

/// The ranges of x and y under the constraints.
SymbolTable tightened(VariableGroup group, std::vector<Constraint> constraints) {
  group.names = {"x", "y"};
  return lower_game({.players = {Player{.variables = {group}, .constraints = std::move(constraints)}, {}},
                     .payoff = {"x + y"}})
      .symbols;
}

TEST(Ranges, FollowFromLinearAndRoundConstraints) {
  const SymbolTable budget = tightened({.type = VariableType::Integer}, {"2*x + 3*y <= 7"});
  EXPECT_TRUE(budget[0].range == (Interval{0, 3}));
  EXPECT_TRUE(budget[1].range == (Interval{0, 2}));
  const SymbolTable disc = tightened({.lower = std::nullopt}, {"(x - 1)^2 + y^2 <= 4"});
  EXPECT_TRUE(disc[0].range == (Interval{-1, 3}));
  EXPECT_TRUE(disc[1].range == (Interval{-2, 2}));
}

TEST(Ranges, LoseNoFeasiblePoint) {
  Dice dice(1);
  int narrowed = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const Rational x = dice.between(-5, 5);
    const Rational y = dice.between(-5, 5);
    const std::vector<std::pair<Expression, Rational>> terms{
        {"x", x}, {"y", y}, {"x^2", x * x}, {"y^2", y * y}, {"x*y", x * y}, {"x^2*y^2", x * x * y * y}};
    std::vector<Constraint> constraints;
    for (int i = 0; i < 3; ++i) {
      Expression left;
      Rational value;
      for (int k = 0; k < 2; ++k) {
        const auto term = dice.one_of(terms);
        const Rational coefficient = dice.rational();
        left += Expression(coefficient) * term.first;
        value += coefficient * term.second;
      }
      constraints.emplace_back(left, dice.one_of<Sense>({Sense::AtMost, Sense::Equal, Sense::AtLeast}), value);
    }
    const VariableType type = trial % 2 == 0 ? VariableType::Real : VariableType::Integer;
    const SymbolTable symbols = tightened({.type = type, .lower = -9, .upper = 9}, constraints);
    ASSERT_TRUE(symbols[0].range.contains(x) && symbols[1].range.contains(y)) << trial;
    narrowed += symbols[0].range == Interval{-9, 9} ? 0 : 1;
  }
  EXPECT_GT(narrowed, 100);
}

TEST(Ranges, StayShortWhenEachRoundSquaresThem) {
  const SymbolTable symbols = tightened({.upper = 1}, {"3*x >= 0", "x <= y^3/3", "y <= x^3/3"});
  EXPECT_LT(to_string(symbols[0].range.upper.value()).size(), 400);
  EXPECT_TRUE(symbols[0].range.contains(0));
}

TEST(Lowering, RefusesBadGames) {
  const std::string x = R"("variables": [{"names": ["x", "z"], "type": "binary"}])";
  const std::string y = R"("variables": [{"names": ["y"], "type": "binary"}])";
  const auto alone = [](const std::string& group) {
    return R"("payoff": "x^3", "maximizer": {"variables": [)" + group + "]}";
  };
  const auto with = [&](const std::string& more_of_x, const std::string& rest) {
    return fmt::format(R"("maximizer": {{{}{}}}, "minimizer": {{{}}}, {})", x, more_of_x, y, rest);
  };
  const std::vector<Refusal> cases{
      {R"("payoff": 1)", "needs a maximizer or a minimizer"},
      {alone(R"({"names": ["x", "x"], "type": "real"})"), "maximizer.variables[0]: the name 'x' is declared twice"},
      {alone(R"({"names": ["1x"], "type": "real"})"), "is no name"},
      {alone(R"({"names": ["x"], "type": "integer"})"), "needs finite bounds"},
      {alone(R"({"names": ["x"], "type": "integer", "upper": 1e16})"), "limit"},
      {alone(R"({"names": ["x"], "type": "integer", "lower": 0.2, "upper": 0.8})"), "no value"},
      {alone(R"({"names": ["x"], "type": "cp", "size": 2})"), "cop-cp"},
      {alone(R"({"names": ["x"], "type": "real", "size": 2})"), "has a size"},
      {with("", R"("payoff": [])"), "payoff is empty"},
      {with("", R"("payoff": ["x", "x*w"])"), "payoff[1]: column 3: unknown name 'w'"},
      {with("", R"("payoff": 1, "data": {"A": [[1, 2], [3]]})"), "data.A: row 2 has 1 entries"},
      {with("", R"("payoff": 1, "data": {"x": 1})"), "declared twice"},
      {with(R"(, "constraints": ["x <= y"])", R"("payoff": 1)"),
       "maximizer.constraints[0]: 'y' belongs to the minimizer"},
      {with(R"j(, "expectations": ["abs(y) <= 1"])j", R"("payoff": 1)"), "'y' belongs to the minimizer"},
      {with("", R"("payoff": "x", "symmetries": [{"x": "z", "z": "x"}])"),
       "symmetries[0]: this is no symmetry: it changes"},
      {with("", R"("payoff": 1, "symmetries": [{"x": "z"}])"), "no permutation"},
      {with("", R"("payoff": 1, "symmetries": [{"x": "y", "y": "x"}])"), "differ in player"},
      {with("", R"("payoff": 1, "symmetries": [{"x": "q"}])"), "unknown variable 'q'"},
      {with(R"(, "constraints": ["x <= z"])", R"("payoff": 1, "symmetries": [{"x": "z", "z": "x"}])"), "does not keep"},
      {fmt::format(R"("maximizer": {{{}, "play": "pure"}}, "minimizer": {{{}, "play": "pure"}}, "payoff": 1)", x, y),
       "at most one player"},
  };
  for (const Refusal& bad : cases) EXPECT_TRUE(refused([&] { check("game", bad.input); }, bad.message));
}

TEST(Lowering, AcceptsASymmetryThatShowsOnlyInTheValues) {
  EXPECT_NO_THROW(check("game", R"j("maximizer": {"variables": [{"names": ["x", "z"], "type": "binary"}]},
      "payoff": "x^2 + z + abs(x - z)", "symmetries": [{"x": "z", "z": "x"}])j"));
}

TEST(Lowering, RefusesBadConicModels) {
  const auto maxmin = [](int size, const char* constraint, const char* payoff) {
    check("cp-maxmin", fmt::format(R"("maximizer": {{"matrix": "X", "size": {}, "constraints": ["{}"]}},
        "minimizer": {{"matrix": "Y", "size": 2}}, "payoff": "{}")",
                                   size, constraint, payoff));
  };
  EXPECT_NO_THROW(maxmin(2, "sum(X) == 1", "dot(X, Y)"));
  EXPECT_TRUE(refused([&] { maxmin(0, "1 == 1", "1"); }, "maximizer.size"));
  EXPECT_TRUE(refused([&] { maxmin(2, "sum(Y) == 1", "1"); }, "'Y' belongs to the minimizer"));
  EXPECT_TRUE(refused([&] { maxmin(2, "1 == 1", "X[1,1]*X[2,2] - X[1,2]^2"); }, "not linear"));

  const std::string start = R"("variables": [{"names": ["t"], "type": "real"}], "data": {"A": [[1, 2], [3, 4]]}, )";
  const std::vector<Refusal> cases{
      {R"("minimize": "t^2")", "minimize: not linear"},
      {R"("maximize": "t", "copositive": ["t*A"])", "copositive[0]: the matrix is not symmetric"},
      {R"("maximize": "t", "copositive": ["t"])", "expected a square matrix"},
  };
  for (const Refusal& bad : cases) EXPECT_TRUE(refused([&] { check("cop-cp", start + bad.input); }, bad.message));
}

TEST(BlottoModel, PaysWhatTheRulesSay) {
  Dice dice(2);
  constexpr int n = 4;
  for (const bool classic : {false, true}) {
    const std::vector<Rational> weights{1, 2, fraction(1, 3), 5};
    const Saddle saddle = lower_game(blotto({n, 12, 12, false, classic, weights}));
    for (int trial = 0; trial < 200; ++trial) {
      std::vector<Rational> units(std::size_t{2} * n);
      for (Rational& placed : units) placed = dice.between(0, 3);
      Rational payoff;
      for (int i = 0; i < n; ++i) {
        Rational margin = units[i] - units[n + i];
        const Rational surplus = units[(i + n - 1) % n] - units[n + (i + n - 1) % n];
        if (!classic && margin < 0 && surplus > 0) margin += surplus;
        payoff += weights[i] * sgn(margin);
      }
      ASSERT_EQ(saddle.symbols.evaluate(saddle.payoff.at({0, 0}), units), payoff);
    }
  }
}

TEST(BlottoModel, RefusesBadRules) {
  EXPECT_TRUE(refused([] { blotto({0, 1, 1}); }, "locations"));
  EXPECT_TRUE(refused([] { blotto({2, 1, -1}); }, "attacker"));
  EXPECT_TRUE(refused([] { blotto({.locations = 3, .weights = {1, 2}}); }, "2 weights for 3 locations"));
}

}  // namespace
}  // namespace motzkin
