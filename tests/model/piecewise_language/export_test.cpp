#include "model/piecewise_language/games.hpp"
#include "support/refusal.hpp"

namespace motzkin::test {
namespace {

void expect_value(const Model& exported, double value) {
  const Result result = solve(parse_model(to_json(exported)), {.gap = 1e-3, .time_limit = 20, .threads = 1});
  ASSERT_EQ(result.status, Status::Optimal) << result.message;
  EXPECT_NEAR(result.value.value(), value, 2e-3 * std::max(1.0, std::abs(value)));
}

std::string demand(const std::string& knowledge) {
  return "'maximizer': {'variables': [{'names': ['u'], 'type': 'real'}], " + knowledge + "}, ";
}

TEST(PiecewiseExport, TheNewsvendorKeepsScarfsValue) {
  // The worst expected cost is the deviation times the root of the two unit costs.
  const Model game = game_from(decision + demand("'moments': {'mean': [2], 'covariance': [[0.25]]}") +
                               "'payoff': 'max(x - u, 4*(u - x))'");
  expect_value(to_cop_cp(game), 1);
}

TEST(PiecewiseExport, AMatrixInequalityOnMomentsBecomesCopositive) {
  const Model game =
      game_from(decision + demand("'moments': {'mean': [2], 'covariance_at_most': [[1]], 'mean_within': 0.25}") +
                "'payoff': 'u + abs(x - 1)'");
  // A semidefinite matrix is not strictly copositive once its vector is split by sign, so no upper bound is proved.
  const Result result = solve(to_cop_cp(game), {.method = Method::Hierarchy, .max_order = 1, .threads = 1});
  EXPECT_NEAR(result.lower.value(), 2.5, 1e-4);
  EXPECT_NEAR(result.hierarchy.at(0).value.value(), 2.5, 1e-4);
}

TEST(PiecewiseExport, EachSampleGetsAMatrix) {
  const Model game =
      game_from(decision + demand("'wasserstein': {'samples': [[1], [3]], 'radius': 1, 'norm': 2, 'order': 2}") +
                "'payoff': '(x + 1)*u - 2*x'");
  EXPECT_EQ(to_cop_cp(game).copositive.size(), 2);
  expect_value(to_cop_cp(game), 3);
}

TEST(PiecewiseExport, ARobustConstraintKeepsTheDecisionWhole) {
  const Model game = game_from(
      "'maximizer': {'variables': [{'names': ['x'], 'type': 'integer', 'upper': 9}], 'play': 'pure'}, "
      "'minimizer': {'variables': [{'names': ['u'], 'type': 'real', 'upper': 1}]}, "
      "'robust_constraints': ['(1 + u)*x <= 7'], 'payoff': 'x'");
  expect_value(to_cop_cp(game), 3);
}

TEST(PiecewiseExport, APurePlayerOfAnOrdinaryGameStaysPure) {
  const Model game = game_from(
      "'maximizer': {'variables': [{'names': ['bet'], 'type': 'binary'}], 'play': 'pure'}, "
      "'minimizer': {'variables': [{'names': ['coin'], 'type': 'real', 'upper': 1}]}, "
      "'payoff': '(2*bet - 1)*(2*coin - 1)'");
  expect_value(to_cop_cp(game), -1);
}

TEST(PiecewiseExport, NatureTakesTheDualOfTheRecourse) {
  // A unit of stock costs 1, and an emergency unit 3.
  const Model game = game_from(decision + demand("'constraints': ['u <= 2']") + "'payoff': 'x', " +
                               recourse("'constraints': ['y + z >= u', 'y <= x'], 'minimize': 'y + 3*z'"));
  expect_value(to_cop_cp(game), 4);
}

TEST(PiecewiseExport, PlayersWhoMixKeepTheirOwnKinks) {
  const Model game = game_from(
      "'maximizer': {'variables': [{'names': ['u'], 'type': 'real', 'upper': 1}]}, "
      "'minimizer': {'variables': [{'names': ['x'], 'type': 'real', 'upper': 1}]}, "
      "'payoff': 'x*u + 2*abs(x - 1/2)'");
  expect_value(to_cp_maxmin(game), 0.5);
  EXPECT_FALSE(export_relaxation(game, {.order = PerRole<int>{1, 1}}).program.cost.empty());
}

TEST(PiecewiseExport, SaysWhyThereIsNoSuchForm) {
  const std::string mixing = "'minimizer': {'variables': [{'names': ['x'], 'type': 'real', 'upper': 1}]}, ";
  const std::string ball = nature("'wasserstein': {'samples': [[1, 1]], 'radius': 1, 'norm': 2}");
  for (const Refusal& bad : std::vector<Refusal>{
           {mixing + nature() + "'payoff': 'abs(x - u)'", "who does not see the other's point"},
           {decision + nature() + "'payoff': '-abs(x - u)'", "favours the minimizer"},
           {decision + nature() + "'payoff': '(x - 1)*abs(u - 1)'", "either sign"},
           {decision + nature() + "'payoff': 'max(x, u*v)'", "degree above 2"},
           {decision + nature("'expectations': ['abs(u - 1) == 1']") + "'payoff': 'u'", "holds a kink"},
           {decision + ball + "'payoff': 'x*u'", "a Euclidean norm is not linear"},
           {mixing + ball + "'payoff': 'x*u'", "can hold a Wasserstein ball"},
           {decision + nature() + recourse("'constraints': ['y + z <= x', 'y <= u'], 'maximize': '2*y + z'"),
            "depend on the decision"},
       })
    EXPECT_TRUE(refused([&] { to_cop_cp(game_from(bad.input)); }, bad.message));
  EXPECT_TRUE(refused([&] { to_nfg(game_from(decision + ball + "'payoff': 'x*u'")); }, "no .nfg file can hold"));
}

}  // namespace
}  // namespace motzkin::test
