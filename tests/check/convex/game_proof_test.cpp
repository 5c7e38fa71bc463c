#include <functional>

#include "method/convex/programs.hpp"
#include "solve/solved.hpp"

namespace motzkin::test {
namespace {

using Forgery = std::pair<std::string, std::function<void(Certificate&)>>;

void expect_refusals(const Game& game, const std::vector<Forgery>& forgeries) {
  const Result honest = solved(game, {});
  ASSERT_EQ(honest.status, Status::Optimal);
  for (const auto& [cause, forge] : forgeries) {
    Result claims{.lower = honest.lower, .upper = honest.upper, .certificate = honest.certificate};
    forge(claims.certificate);
    const Verdict verdict = verify(game, claims);
    EXPECT_NE(verdict.failure.find(cause), std::string::npos) << cause << ": " << verdict.failure;
  }
}

Game two_of_three(Play play) {
  Game game =
      program_of({whole_up_to({"a", "b", "c"}, 1)}, {"a + b + c == 2"}, "a*(1 + 4*p) + b*(1 + 5*q) + c*(1 + 6*r)");
  game.players.minimizer.value().play = play;
  game.players.maximizer = Player{.variables = {whole_up_to({"p", "q", "r"}, 1)}, .constraints = {"p + q + r <= 1"}};
  return game;
}

TEST(ProofOfAGame, EveryForgeryOfAnEquilibriumIsRefused) {
  Game game = two_of_three(Play::Mixed);
  game.players.maximizer.value().expectations = {"r <= 1/10"};
  expect_refusals(
      game,
      {{"wrong sum", [](Certificate& proof) { proof.guarantees[0].atoms.pop_back(); }},
       {"negative weight", [](Certificate& proof) { proof.guarantees[0].atoms[0].weight = -1; }},
       {"breaks",
        [](Certificate& proof) {
          proof.guarantees[1].atoms[0].point = {1, 0, 0};
        }},
       {"breaks 'r",
        [](Certificate& proof) {
          proof.guarantees[0].atoms = {{0, 1, {0, 0, 1}}};
        }},
       {"cannot take", [](Certificate& proof) { proof.guarantees[0].atoms[0].point[0] = fraction(1, 2); }},
       {"is negative", [](Certificate& proof) { proof.guarantees[1].prices[0] = -1; }},
       {"must be a program", [](Certificate& proof) { proof.guarantees[0].floors[0].program.reset(); }},
       {"symmetries", [](Certificate& proof) { proof.guarantees[0].radius = 1; }},
       {"no such question", [](Certificate& proof) { proof.guarantees[0].question = Question::Recession; }},
       {"room for a strategy", [](Certificate& proof) { proof.guarantees[1].question = Question::Infeasibility; }},
       {"alone or pure", [](Certificate& proof) { proof.program.value().tree.emplace_back(); }},
       {"proves only", [](Certificate& proof) { proof.guarantees[0].floors[0].program.value().tree = {{}}; }}});
}

TEST(ProofOfAGame, APurePlayerNeedsOnePointAndATree) {
  expect_refusals(two_of_three(Play::Pure),
                  {{"mixes",
                    [](Certificate& proof) {
                      proof.guarantees[0].atoms.push_back({0, 0, {1, 1, 0}});
                    }},
                   {"proves only", [](Certificate& proof) { proof.program = ProgramProof(); }},
                   {"no such bound", [](Certificate& proof) { proof.guarantees.resize(1); }}});
}

/// Half of each of a triangle's edges would be a stronger reply than any matching.
TEST(ProofOfAGame, AnOpponentWithFractionalVerticesIsNotDualised) {
  Game game = two_of_three(Play::Pure);
  const Certificate dualised = solved(game, {}).certificate;
  game.players.maximizer.value().constraints = {"p + q <= 1", "q + r <= 1", "p + r <= 1"};
  Result claims;
  claims.certificate.program = dualised.program;
  EXPECT_NE(verify(game, claims).failure.find("no linear program"), std::string::npos);
  EXPECT_EQ(solved(game, {}).exact, Rational(7));
}

TEST(ProofOfAProgram, ACurvatureMustBeThere) {
  const Game game = program_of({unrestricted({"x", "y"})}, {"x^2 + y^2 <= 100"}, "x^2 + x*y + y^2 - 3*x");
  const auto failure = [&](double lower, std::vector<Curvature> curvatures) {
    Result claims{.lower = lower};
    claims.certificate.program = {.tree = {{}}, .curvatures = std::move(curvatures)};
    return verify(game, claims).failure;
  };
  EXPECT_EQ(failure(-3, {{std::nullopt, {0}, {fraction(3, 4)}}}), "");
  EXPECT_NE(failure(-2.9, {{std::nullopt, {0}, {fraction(3, 4)}}}), "");
  EXPECT_NE(failure(-3, {{std::nullopt, {0}, {fraction(76, 100)}}}).find("not convex"), std::string::npos);
  EXPECT_NE(failure(-3, {{0, {0}, {2}}}).find("not convex"), std::string::npos);
  EXPECT_NE(failure(-3, {{std::nullopt, {2}, {1}}}).find("no square"), std::string::npos);
  EXPECT_NE(failure(-3, {{1, {0}, {1}}}).find("only one"), std::string::npos);
  EXPECT_NE(failure(-3, {{std::nullopt, {0}, {}}}).find("one amount"), std::string::npos);
}

}  // namespace
}  // namespace motzkin::test
