#include <fmt/core.h>

#include "model/language/evaluator.hpp"
#include "model/piecewise_language/games.hpp"
#include "support/dice.hpp"
#include "support/refusal.hpp"

namespace motzkin::test {
namespace {

/// Each side spends a whole effort up to `most`, under a constraint of its own.
Game contest(int most, const std::string& payoff, const PerRole<std::string>& rules = {"0 <= 0", "0 <= 0"}) {
  const auto side = [&](const char* name, const std::string& rule) {
    return Player{.variables = {{.names = {name}, .type = VariableType::Integer, .upper = most}},
                  .constraints = {rule}};
  };
  return {.players = {side("x", rules.maximizer), side("y", rules.minimizer)}, .payoff = {payoff}};
}

TEST(Quotients, AContestHasTheValueOfItsMatrix) {
  // At 60 the common denominator of a row has more than 64 bits.
  for (const int most : {4, 60}) {
    Table table;
    for (int x = 0; x <= most; ++x) {
      std::vector<Rational>& row = table.entries.emplace_back();
      for (int y = 0; y <= most; ++y) row.emplace_back(fraction(x, x + y + 1) + fraction(y - x, 9));
    }
    const Result result = solved(contest(most, "x/(x + y + 1) + (y - x)/9"), {.method = Method::Oracle, .threads = 1});
    EXPECT_EQ(result.exact.value(), solve(matrix_game(table), {.threads = 1}).exact.value());
  }
}

TEST(Quotients, ADivisorMayVanishOnlyWhereNoOnePlays) {
  const Options options{.threads = 1};
  EXPECT_EQ(solved(contest(3, "y/(x + y)", {"x >= 1", "y >= 2"}), options).exact, fraction(2, 3));
  EXPECT_EQ(solved(contest(3, "(2*x - 3)^-1 + y"), options).exact, 1);
  EXPECT_EQ(solved(contest(3, "x/(x + y + (x + y == 0))"), options).exact, fraction(1, 2));
  for (const Refusal& bad : {Refusal{"1 + x/(x + y)", "payoff: column 6: the divisor 'x + y' may be zero"},
                             {"1/(x - y - 3)", "x = 3, y = 0"},
                             {"max(1, y^-2)", "y = 0"},
                             {"1/(1/(x + 1) - 1/2)", "x = 1"},
                             {"1/(x - x)", "division by zero"}}) {
    EXPECT_TRUE(refused([&] { validate(contest(3, bad.input)); }, bad.message));
    EXPECT_TRUE(refused([&] { solve(contest(3, bad.input), options); }, bad.message));
  }
  EXPECT_TRUE(refused([] { validate(contest(3, "x", {"1/x >= 1/2", "0 <= 0"})); }, "maximizer.constraints[0]"));
}

TEST(Quotients, ADivisorIsRefusedJustWhenAFeasiblePointMakesItZero) {
  Dice dice(1);
  int refusals = 0;
  for (int trial = 0; trial < 100; ++trial) {
    const int slope = dice.between(-3, 3);
    const int offset = dice.between(-9, 9);
    const int hole = dice.between(0, 4);
    bool vanishes = false;
    for (int x = 0; x <= 4; ++x) {
      for (int y = 1; y <= 4; ++y) vanishes = vanishes || (x != hole && x * y + slope * x + offset == 0);
    }
    Game game = contest(4, fmt::format("1/(x*y + {}*x + {})", slope, offset),
                        {fmt::format("abs(x - {}) >= 1", hole), "y >= 1"});
    if (trial % 2 == 0) game.payoff.emplace_back("norm(x, y)");  // which makes it a piecewise game
    EXPECT_EQ(static_cast<bool>(refused([&] { validate(game); }, "may be zero")), vanishes) << to_json(game);
    refusals += vanishes ? 1 : 0;
  }
  EXPECT_GT(refusals, 10);
  EXPECT_LT(refusals, 90);
}

TEST(Quotients, LinearConstraintsRuleOutZerosThatAreTooManyToList) {
  Player player{.variables = {{.type = VariableType::Binary}, {.names = {"r"}, .upper = 9}}};
  Expression total;
  for (int i = 0; i < 40; ++i) total += named(player.variables[0].names.emplace_back("x" + std::to_string(i)));
  player.constraints = {total <= named("r")};
  EXPECT_NO_THROW(validate(Game{.players = {player}, .payoff = {1 / (total - 10)}}));
  EXPECT_TRUE(refused([&] { validate(Game{.players = {player}, .payoff = {1 / (total - 9)}}); }, "may be zero"));
}

TEST(Quotients, AnEnclosureHoldsEveryValue) {
  for (const char* text : {"1/(x - y)", "1/(x/7 - y/5)", "1/(1/(x + y/3) - 2/5)", "abs(3 - (x*y - 1/2)^-3)",
                           "1/max(x/4, 1/(y + 9))", "1/(x + 5)"}) {
    SymbolTable symbols;
    const Data none;
    Evaluator evaluator(symbols, none);
    for (const std::string name : {"x", "y"})
      evaluator.define(name, {.entries = {Polynomial::symbol(symbols.add_variable(name, true, {}))}}, "");
    const Polynomial table = evaluator.scalar(text, "");
    const Span span = symbols.formula(table.symbols().at(0)).enclose({{-4, 4}, {-4, 4}});
    for (int point = 0; point < 81; ++point) {
      const Rational value = symbols.evaluate(table, {point / 9 - 4, point % 9 - 4});
      EXPECT_TRUE(span.lower <= value && value <= span.upper) << text << " at " << point;
    }
  }
}

}  // namespace
}  // namespace motzkin::test
