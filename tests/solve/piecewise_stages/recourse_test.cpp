#include "method/piecewise/response.hpp"
#include "numeric/lp/sparse_program.hpp"
#include "solve/piecewise_stages/two_stage.hpp"
#include "support/dice.hpp"
#include "support/refusal.hpp"

namespace motzkin::piecewise {
namespace {

/// A small recourse in a and b, which lie in [0, 2], as text and as numbers.
class RandomRecourse {
 public:
  RandomRecourse(Dice& dice, bool has_varying_costs) {
    text.is_profit = dice.between(0, 1) == 1;
    text.nature = {group({"a", "b"}, R"("upper": 2)")};
    text.objective = "0";
    for (int k = dice.between(1, 4); k > 0; --k) {
      const int ends = dice.between(0, 5);
      const std::string name = "y" + std::to_string(count(costs_));
      lp::SparseProgram::Column& column = program_.columns.emplace_back();
      column.lower = ends < 4 ? std::optional<Rational>(dice.between(-1, 1)) : std::nullopt;
      if (ends == 3 || ends == 4) column.upper = dice.between(2, 5);
      text.responses.push_back(group(
          {name}, fmt::format(R"("lower": {}, "upper": {})", column.lower ? to_string(*column.lower) : R"("-inf")",
                              column.upper ? to_string(*column.upper) : R"("inf")")));
      const int cost = dice.between(-1, 3);
      costs_.emplace_back(cost, has_varying_costs ? dice.between(-1, 1) : 0);
      text.objective +=
          fmt::format(" + ({})*({} + ({})*a)*{}", text.is_profit ? -1 : 1, cost, costs_.back().second, name);
    }
    for (int r = dice.between(1, 4); r > 0; --r) add_row(dice);
  }

  /// Nothing: it is infeasible or unbounded there.
  std::optional<Rational> value(const Point& point) {
    for (int k = 0; k < count(costs_); ++k)
      program_.columns[k].objective = -costs_[k].first - costs_[k].second * point[0];
    for (int r = 0; r < count(needs_); ++r)
      program_.rows[r].bound = needs_[r][0] + needs_[r][1] * point[0] + needs_[r][2] * point[1];
    const std::optional<lp::Solution> solution = lp::seek_exactly(program_, Control());
    return solution ? std::optional<Rational>((text.is_profit ? 1 : -1) * solution->objective) : std::nullopt;
  }

  TwoStage text;

 private:
  void add_row(Dice& dice) {
    lp::SparseProgram::Row& row = program_.rows.emplace_back(lp::SparseProgram::Row{{}, 0, dice.between(0, 5) == 0});
    std::string sum = "0";
    for (int k = 0; k < count(costs_); ++k) {
      const int slope = dice.one_of<int>({0, 0, 0, 1, 1, 2, -1});
      if (slope != 0) row.terms.emplace_back(k, slope);
      sum += fmt::format(" + ({})*y{}", slope, k);
    }
    std::array<int, 3>& need = needs_.emplace_back();
    for (int& entry : need) entry = dice.between(-2, 1);
    text.rows.push_back(
        fmt::format("{} {} {} + ({})*a + ({})*b", sum, row.equality ? "==" : ">=", need[0], need[1], need[2]));
  }

  lp::SparseProgram program_;
  std::vector<std::pair<int, int>> costs_;
  std::vector<std::array<int, 3>> needs_;
};

std::optional<Rational> value_of_form(const StatedGame& game, Role side, Symbols& symbols, Substitution& at) {
  const std::optional<Point> optimum = solve_recourse(game, side, at, Control());
  if (!optimum) return std::nullopt;
  const LinearProgram& form = game.recourse.value()[side];
  Substitution solved(symbols);
  solved.set(form.variables, *optimum);
  return solved.value(at(form.value)).lower;
}

TEST(Recourse, ItsKinksAndBothItsFormsHaveTheValueOfTheLinearProgram) {
  Dice dice(1);
  int as_kinks = 0;
  int as_forms = 0;
  int unbounded = 0;
  for (int trial = 0; trial < 150; ++trial) {
    const bool has_varying_costs = trial % 3 == 0;
    RandomRecourse recourse(dice, has_varying_costs);
    SCOPED_TRACE(to_json(recourse.text.model()));
    const Point point{fraction(dice.between(0, 8), 4), fraction(trial % 7, 3)};
    const std::optional<Rational> expected = recourse.value(point);
    std::optional<StatedGame> game;
    if (refused([&] { game = recourse.text.stated(); }, "unbounded")) {
      ++unbounded;
      EXPECT_TRUE(has_varying_costs || !expected);
      continue;
    }
    Symbols symbols = game.value().symbols;
    Substitution at(symbols);
    at.set(game->parties[recourse.text.is_profit ? Role::Minimizer : Role::Maximizer].variables, point);
    if (game->recourse) {
      for (const Role side : both_roles) EXPECT_EQ(value_of_form(*game, side, symbols, at), expected);
      as_forms += static_cast<int>(expected.has_value());
      // Without the right sides it is feasible, so that only a direction can leave it without a value.
      const LinearProgram& dual = (*game->recourse)[opponent(game->recourse_role)];
      StatedGame aimless = *game;
      aimless.recourse.value()[opponent(game->recourse_role)] = {dual.variables, dual.conditions, {}};
      EXPECT_TRUE(dual.variables.empty() || solve_recourse(aimless, opponent(game->recourse_role), at, Control()));
    } else {
      EXPECT_EQ(at.value(game->payoff).lower, expected);
      ++as_kinks;
    }
  }
  EXPECT_GT(std::min({as_kinks, as_forms, unbounded}), 10);
}

TEST(Recourse, TheSignsOfALargeProfitShowThatItIsBounded) {
  TwoStage sales{.nature = {group({"u"})}, .responses = {group(for_ring(300, "y{0}"))}, .is_profit = true};
  sales.rows = for_ring(300, "y{0} + y{1} <= u");
  sales.objective = ring_sum(300, "y{0}");
  EXPECT_TRUE(sales.stated().recourse);
}

TEST(Recourse, ADirectionThatOnlySomeCostsFavourIsRefused) {
  TwoStage trade{.nature = {group({"u"}, R"("upper": 3)")}, .responses = {group({"buy", "sell"})}};
  trade.rows = {"sell <= buy + 1"};
  trade.objective = "3*buy - u*sell";
  EXPECT_TRUE(trade.stated().recourse);
  trade.objective = "2*buy - u*sell";
  EXPECT_TRUE(refused([&] { trade.stated(); }, "may be unbounded"));
}

}  // namespace
}  // namespace motzkin::piecewise
