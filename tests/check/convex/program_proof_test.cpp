#include <functional>

#include "method/convex/programs.hpp"
#include "solve/solved.hpp"

namespace motzkin::test {
namespace {

Verdict verdict_on(const Model& game, Result claims, ProgramProof proof) {
  claims.certificate.program = std::move(proof);
  return verify(game, claims);
}

ProgramNode leaf_with(std::vector<int> conditions, std::vector<Rational> multipliers) {
  return {std::nullopt, {false, std::move(conditions), std::move(multipliers)}};
}

/// Its least cost is 3, at n = 2, and it would be 9/4 if n need not be whole.
Game staircase() {
  return program_of({whole_up_to({"n"}, 4), nonnegative({"x"})}, {"2*n + x >= 3", "x <= 100"}, "3*n/2 + 2*x");
}

ProgramProof staircase_proof() { return {{2, 0}, {}, {{Split{0, 1}}, leaf_with({0}, {2}), leaf_with({}, {})}}; }

TEST(ProofOfAProgram, TheLeastLeafIsTheBound) {
  const Result exact{.status = Status::Optimal, .exact = Rational(3)};
  EXPECT_TRUE(verdict_on(staircase(), exact, staircase_proof()).holds);
  const ProgramProof root{{2, 0}, {}, {leaf_with({0}, {fraction(3, 4)})}};
  EXPECT_TRUE(verdict_on(staircase(), {.lower = 2.25}, root).holds);
  EXPECT_FALSE(verdict_on(staircase(), {.lower = 2.26}, root).holds);
}

TEST(ProofOfAProgram, EveryForgeryIsRefused) {
  const std::vector<std::pair<std::string, std::function<void(ProgramProof&)>>> forgeries{
      {"breaks", [](ProgramProof& proof) { proof.point[0] = 1; }},
      {"cannot take", [](ProgramProof& proof) { proof.point[0] = fraction(3, 2); }},
      {"number of entries", [](ProgramProof& proof) { proof.point.pop_back(); }},
      {"ends before", [](ProgramProof& proof) { proof.tree.pop_back(); }},
      {"after its last", [](ProgramProof& proof) { proof.tree.emplace_back(); }},
      {"whole variable",
       [](ProgramProof& proof) {
         proof.tree[0].split = {1, 1};
       }},
      {"whole variable",
       [](ProgramProof& proof) {
         proof.tree[0].split = {2, 1};
       }},
      {"whole number",
       [](ProgramProof& proof) {
         proof.tree[0].split = {0, fraction(3, 2)};
       }},
      {"each side",
       [](ProgramProof& proof) {
         proof.tree[0].split = {0, 4};
       }},
      {"proves only",
       [](ProgramProof& proof) {
         proof.tree[0].split = {0, 0};
       }},
      {"no such bound", [](ProgramProof& proof) { proof.tree[1] = leaf_with({0}, {3}); }},
      {"no such bound", [](ProgramProof& proof) { proof.tree[2].combination.infeasible = true; }},
      {"negative", [](ProgramProof& proof) { proof.tree[2] = leaf_with({1}, {-1}); }},
      {"rising order", [](ProgramProof& proof) { proof.tree[2] = leaf_with({2}, {1}); }},
      {"rising order", [](ProgramProof& proof) { proof.tree[2] = leaf_with({-1}, {1}); }},
      {"one multiplier", [](ProgramProof& proof) { proof.tree[2] = leaf_with({0}, {}); }},
      {"tangent", [](ProgramProof& proof) { proof.tree[2].combination.tangent = {1}; }},
  };
  for (const auto& [cause, forge] : forgeries) {
    ProgramProof proof = staircase_proof();
    forge(proof);
    const Verdict verdict = verdict_on(staircase(), {.lower = 3, .upper = 3}, proof);
    EXPECT_NE(verdict.failure.find(cause), std::string::npos) << cause << ": " << verdict.failure;
  }
}

TEST(ProofOfAProgram, OnlyACostOfWholeVariablesIsRoundedUp) {
  const ProgramProof proof{.tree = {leaf_with({0}, {1})}};
  const Game whole = program_of({whole_up_to({"m", "n"}, 9)}, {"2*m + 2*n >= 3"}, "2*m + 4*n + 1/2");
  EXPECT_TRUE(verdict_on(whole, {.lower = 4.5}, proof).holds);
  EXPECT_FALSE(verdict_on(whole, {.lower = 4.6}, proof).holds);
  const Game mixed = program_of({nonnegative({"m"}), whole_up_to({"n"}, 9)}, {"2*m + 2*n >= 3"}, "2*m + 4*n + 1/2");
  EXPECT_TRUE(verdict_on(mixed, {.lower = 3.5}, proof).holds);
  EXPECT_FALSE(verdict_on(mixed, {.lower = 3.6}, proof).holds);
}

TEST(ProofOfAProgram, ATangentNeedsAConvexCost) {
  const ProgramProof at_origin{.tree = {leaf_with({}, {})}};
  const auto holds = [&](const char* cost) {
    return verdict_on(program_of({unrestricted({"x", "y", "z"})}, {}, cost), {.lower = 0}, at_origin).holds;
  };
  EXPECT_TRUE(holds("(x + 2*y - 3*z)^2"));
  EXPECT_FALSE(holds("(x + 2*y - 3*z)^2 - z^2/1e30"));
  EXPECT_FALSE(holds("x^2 + y*z"));
  EXPECT_FALSE(holds("x^2 - y^2"));
  EXPECT_FALSE(verdict_on(blotto({3, 2, 2}), {}, at_origin).holds);
}

TEST(ProofOfAProgram, ARayMustBeFreeAndFallForEver) {
  const Game game = program_of({nonnegative({"x", "y", "z", "w"})}, {"x >= y", "w == 0"}, "z^2 - y - 5*z");
  const auto holds = [&](std::vector<Rational> point, std::vector<Rational> ray) {
    return verdict_on(game, {.status = Status::Unbounded}, {std::move(point), std::move(ray)}).holds;
  };
  const std::vector<Rational> origin(4);
  EXPECT_TRUE(holds(origin, {1, 1, 0, 0}));
  EXPECT_FALSE(holds({}, {1, 1, 0, 0}));
  EXPECT_FALSE(holds(origin, {1, 1, 0}));
  EXPECT_FALSE(holds(origin, {0, 1, 0, 0}));
  EXPECT_FALSE(holds(origin, {1, 0, 0, 0}));
  EXPECT_FALSE(holds(origin, {0, 0, 1, 0}));
  EXPECT_FALSE(holds(origin, {1, 1, 0, 1}));
  EXPECT_FALSE(verdict_on(program_of({nonnegative({"x"})}, {}, "x"), {.status = Status::Unbounded}, {{0}, {-1}}).holds);
}

TEST(ProofOfAProgram, InfeasibilityNeedsAStrictConflict) {
  const ProgramProof proof{.tree = {{std::nullopt, {true, {0}, {1}}}}};
  const auto holds = [&](const char* constraint) {
    return verdict_on(program_of({nonnegative({"x"})}, {constraint}, "x"), {.status = Status::Infeasible}, proof).holds;
  };
  EXPECT_TRUE(holds("x <= -1e-30"));
  EXPECT_FALSE(holds("x <= 0"));
  EXPECT_FALSE(holds("x >= 1"));
}

}  // namespace
}  // namespace motzkin::test
