#include "check/piecewise/stages/response_floor.hpp"

#include "base/support/refuted.hpp"
#include "method/piecewise/response.hpp"
#include "method/piecewise/stages/rule_program.hpp"
#include "method/piecewise/stages/worst_case_search.hpp"
#include "model/piecewise/polytope/vertices.hpp"
#include "solve/piecewise_stages/two_stage.hpp"
#include "support/dice.hpp"

namespace motzkin::piecewise {
namespace {

using Tree = std::vector<ResponseBranch>;

/// The problem of a lone maximizer.
struct LoneReply {
  explicit LoneReply(const TwoStage& text) : game(text.stated()) {}

  Rational checked(Tree tree) const { return -check_responses(problem, {{std::move(tree)}}, control).cost.value(); }
  WorstCaseProblem staged() const { return as_worst_case(problem, 0, control); }

  std::optional<Tree> solved() const {
    WorstCaseSearch search(staged(), 1, control);
    std::mt19937_64 random(1);
    search.explore({}, 0.1, random);
    search.tighten(1e-7, HUGE_VAL, HUGE_VAL);
    return search.proof();
  }

  /// A rule for each region, after splitting that many coordinates.
  void add_rules(const Candidates& candidates, const WorstCaseProblem& staged, const Region& region, int splits,
                 Tree& tree) const {
    if (splits == 0) {
      const RuleFrame frame(staged, region);
      RuleProgram program(staged, frame, std::vector<bool>(staged.columns.size(), true), true, control);
      tree.push_back({.rule = program.solve(-1000).value()});
      return;
    }
    Split split{splits - 1};
    if (!candidates.has_ends(split.coordinate)) {
      const Interval& range = region.ranges[split.coordinate];
      split.at = staged.symbols[split.coordinate].integer ? range.lower : (*range.lower + *range.upper) / 2;
    }
    tree.push_back({.split = split});
    const std::vector<Region> parts = candidates.parts(region, split).value();
    for (const Region& part : parts) add_rules(candidates, staged, part, splits - 1, tree);
  }

  Tree rules(int splits) const {
    const WorstCaseProblem own = staged();
    const Candidates candidates(own, control);
    Tree tree;
    add_rules(candidates, own, candidates.whole_set(), std::min(splits, own.coordinates), tree);
    return tree;
  }

  /// Over the vertices for each value of the binaries, which come first.
  std::optional<double> by_brute_force(int binaries) const {
    const Party& party = game.parties.maximizer;
    std::optional<double> highest;
    for (int bits = 0; bits < 1 << binaries; ++bits) {
      std::vector<Condition> conditions = party.conditions;
      for (int j = 0; j < binaries; ++j)
        conditions.push_back({Polynomial::symbol(party.variables[j]) - Polynomial((bits >> j) & 1), true});
      const Generators corners = generators_of(game.symbols, party.variables, conditions, 1000, control).value();
      for (const Point& vertex : corners.vertices)
        highest = std::max(highest, {outcome_of(game, vertex, strategies[0], control).value().payoff});
    }
    return highest;
  }

