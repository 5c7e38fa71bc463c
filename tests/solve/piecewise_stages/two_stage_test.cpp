#include "solve/piecewise_stages/two_stage.hpp"

#include "motzkin/solve.hpp"

namespace motzkin::piecewise {
namespace {

/// It also verifies the result, after a trip through its file.
Result verified_solve(const TwoStage& text) {
  const Model model = text.model();
  Options options;
  options.threads = 1;
  Result result = solve(model, options);
  const Verdict verdict = verify(model, parse_result(to_json(result)));
  EXPECT_TRUE(verdict.holds) << verdict.failure;
  return result;
}

/// One of three stores has a demand of 3. With a stock of 1 in each, its neighbours send one unit 1 and 2 steps.
TwoStage stocked_stores() {
  TwoStage text = ring_of_stores(3, "x{0}", "3*u{0}");
  text.decisions = {group(for_ring(3, "x{0}"))};
  text.nature_rows = {"u0 + u1 + u2 <= 1"};
  text.payoff = "2*(x0 + x1 + x2)";
  return text;
}

TEST(TwoStage, ACostAndTheSameAsAProfitHaveOppositeValues) {
  TwoStage text = stocked_stores();
  EXPECT_NEAR(verified_solve(text).value.value(), 9, 1e-5);
  text.is_profit = true;
  text.payoff = "-" + text.payoff;
  text.objective = "-" + text.objective;
  EXPECT_NEAR(verified_solve(text).value.value(), -9, 1e-5);
}

TEST(TwoStage, OnlyTheNeedOfAResponseForcesTheStock) {
  TwoStage text = stocked_stores();
  text.rows.emplace_back("s0 + s1 + s2 == 0");
  text.payoff = "100*(x0 + x1 + x2)";
  EXPECT_NEAR(verified_solve(text).value.value(), 303, 1e-3);
  text.decisions = {group(for_ring(3, "x{0}"), R"("upper": 0.99)")};
  EXPECT_EQ(verified_solve(text).status, Status::Infeasible);
}

TEST(TwoStage, NatureAloneGetsARuleThroughItsFile) {
  TwoStage text = ring_of_stores(20, "0", "({0} + 1)*u{0}");
  text.nature_rows = {ring_sum(20, "u{0}") + " <= 10"};
  EXPECT_EQ(verified_solve(text).exact, Rational(4 * 155));
  text.rows.push_back(ring_sum(20, "s{0}") + " <= 154");
  EXPECT_EQ(verified_solve(text).status, Status::Unbounded);
}

TEST(TwoStage, CostsAndNeedsMayBothDependOnNature) {
  TwoStage text = ring_of_stores(2, "0", "u{0}");
  text.nature.push_back(group({"price"}, R"("upper": 1)"));
  text.nature_rows = {"u0 + u1 + price <= 1.5"};
  text.objective = "y0 + y1 + price*(s0 + s1)";
  EXPECT_NEAR(verified_solve(text).value.value(), 0.5625, 1e-5);
}

}  // namespace
}  // namespace motzkin::piecewise
