#include "model/piecewise_language/games.hpp"
#include "motzkin/report.hpp"
#include "support/refusal.hpp"

namespace motzkin::test {
namespace {

TEST(PiecewiseFiles, AModelKeepsEveryField) {
  const std::string saved = to_json(game_from(
      decision +
      nature("'moments': {'mean': [1, '1/3'], 'covariance_at_most': [[2, 1], [1, 2]], 'mean_within': 0.5}, "
             "'wasserstein': {'samples': [[1, 2], [3, 4]], 'radius': 0.25, 'norm': 'inf', 'order': 2}") +
      "'robust_constraints': ['x >= u - v'], " + recourse("'constraints': ['y + z <= u'], 'maximize': ['y', '2*z']")));
  const Game game = std::get<Game>(parse_model(saved));
  const Moments& moments = game.players.maximizer.value().moments.value();
  EXPECT_EQ(moments.mean.at(1), fraction(1, 3));
  EXPECT_EQ(moments.covariance, (RationalMatrix{{2, 1}, {1, 2}}));
  EXPECT_TRUE(moments.at_most && moments.mean_within == fraction(1, 2));
  const Wasserstein& ball = game.players.maximizer.value().wasserstein.value();
  EXPECT_EQ(ball.samples, (RationalMatrix{{1, 2}, {3, 4}}));
  EXPECT_TRUE(ball.radius == fraction(1, 4) && ball.norm == Norm::Infinity && ball.order == 2);
  EXPECT_EQ(to_string(game.robust_constraints.at(0)), "x >= u - v");
  EXPECT_EQ(game.recourse.value().direction, Role::Maximizer);
  EXPECT_EQ(to_string(game.recourse.value().objective.at(1)), "2*z");
  EXPECT_EQ(to_string(game.recourse.value().constraints.at(0)), "y + z <= u");
  EXPECT_TRUE(game.payoff.empty());
}

TEST(PiecewiseFiles, ResponsesAreCheckedByName) {
  const Model game = game_from(decision + nature() + "'payoff': '3*x', " +
                               recourse("'constraints': ['y >= u - x', 'z >= v + 1'], 'minimize': '2*y + z'"));
  const Result result = solved(game, {.threads = 1});
  ASSERT_EQ(result.strategies.maximizer.value().response_variables, (std::vector<std::string>{"y", "z"}));
  const auto holds_after = [&](const std::function<void(Strategy&)>& change) {
    Result changed = result;
    change(changed.strategies.maximizer.value());
    return verify(game, parse_result(to_json(changed))).holds;
  };
  const auto swap_names = [](Strategy& worst) { std::ranges::reverse(worst.response_variables); };
  EXPECT_FALSE(holds_after(swap_names));
  EXPECT_TRUE(holds_after([&](Strategy& worst) {
    swap_names(worst);
    for (Atom& atom : worst.atoms) std::ranges::reverse(atom.response);
  }));
  EXPECT_FALSE(holds_after([](Strategy& worst) { worst.response_variables[0] = "w"; }));
  EXPECT_FALSE(holds_after([](Strategy& worst) { worst.atoms[0].response[0] += 1; }));
  EXPECT_FALSE(holds_after([](Strategy& worst) { worst.atoms[0].sample = 0; }));
}

TEST(PiecewiseFiles, ALargeWorstCaseIsShownInShort) {
  Strategy worst{.variables = {"u"}, .response_variables = {"y"}};
  for (int a = 0; a < 3000; ++a) {
    worst.atoms.push_back({.weight = a < 1000 ? 1e-3 : 1e-12, .point = {a + 0.5}, .sample = a % 1000, .response = {7}});
    worst.prices.push_back({a == 2999 ? "radius" : "covariance of " + std::to_string(a), 3000.0 - a});
  }
  Result result{.branching = BranchingRun()};
  result.strategies.maximizer = worst;
  const std::string text = to_text(parse_result(to_json(result)));
  for (const char* part : {"1000 points (the JSON result has 2000 more, with weights below 1e-06)", "weight  sample",
                           "The recourse's response", "and 980 more", "radius", "covariance of 0", "and 2976 more"})
    EXPECT_TRUE(contains(text, part));
  EXPECT_FALSE(contains(text, "Branching"));
  EXPECT_LT(std::ranges::count(text, '\n'), 90);
  const std::string page = to_html(result);
  for (const char* part : {"Responses", "2000 of negligible weight", "radius"}) EXPECT_TRUE(contains(page, part));
  EXPECT_LT(page.size(), 100'000);
  worst.atoms = {{.weight = 1, .point = {2}}, {.weight = 1e-10, .point = {123456}}, {.weight = 1e-10, .point = {3}}};
  result.strategies.maximizer = worst;
  EXPECT_TRUE(contains(to_text(result), "2 points (the JSON result has 1 more"));
  EXPECT_TRUE(contains(to_text(result), "123456"));
}

}  // namespace
}  // namespace motzkin::test