  Control control;
  StatedGame game;
  std::vector<Mixture> strategies{{{0, 1, {}}}};
  std::vector<Rational> prices;
  std::vector<Witness> witnesses;
  ReplyProblem problem{game, Role::Maximizer, strategies, prices, witnesses, std::nullopt};
};

TwoStage random_stores(Dice& dice, int binaries) {
  TwoStage text = ring_of_stores(4, "1", "3*u{0}");
  const Texts names = for_ring(4, "u{0}");
  text.nature = {group({names.begin() + binaries, names.end()}, R"("upper": 1)")};
  if (binaries > 0)
    text.nature.insert(text.nature.begin(), group({names.begin(), names.begin() + binaries}, "", "binary"));
  for (int r = dice.between(0, 2); r > 0; --r) {
    const bool counts = dice.between(0, 1) == 1;
    std::string row = "0";
    for (const std::string& name : names)
      row += fmt::format(" + ({})*{}", counts ? dice.between(0, 3) > 0 ? 1 : 0 : dice.between(-1, 3), name);
    const bool is_equality = dice.between(0, 6) == 0;
    text.nature_rows.push_back(fmt::format("{} {} {}/2", row, is_equality ? "==" : "<=", dice.between(1, 6)));
  }
  for (const std::string& name : names) text.payoff += fmt::format(" + ({})*{}", dice.one_of<int>({0, 0, 1, -5}), name);
  if (dice.between(0, 2) == 0) text.rows[0] += " - 5*u2";
  if (dice.between(0, 2) == 0) text.rows[1] += " + max(u0, 2*u3 - 1) + u2^2";
  if (dice.between(0, 2) == 0) text.responses[0] = group(for_ring(4, "y{0}"), R"("lower": -1, "upper": 0.5)");
  if (binaries > 0) text.objective += " + 3*u0*s1";
  return text;
}

TEST(ResponseFloor, BasesGiveTheWorstVertexAndRulesStayAboveIt) {
  Dice dice(3);
  int compared = 0;
  for (int trial = 0; trial < 30; ++trial) {
    const int binaries = trial % 3;
    const TwoStage text = random_stores(dice, binaries);
    SCOPED_TRACE(to_json(text.model()));
    const LoneReply reply(text);
    const std::optional<double> worst = reply.by_brute_force(binaries);
    if (!worst) continue;
    ++compared;
    EXPECT_NEAR(to_double(reply.checked(reply.solved().value())), *worst, 1e-9);
    EXPECT_GE(to_double(reply.checked(reply.rules(trial % 4))), *worst - 1e-9);
  }
  EXPECT_GT(compared, 18);
}

TEST(ResponseFloor, RulesCloseASetWithTooManyVertices) {
  TwoStage text = ring_of_stores(24, "0", "({0} + 1)*u{0}");
  text.nature_rows = {ring_sum(24, "u{0}") + " <= 11.5"};
  const LoneReply reply(text);
  const Tree tree = reply.solved().value();
  EXPECT_TRUE(tree.back().rule);
  EXPECT_EQ(reply.checked(tree), 4 * (14 + 24) * 11 / 2 + 2 * 13);
}

TEST(ResponseFloor, AbsoluteValuesInABudgetSplitTheirVariables) {
  TwoStage text = ring_of_stores(3, "2", "2 - 3*u{0}");
  text.nature = {group(for_ring(3, "u{0}"), R"("lower": -1, "upper": 1)")};
  text.nature_rows = {ring_sum(3, "abs(u{0})") + " <= 1.5"};
  const LoneReply reply(text);
  EXPECT_EQ(reply.staged().coordinates, 6);
  EXPECT_EQ(reply.checked(reply.solved().value()), 18);
}

TEST(ResponseFloor, ARayNeedsAPriceThatCoversItsSlope) {
  TwoStage text = ring_of_stores(3, "1", "u{0}");
  text.nature = {group(for_ring(3, "u{0}"))};
  text.payoff = "-4*" + ring_sum(3, "abs(u{0} - 2)");
  const LoneReply covered(text);
  const Tree tree = covered.solved().value();
  EXPECT_EQ(covered.checked(tree), 12);
  text.payoff = "-3.99*" + ring_sum(3, "abs(u{0} - 2)");
  const LoneReply rising(text);
  EXPECT_FALSE(rising.solved());
  EXPECT_THROW(rising.checked(tree), Refuted);
}

TEST(ResponseFloor, AWorstCaseInsideTheSetIsNotSoughtAtTheVertices) {
  TwoStage text = ring_of_stores(2, "0", "u{0}");
  const Tree at_vertices = LoneReply(text).solved().value();
  text.rows = for_ring(2, "y{0} - y{1} + s{0} >= u{0} - u{0}^2");
  const LoneReply reply(text);
  EXPECT_THROW(reply.checked(at_vertices), Refuted);
  EXPECT_THROW(reply.checked({{.split = Split{0}}, {.rule = Rule()}, {.rule = Rule()}}), Refuted);
  EXPECT_NEAR(to_double(reply.checked(reply.solved().value())), 2, 1e-6);
}

TwoStage three_stores() {
  TwoStage text = ring_of_stores(3, "1", "3*u{0}");
  text.nature_rows = {"u0 + u1 + u2 <= 1.5"};
  return text;
}

TEST(ResponseFloor, ForgedBasesAreRefused) {
  const LoneReply reply(three_stores());
  const Tree honest = reply.solved().value();
  ASSERT_EQ(honest[0].bases.size(), 6);
  const auto is_refused = [&](const std::function<void(std::vector<BasisChange>&)>& forge) {
    Tree forged = honest;
    forge(forged[0].bases);
    EXPECT_THROW(reply.checked(forged), Refuted);
  };
  is_refused([](auto& bases) { bases.pop_back(); });
  is_refused([](auto& bases) { bases.emplace_back(); });
  is_refused([](auto& bases) { bases.assign(6, {}); });
  is_refused([](auto& bases) { bases[3].clear(); });
  for (const int name : {-1, 9, 15}) is_refused([&](auto& bases) { bases[0].push_back(name); });
  EXPECT_THROW(reply.checked({}), Refuted);
  EXPECT_THROW(reply.checked({honest[0], honest[0]}), Refuted);
  EXPECT_THROW(check_responses(reply.problem, {}, reply.control), Refuted);
}

TEST(ResponseFloor, ForgedRulesAndSplitsAreRefused) {
  const LoneReply reply(three_stores());
  const Rational worst = reply.checked(reply.solved().value());
  const Tree honest = reply.rules(1);
  ASSERT_EQ(honest.size(), 4);
  EXPECT_THROW(reply.checked({honest.begin(), honest.end() - 1}), Refuted);
  for (const Split& split : {Split{3}, Split{-1}, Split{0, fraction(1, 2)}}) {
    Tree forged = honest;
    forged[0].split = split;
    EXPECT_THROW(reply.checked(forged), Refuted);
  }
  const Rule rule = reply.rules(0)[0].rule.value();
  const int objective = 6 + 3 + 6;
  for (const RuleTerm& term : {RuleTerm{objective, 0, 0, -1}, RuleTerm{0, 0, 0, -1}, RuleTerm{objective + 1, 0, 0, 1},
                               RuleTerm{0, 8, 0, 1}, RuleTerm{0, 0, -1, 1}, RuleTerm{6, 0, 0, 100}}) {
    Rule forged = rule;
    forged.push_back(term);
    EXPECT_THROW(reply.checked({{.rule = forged}}), Refuted);
  }
  EXPECT_THROW(reply.checked({{.rule = Rule()}}), Refuted);
  for (int t = 0; t < count(rule); ++t) {
    Rule forged = rule;
    forged[t].weight = 0;
    const WorstCaseProblem staged = reply.staged();
    const Region all = Candidates(staged, reply.control).whole_set();
    EXPECT_GE(RuleFrame(staged, all).ceiling(forged, reply.control).value_or(worst), worst);
  }
}

}  // namespace
}  // namespace motzkin::piecewise
