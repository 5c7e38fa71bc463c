#include <fmt/format.h>

#include "method/flow/flow_method.hpp"
#include "method/flow/path_mixture.hpp"
#include "method/symmetry/table_symmetry.hpp"
#include "model/finite/random_domain.hpp"
#include "model/lowering/lower.hpp"
#include "solve/solved.hpp"
#include "support/dice.hpp"

namespace motzkin::flow {
namespace {

/// Calls `check` with the whole network of each random domain that has a plan and a point.
template <class Check>
void for_random_networks(Check check) {
  const Control control;
  int networks = 0;
  for (unsigned seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    const finite::RandomDomain random(seed);
    const finite::DynamicProgram plan = finite::plan_dynamic_program(random.domain, HUGE_VAL, control).value();
    if (plan.stages.size() < 2 || random.feasible_points().empty()) continue;
    Restriction restriction(random.domain.tables, plan);
    for (int cell = 0; cell < restriction.all_cells(); ++cell) restriction.allow_cell(cell);
    for (const finite::Assignment& point : random.feasible_points()) restriction.allow_budgets_of(point);
    check(random, Network(restriction, control));
    ++networks;
  }
  EXPECT_GT(networks, 50);
}

TEST(Network, AShortestPathIsABestPoint) {
  for_random_networks([](const finite::RandomDomain& random, const Network& network) {
    Vector costs;
    for (const int cell : network.cells()) costs.push_back(static_cast<double>(random.costs[cell]));
    const Network::Path path = network.shortest_path(costs);
    EXPECT_TRUE(random.is_feasible(path.assignment));
    EXPECT_EQ(random.cost(path.assignment), random.least_cost());
    EXPECT_EQ(path.cost, random.cost(path.assignment));
  });
}

TEST(PathMixture, HasTheMarginalsOfAFlowOnFewPoints) {
  Dice dice(1);
  for_random_networks([&](const finite::RandomDomain& random, const Network& network) {
    Vector flows(network.arcs().size());
    for (double& flow : flows) flow = dice.between(1, 9);
    const Vector marginals = network.marginals(flows);
    const PathMixture mixture = mixture_with(network, marginals, Control());
    EXPECT_LE(mixture.points.size(), 2 * marginals.size());
    Vector sums(random.domain.tables.cells());
    for (int p = 0; p < count(mixture.points); ++p) {
      EXPECT_TRUE(random.is_feasible(mixture.points[p]));
      EXPECT_GE(mixture.weights[p], 0);
      for (const finite::Scope& scope : random.domain.tables.scopes())
        sums[scope.cell(mixture.points[p])] += mixture.weights[p];
    }
    for (int i = 0; i < count(marginals); ++i) EXPECT_NEAR(sums[network.cells()[i]], marginals[i], 1e-8);
  });
}

Player army(const std::string& letter, int fields, int units, const std::string& relation, Dice& dice, int most_cost) {
  Player player{.variables = {{.type = VariableType::Integer, .upper = Rational(units)}}};
  std::vector<std::string> costs;
  for (int i = 0; i < fields; ++i) {
    player.variables[0].names.push_back(letter + std::to_string(i));
    costs.push_back(fmt::format("{}*{}{}", i == 0 ? 1 : dice.between(1, most_cost), letter, i));
  }
  player.constraints = {fmt::format("{} {} {}", fmt::join(costs, " + "), relation, units)};
  return player;
}

/// Two armies on some fields, with one of several tables, budgets and expectations.
Game random_contest(unsigned seed) {
  Dice dice(seed);
  const int fields = dice.between(4, 6);
  const auto relation = dice.one_of<std::string>({"==", "<="});
  const int most_cost = dice.one_of<int>({1, 1, 3});
  Game game;
  game.players.maximizer = army("x", fields, dice.between(8, 14), relation, dice, most_cost);
  game.players.minimizer = army("y", fields, dice.between(8, 14), relation, dice, most_cost);
  const auto table = dice.one_of<std::string>({"sign(x{0} - y{0})", "(x{0} > y{0})", "max(-1, min(1, (x{0} - y{0})/3))",
                                               "sign(x{0} + x{1} - 2*y{0})", "abs(x{0} - y{0}) - x{0}^2/7",
                                               "(x{0} >= y{0} + 2) - (y{1} > x{0})"});
  const int most_weight = dice.one_of<int>({1, 9});
  for (int i = 0; i < fields; ++i) {
    const std::string term = fmt::format(fmt::runtime(table), i, std::min(i + 1, fields - 1));
    game.payoff.emplace_back(fmt::format("{}*({})", dice.between(1, most_weight), term));
  }
  if (seed % 3 == 0) {
    game.players.maximizer->expectations = {"x0 <= 3/2", "x1 + x2 >= 1"};
    game.players.minimizer->expectations = {"y0 == 7/3"};
  }
  return game;
}

TEST(FlowMethod, EndsWithTheValueOfColumnGenerationFromItsFirstRounds) {
  for (unsigned seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    const Control control;
    const Game game = random_contest(seed);
    const Saddle saddle = lower(game);
    const finite::TableGame tables(saddle, control);
    ASSERT_TRUE(FlowMethod::applies(tables, control));
    oracle::TablePricing pricing(tables, symmetry::table_symmetries(tables, control), seed, control);
    oracle::ColumnGeneration generation(pricing, 1, control);
    do {
      generation.round({1e-9, 1e-9});
    } while (generation.master().is_strained());

    FlowMethod method(pricing, generation, control);
    PerRole<std::optional<Rational>> bounds;
    while (!method.has_ended())
      method.step([&](const Checked& proof) { bounds[proof.guarantee.role] = proof.secured.bound; });
    ASSERT_TRUE(bounds.maximizer);
    EXPECT_EQ(bounds.maximizer, bounds.minimizer);
    while (generation.round({1e-9, 1e-9}) == oracle::ColumnGeneration::Outcome::Grown) continue;
    EXPECT_NEAR(to_double(bounds.maximizer.value()), generation.bound(Role::Maximizer).value(), 1e-6);
  }
}

TEST(FlowShare, ShrinksAsColumnGenerationNearsItsEnd) {
  FlowShare share;
  EXPECT_EQ(share.most_effort(), 0);
  share.note_round(1, 1.0);
  share.note_round(1, 0.8);
  EXPECT_GT(share.effort(0.1), 2);
  EXPECT_EQ(share.effort(0.5), share.least_effort());
  share.note_round(2, 0.1);
  EXPECT_EQ(share.effort(0.1), share.least_effort());
}

/// Solves, and expects the flows to have ended the solve.
Result solved_by_flows(const Model& model) {
  std::string stage;
  Result result = test::solved(model, {.threads = 1, .progress = [&](const Progress& now) { stage = now.stage; }});
  EXPECT_EQ(stage, "flows");
  return result;
}

TEST(FlowMethod, SolvesWeightedBlotto) {
  Dice dice(0);
  Game game{.players = {army("x", 10, 100, "==", dice, 1), army("y", 10, 90, "==", dice, 1)}};
  for (int i = 0; i < 10; ++i) game.payoff.emplace_back(fmt::format("{0}*sign(x{1} - y{1})", i + 1, i));
  EXPECT_NEAR(to_double(solved_by_flows(game).exact.value()), 5.3561312805, 1e-9);
}

TEST(FlowMethod, SolvesGeneralLottoWithHartsValue) {
  const auto lotto = [](const std::string& name, int mean) {
    return Player{.variables = {{.names = {name}, .type = VariableType::Integer, .upper = Rational(400)}},
                  .expectations = {fmt::format("{} == {}", name, mean)}};
  };
  const Game game{.players = {lotto("x", 130), lotto("y", 91)}, .payoff = {"sign(x - y)"}};
  EXPECT_EQ(solved_by_flows(game).exact, 1 - fraction(91, 130));
}

}  // namespace
}  // namespace motzkin::flow
