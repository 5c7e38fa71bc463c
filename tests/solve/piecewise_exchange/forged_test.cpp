#include <functional>

#include "base/support/refuted.hpp"
#include "check/piecewise/proof.hpp"
#include "solve/piecewise_exchange/games.hpp"

namespace motzkin::test {
namespace {

using piecewise::Dissection;
using piecewise::StatedGuarantee;

/// A solved game, whose proof is then changed.
class Forgery {
 public:
  explicit Forgery(const std::string& fields) : model_(game_from(fields)), result_(solved_on_one_thread(model_)) {}

  const StatedGuarantee& guarantee(Role role) const { return result_.certificate.piecewise->guarantees[role].value(); }

  bool holds_after(Role role, const std::function<void(StatedGuarantee&)>& change) const {
    PiecewiseProof proof = *result_.certificate.piecewise;
    change(proof.guarantees[role].value());
    Result changed = result_;
    changed.certificate.piecewise = std::make_shared<const PiecewiseProof>(std::move(proof));
    return verify(model_, parse_result(to_json(changed))).holds;
  }

  bool holds_for(const std::string& fields) const { return verify(game_from(fields), result_).holds; }

 private:
  Model model_;
  Result result_;
};

Dissection& root(StatedGuarantee& guarantee) { return guarantee.floor.dissections.at(0); }

TEST(ForgedDissections, EveryCaseOfAKinkCounts) {
  const Forgery forgery(side("minimizer", group("'x', 'y'", 0, 4), "'constraints': ['x + y >= 3']") +
                        "'payoff': 'min(x + 2*y, 3*x + y + 1)'");
  ASSERT_EQ(forgery.guarantee(Role::Maximizer).floor.dissections.at(0).kind, Dissection::Kind::Cases);
  const auto holds_after = [&](const std::function<void(Dissection&)>& change) {
    return forgery.holds_after(Role::Maximizer, [&](StatedGuarantee& own) { change(root(own)); });
  };
  EXPECT_TRUE(holds_after([](Dissection&) {}));
  EXPECT_FALSE(holds_after([](Dissection& cases) { cases.parts.pop_back(); }));
  EXPECT_FALSE(holds_after([](Dissection& cases) { cases.parts.clear(); }));
  for (const int kink : {-1, 0, 99}) EXPECT_FALSE(holds_after([&](Dissection& cases) { cases.kink = kink; }));
  for (const auto kind : {Dissection::Kind::Blocks, Dissection::Kind::Segments, Dissection::Kind::Increments})
    EXPECT_FALSE(holds_after([&](Dissection& cases) { cases.kind = kind; }));
  EXPECT_FALSE(
      forgery.holds_after(Role::Maximizer, [](StatedGuarantee& own) { own.floor.dissections.emplace_back(); }));
}

TEST(ForgedDissections, ATangentStaysBelowItsNorm) {
  piecewise::Program program;
  std::vector<Polynomial> operands;
  for (const int lower : {3, 4}) {
    program.variables.push_back(program.symbols.add_variable("", false, {Rational(lower), Rational(9)}));
    operands.push_back(Polynomial::symbol(program.variables.back()));
  }
  program.cost = program.symbols.apply(piecewise::Meaning::Kind::Norm, operands);
  const auto least_with = [&](const piecewise::NormTangent& tangent) {
    return check_dissection(program, {.kind = Dissection::Kind::Tangents, .tangents = {tangent}}, Control()).cost;
  };
  EXPECT_EQ(least_with({2, {fraction(3, 5), fraction(4, 5)}}), Rational(5));
  EXPECT_THROW(least_with({2, {fraction(3, 5), 1}}), Refuted);
  EXPECT_THROW(least_with({2, {1}}), Refuted);
  for (const int symbol : {-1, 0, 3}) EXPECT_THROW(least_with({symbol, {1, 0}}), Refuted);
}

TEST(ForgedGuarantees, ACounterpartNeedsAPolyhedronWithAPoint) {
  const auto game = [](const char* type) {
    return decision + side("maximizer", group("'u', 'v'", 0, 1, type), "'constraints': ['2*u + 2*v <= 3']") +
           "'payoff': 'x', 'robust_constraints': ['x >= u + v']";
  };
  const Forgery forgery(game("real"));
  ASSERT_TRUE(forgery.guarantee(Role::Maximizer).has_counterpart);
  EXPECT_FALSE(forgery.holds_for(game("integer")));
  EXPECT_FALSE(forgery.holds_after(Role::Maximizer, [](StatedGuarantee& own) { own.strategies.clear(); }));
  EXPECT_FALSE(forgery.holds_after(Role::Maximizer, [](StatedGuarantee& own) { own.has_counterpart = false; }));
  EXPECT_FALSE(forgery.holds_after(Role::Minimizer, [](StatedGuarantee& own) { own.has_counterpart = true; }));
  EXPECT_FALSE(forgery.holds_after(Role::Minimizer, [](StatedGuarantee& own) { own.robust.clear(); }));
  EXPECT_FALSE(forgery.holds_after(Role::Minimizer, [](StatedGuarantee& own) { own.strategies[0][0].point[0] = 1; }));
}

TEST(ForgedGuarantees, WeightsAndPricesAreChecked) {
  const Forgery forgery(side("maximizer", group("'u'", 0, 4, "integer"), "'expectations': ['u <= 1']") +
                        "'payoff': 'max(u - 2, x)', " + side("minimizer", group("'x'", 0, 1)) + "'name': 'both mix'");
  EXPECT_FALSE(forgery.holds_after(Role::Minimizer, [](StatedGuarantee& own) { own.prices[0] = -1; }));
  EXPECT_FALSE(forgery.holds_after(Role::Minimizer, [](StatedGuarantee& own) { own.prices[0] = 0; }));
  EXPECT_FALSE(forgery.holds_after(Role::Maximizer, [](StatedGuarantee& own) { own.strategies = {{{0, 1, {4}}}}; }));
  EXPECT_FALSE(
      forgery.holds_after(Role::Maximizer, [](StatedGuarantee& own) { own.strategies.push_back(own.strategies[0]); }));
  EXPECT_FALSE(forgery.holds_after(Role::Maximizer, [](StatedGuarantee& own) { own.is_near = true; }));
}

TEST(ForgedGuarantees, APointMustBeNextToItsEquality) {
  const auto game = [](const char* square) {
    return side("minimizer", group("'x'", 0, 2), fmt::format("'constraints': ['x^2 == {}']", square)) +
           "'payoff': 'abs(x - 1)'";
  };
  const Forgery forgery(game("2"));
  ASSERT_TRUE(forgery.guarantee(Role::Minimizer).is_near);
  EXPECT_FALSE(forgery.holds_for(game("2.0000001")));
  EXPECT_FALSE(forgery.holds_after(Role::Minimizer, [](StatedGuarantee& own) { own.is_near = false; }));
  EXPECT_FALSE(forgery.holds_after(Role::Minimizer, [](StatedGuarantee& own) { own.strategies[0][0].point[0] = 1; }));
}

TEST(ForgedGuarantees, AnEscapeStaysFeasibleAndGainsAgainstEveryPoint) {
  const auto game = [](const std::string& payoff, const std::string& more = "") {
    return decision + side("maximizer", group("'u'", 0, {}), more) + "'payoff': '" + payoff + "'";
  };
  const Forgery forgery(game("abs(u - x)"));
  ASSERT_TRUE(forgery.guarantee(Role::Minimizer).escape);
  EXPECT_TRUE(forgery.holds_for(game("max(x, u^2)")));
  EXPECT_FALSE(forgery.holds_for(game("min(x, u)")));
  EXPECT_FALSE(forgery.holds_for(game("max(0, x*u)")));
  EXPECT_FALSE(forgery.holds_for(game("abs(u - x)", "'constraints': ['u <= 1e40']")));
  EXPECT_FALSE(forgery.holds_for(game("abs(u - x)", "'expectations': ['u <= 1e40']")));
  EXPECT_FALSE(
      forgery.holds_after(Role::Minimizer, [](StatedGuarantee& own) { own.escape.value().directions[0][0] = -1; }));
  EXPECT_FALSE(
      forgery.holds_after(Role::Minimizer, [](StatedGuarantee& own) { own.escape.value().directions.clear(); }));
}

}  // namespace
}  // namespace motzkin::test
