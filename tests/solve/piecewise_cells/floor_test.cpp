#include <fmt/format.h>

#include "base/support/refuted.hpp"
#include "check/piecewise/cells/cell_floor.hpp"
#include "check/piecewise/guarantee.hpp"
#include "model/piecewise/cells/reply_diagrams.hpp"
#include "model/piecewise_language/games.hpp"
#include "support/dice.hpp"

namespace motzkin::test {
namespace {

using namespace piecewise;

StatedGame stated_from(const std::string& fields) {
  return as_stated_game(std::get<Game>(game_from(fields)), Control());
}

/// A sum of products and nested kinks of u, v and the whole w.
std::string random_kinks(Dice& dice, int depth) {
  const std::array names = {"u", "v", "w", "x"};
  const int factor = dice.between(-3, 3);
  const int kind = depth == 0 ? 0 : dice.between(0, 4);
  if (kind == 0) {
    const int shift = dice.between(-2, 2);
    return fmt::format("({}*{} + {})", factor, names.at(dice.between(0, 3)), shift);
  }
  const std::string left = random_kinks(dice, depth - 1);
  const std::string right = random_kinks(dice, depth - 1);
  return kind == 1   ? left + " + " + right
         : kind == 2 ? fmt::format("w*({})", left)
                     : fmt::format("{}*{}({}, {})", factor, kind == 3 ? "max" : "min", left, right);
}

TEST(CellFloor, IsNeverAboveTheCostAtAPoint) {
  Dice dice(17);
  const char* mixed_nature =
      "'maximizer': {'variables': [{'names': ['u', 'v'], 'type': 'real', 'lower': -2, 'upper': 2},"
      "{'names': ['w'], 'type': 'integer', 'lower': -1, 'upper': 1}]}";
  int tight = 0;
  for (int trial = 0; trial < 150; ++trial) {
    const std::string payoff = random_kinks(dice, 3);
    const StatedGame game = stated_from(fmt::format("{}{}, 'payoff': '{}'", decision, mixed_nature, payoff));
    const std::vector<Mixture> opposing{{{0, 1, {Rational(1)}}}};
    const std::vector<Rational> prices;
    const std::vector<Witness> witnesses;
    const Rational floor =
        check_cells({game, Role::Maximizer, opposing, prices, witnesses}, {}, Control()).cost.value();
    Symbols symbols = game.symbols;
    std::optional<Rational> least;
    for (int k = 0; k < 75; ++k) {
      Substitution at(symbols);
      at.set(game.parties.minimizer.variables, {Rational(1)});
      at.set(game.parties.maximizer.variables, {Rational(k % 5 - 2), Rational(k / 5 % 5 - 2), Rational(k / 25 - 1)});
      const Rational cost = -at.value(game.payoff).lower.value();
      least = std::min(least.value_or(cost), cost);
    }
    ASSERT_LE(floor, least.value()) << payoff;
    tight += floor == least ? 1 : 0;
  }
  EXPECT_GT(tight, 100);
}

TEST(CellFloor, AChainOfKinksHasAQuadraticDiagram) {
  constexpr int length = 30;
  std::string names;
  std::string wait = "0";
  std::string payoff = "0";
  for (int i = 0; i < length; ++i) {
    names += fmt::format("{}'u{}'", i == 0 ? "" : ", ", i);
    wait = fmt::format("max(0, {} + u{} - 1)", wait, i);
    payoff += " + " + wait;
  }
  const StatedGame game = stated_from("'maximizer': {'variables': [{'names': [" + names +
                                      "], 'type': 'real', 'upper': 3}]}, 'payoff': '" + payoff + "'");
  EXPECT_LT(reply_diagrams(game, Role::Maximizer, std::nullopt, Control()).value().cost.arcs.size(),
            2 * length * length);
}

TEST(CellFloor, ARowThatItLeavesOutHasNoPrice) {
  // The square of a product is no quadratic, so only the rows without one remain.
  const StatedGame game =
      stated_from(decision + nature("'expectations': ['u == 1', 'u*v + (u*v)^2 == 2']") + "'payoff': 'max(u, x)'");
  const std::vector<Mixture> opposing{{{0, 1, {Rational(0)}}}};
  const auto bound = [&](const std::vector<Rational>& prices) {
    return check_cells({game, Role::Maximizer, opposing, prices, {}}, {}, Control()).cost;
  };
  EXPECT_EQ(bound({-1, 0}), Rational(-1));
  EXPECT_THROW(bound({-1, 1}), Refuted);
}

TEST(ProgramFloor, ATangentOfTheRecourseShowsNoInfiniteValue) {
  // The cost is x + 2 max(0, -x). Its tangent x, at the multipliers 0, falls for ever.
  const Model model =
      game_from("'minimizer': {'variables': [{'names': ['x'], 'type': 'real', 'lower': '-inf'}]}, 'payoff': 'x', " +
                recourse("'constraints': ['y + z >= -x'], 'minimize': '2*y + 3*z'"));
  const StatedGame game = as_stated_game(std::get<Game>(model), Control());
  const Focus focus{.point = {Rational(1)}, .responses = {{Rational(0)}}};
  StatedGuarantee forged{.strategies = {{{0, 1, {}}}}};
  const Program tangent = reply_program(reply_problem(game, Role::Maximizer, forged), 0, Control(), focus.responses);
  const Result falling = solve(as_plain_program(tangent, focus, Control()).model, {.threads = 1});
  ASSERT_EQ(falling.status, Status::Unbounded);
  forged.floor.programs = ProgramFloor{focus, {falling.certificate}};
  Result claim{.status = Status::Unbounded};
  claim.certificate.piecewise =
      std::make_shared<const PiecewiseProof>(PiecewiseProof{.guarantees = {.maximizer = forged}});
  EXPECT_FALSE(verify(model, claim).holds);
}

TEST(CellFloor, RefusesForgedMultipliers) {
  // The least of u^2 + u v + v^2 - 3 u under u + v <= 1 and |(u, v)| <= t <= 9.
  const auto symbol = &Polynomial::symbol;
  const ExactCell cell{symbol(0) * symbol(0) + symbol(0) * symbol(1) + symbol(1) * symbol(1) - Rational(3) * symbol(0),
                       {{Polynomial(1) - symbol(0) - symbol(1)}, {Polynomial(4) - symbol(0) * symbol(0)}},
                       {{symbol(2), symbol(0), symbol(1)}},
                       {{}, {}, {Rational(0), Rational(9)}}};
  const auto bound = [&](const CellProof& proof) { return least_cost(cell, proof, Control()).cost; };
  EXPECT_EQ(bound({.level = Rational(-3)}), Rational(-3));
  EXPECT_FALSE(bound({.level = Rational(-299, 100)}));
  EXPECT_FALSE(bound({}));
  EXPECT_THROW(bound({.multiples = {{0, -1, -1}}}), Refuted);
  EXPECT_THROW(bound({.multiples = {{0, 1, 1}}}), Refuted);
  EXPECT_THROW(bound({.multiples = {{2, -1, 1}}}), Refuted);
  EXPECT_THROW(bound({.multiples = {{8, -1, 1}}}), Refuted);
  EXPECT_THROW(bound({.multiples = {{-2, -1, 1}}}), Refuted);
  EXPECT_THROW(bound({.cones = {{1, 1, 1}}}), Refuted);
  EXPECT_THROW(bound({.cones = {{-1, 0, 0}}}), Refuted);
  EXPECT_THROW(bound({.cones = {{1, 0}}}), Refuted);
}

TEST(CellFloor, AForgedPriceOrWeightIsRefuted) {
  const Model model = game_from(decision +
                                "'maximizer': {'variables': [{'names': ['u', 'v'], 'type': 'real'}], 'moments': "
                                "{'mean': [2, 2], 'covariance_at_most': [[3, 1], [1, 2]]}}, " +
                                "'payoff': 'max(u - x, v - x, x)'");
  const Result honest = solved(model, {.threads = 1});
  ASSERT_EQ(honest.status, Status::Optimal);
  const auto holds_after = [&](const std::function<void(PiecewiseProof&)>& forge) {
    PiecewiseProof proof = *honest.certificate.piecewise;
    forge(proof);
    Result forged = honest;
    forged.certificate.piecewise = std::make_shared<const PiecewiseProof>(proof);
    return verify(model, forged).holds;
  };
  EXPECT_TRUE(holds_after([](PiecewiseProof&) {}));
  EXPECT_FALSE(holds_after([](PiecewiseProof& proof) { proof.guarantees.minimizer.value().prices.at(2) *= -1; }));
  EXPECT_FALSE(
      holds_after([](PiecewiseProof& proof) { proof.guarantees.minimizer.value().prices.at(0) += Rational(1, 10); }));
  EXPECT_FALSE(
      holds_after([](PiecewiseProof& proof) { proof.guarantees.minimizer.value().floor.cells.value().cells.clear(); }));
  EXPECT_FALSE(holds_after([](PiecewiseProof& proof) {
    proof.guarantees.maximizer.value().strategies.at(0).at(0).point.at(0) += Rational(1, 100);
  }));
}

}  // namespace
}  // namespace motzkin::test
