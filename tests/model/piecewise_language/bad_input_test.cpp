#include "model/piecewise_language/games.hpp"
#include "support/refusal.hpp"

namespace motzkin::test {
namespace {

void expect_refusals(const std::vector<Refusal>& cases) {
  for (const Refusal& bad : cases) EXPECT_TRUE(refused([&] { validate(game_from(bad.input)); }, bad.message));
}

std::string knowing(const std::string& knowledge) { return decision + nature(knowledge) + "'payoff': 'x*u'"; }

TEST(PiecewiseInput, BadMomentsGetTheirPlaceAndCause) {
  const auto moments = [](const std::string& more) { return knowing("'moments': {'mean': [1, 2]" + more + "}"); };
  expect_refusals({
      {moments(", 'covariance': [[2, 1], [0, 2]]"), "maximizer.moments.covariance: it is not symmetric: [1][0] is 0"},
      {moments(", 'covariance': [[1, 2], [2, 1]]"), "moments.covariance: it is not positive semidefinite, so"},
      {moments(", 'covariance_at_most': [[-1, 0], [0, 1]]"), "covariance_at_most: it is not positive semidefinite"},
      {moments(", 'covariance': [[1, 1], [1, 0.9999999999999]]"), "if only by rounding"},
      {moments(", 'covariance': [[1, 0]]"), "covariance: it has 1 row, but the player has 2 variables"},
      {moments(", 'covariance': [[1, 0], [0, 1, 0]]"), "covariance[1]: it has 3 entries"},
      {moments(", 'covariance': [[1, 0], [0, 1]], 'mean_within': -1"), "mean_within: it is negative"},
      {moments(""), "exactly one of 'covariance' and 'covariance_at_most'"},
      {knowing("'moments': {'mean': [1], 'covariance': [[1]]}"), "moments.mean: it has 1 entry"},
      {nature("'play': 'pure', 'moments': {'mean': [1], 'covariance': [[1]]}") + "'payoff': 'u'", "a pure player"},
  });
}

TEST(PiecewiseInput, ABadBallGetsItsPlaceAndCause) {
  const auto ball = [](const std::string& members) {
    return knowing("'constraints': ['u + v <= 5'], 'wasserstein': {" + members + "}");
  };
  expect_refusals({
      {ball("'samples': [[1, 1]], 'radius': -1"), "maximizer.wasserstein.radius: it is negative"},
      {ball("'samples': [[1, 1], [5, 0]], 'radius': 1"), "samples[1]: the sample leaves the range of 'u'"},
      {ball("'samples': [[3, 3]], 'radius': 1"), "samples[0]: the sample breaks 'u + v <= 5'"},
      {ball("'samples': [[1, 1, 1]], 'radius': 1"), "samples[0]: the sample has 3 entries"},
      {ball("'samples': [], 'radius': 1"), "samples: there are none"},
      {ball("'samples': [[1, 1]], 'radius': 1, 'norm': 3"), "norm: it must be 1, 2 or"},
      {ball("'samples': [[1, 1]], 'radius': 1, 'order': 3"), "order: it must be 1 or 2"},
  });
}

TEST(PiecewiseInput, ABadRecourseGetsItsPlaceAndCause) {
  const auto two_stage = [](const std::string& members) { return decision + nature() + recourse(members); };
  const std::string mixing = "'minimizer': {'variables': [{'names': ['x'], 'type': 'binary'}]}, " + nature();
  expect_refusals({
      {two_stage("'minimize': 'y*z'"), "recourse.minimize: a recourse must be linear"},
      {two_stage("'minimize': 'x*y'"), "'y' is multiplied by 'x'"},
      {two_stage("'constraints': ['y >= 0', 'u*y >= 1'], 'minimize': 'y'"), "recourse.constraints[1]: a recourse must"},
      {two_stage("'maximize': 'min(y, z)'"), "stands inside a function"},
      {two_stage("'constraints': ['y >= u + z'], 'minimize': 'y - 2*z'"), "recourse: it is unbounded"},
      {two_stage("'constraints': ['y >= z'], 'minimize': 'u*y - z'"), "recourse: it may be unbounded"},
      {two_stage("'minimize': 'y', 'maximize': 'z'"), "exactly one of 'maximize' and 'minimize'"},
      {two_stage("'minimize': 'y'") + ", 'payoff': 'x + y'", "payoff: column 5: 'y' belongs to the recourse"},
      {two_stage("'minimize': 'y'") + ", 'robust_constraints': ['z <= 1']", "'z' belongs to the recourse"},
      {mixing + recourse("'minimize': 'y'"), "recourse: it needs a player who is pure"},
      {mixing + "'payoff': 'x', 'robust_constraints': ['x <= u']", "robust_constraints: they bind a pure player"},
      {decision + "'recourse': {'variables': [{'names': ['y'], 'type': 'binary'}], 'minimize': 'y'}",
       "recourse.variables[0]: a recourse is a linear program"},
  });
}

TEST(PiecewiseInput, AFormThatIsRefusedSaysHowToWriteIt) {
  const auto paying = [](const std::string& payoff) { return decision + nature() + "'payoff': '" + payoff + "'"; };
  expect_refusals({
      {paying("sign(x - u)"), "write a steep ramp"},
      {paying("x*(u > 1)"), "tie a binary"},
      {paying("x/(u + 1)"), "declare q and require q*b == a"},
      {paying("(u + 1)^-2"), "declare q and require q*b == a"},
      {knowing("'constraints': ['abs(u) <= x']"), "robust_constraints those of both"},
  });
}

TEST(PiecewiseInput, KinksCostWhatTheirTextDoes) {
  constexpr int kinks = 150;
  Player player{.variables = {{.lower = std::nullopt}}};
  Expression delay;
  Expression length = 1;
  Expression total;
  for (int i = 0; i < kinks; ++i) {
    const Expression step = named(player.variables[0].names.emplace_back("u" + std::to_string(i)));
    delay = call("max", {0, delay + step - 1});
    length = call("norm", {length, step, fraction(1, 3)});
    total += call("abs", {step}) + (i % 10 == 0 ? delay : Expression());
  }
  EXPECT_NO_THROW(validate(Game{.players = {player}, .payoff = {total, length}}));
}

TEST(PiecewiseInput, DegreesAddUpThroughKinks) {
  expect_refusals({{decision + "'payoff': 'abs(abs(abs(x - 1)^60 - 1)^60 - 1)^60'", "degree is past the limit"}});
}

}  // namespace
}  // namespace motzkin::test
