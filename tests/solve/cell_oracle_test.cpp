#include <fmt/format.h>

#include "model/lowering/lower.hpp"
#include "solve/engines/engines.hpp"
#include "solve/solved.hpp"
#include "support/dice.hpp"

namespace motzkin::test {
namespace {

/// Runs the one engine until its checked bounds meet.
class Alone {
 public:
  explicit Alone(const Model& model, double gap = 1e-6)
      : problem_(lower(model, presolver_, control_), {.gap = gap, .threads = 1}, {}, control_) {
    const std::unique_ptr<Engine> engine = cell_oracle(problem_);
    for (int step = 0; step < 100 && !meets() && !engine->ending() && engine->estimate(); ++step) engine->step(1);
    engine->report(result_);
  }

  bool meets() const { return problem_.bounds.meet(problem_.options.gap); }
  bool has_both_bounds() const { return problem_.bounds.are_both_known(); }
  double bound(Role role) const { return to_double(problem_.bounds.bound(role).value()); }
  int rounds() const { return result_.oracle ? result_.oracle->rounds : 0; }

 private:
  Control control_;
  Presolver presolver_;
  SharedProblem problem_;
  Result result_;
};

std::string random_form(Dice& dice, const std::vector<std::string>& monomials, int terms) {
  std::string sum = "(0";
  for (int t = 0; t < terms; ++t) {
    const int coefficient = dice.between(-9, 9);
    sum += fmt::format("+({})*{}", coefficient, dice.one_of(monomials));
  }
  return sum + ")";
}

/// The format takes i <= j.
std::vector<std::string> pairs(const std::string& format, int size) {
  std::vector<std::string> all;
  for (int j = 1; j <= size; ++j) {
    for (int i = 1; i <= j; ++i) all.push_back(fmt::format(fmt::runtime(format), i, j));
  }
  return all;
}

std::string random_payoff(Dice& dice, const std::vector<std::string>& own, const std::vector<std::string>& opposing) {
  std::string sum = "0";
  for (const std::string& monomial : own) sum += "+" + monomial + "*" + random_form(dice, opposing, 6);
  return sum;
}

Model random_maxmin(unsigned seed, int size, const std::string& mass) {
  Dice dice(seed);
  return model_of(fmt::format(R"json("kind": "cp-maxmin", "payoff": "{0}",
    "maximizer": {{"matrix": "X", "size": {1}, "constraints": ["{2}(X) == 1", "X[1,2] >= 1/50"]}},
    "minimizer": {{"matrix": "Y", "size": {1}, "constraints": ["{2}(Y) == 1"]}})json",
                              random_payoff(dice, pairs("X[{},{}]", size), pairs("Y[{},{}]", size)), size, mass));
}

void expect_agreement(const Model& model, const Options& other) {
  const Alone alone(model);
  ASSERT_TRUE(alone.meets());
  const Result result = solved(model, other);
  EXPECT_LE(alone.bound(Role::Maximizer), result.upper.value());
  EXPECT_GE(alone.bound(Role::Minimizer), result.lower.value());
}

TEST(CellOracle, AgreesWithTheHierarchyOnTwoCones) {
  for (unsigned seed = 0; seed < 4; ++seed) {
    SCOPED_TRACE(seed);
    expect_agreement(random_maxmin(seed, 4, seed % 2 == 0 ? "sum" : "trace"), by_hierarchy());
  }
}

TEST(CellOracle, ClosesTwoConesInFewRounds) {
  const Alone alone(random_maxmin(1, 10, "sum"));
  EXPECT_TRUE(alone.meets());
  EXPECT_LT(alone.rounds(), 30);
}

TEST(CellOracle, TheFirstOrderStartBoundsLargerCones) {
  const Alone alone(random_maxmin(2, 19, "sum"), 3e-2);
  EXPECT_TRUE(alone.meets());
  EXPECT_LE(alone.rounds(), 5);
}

TEST(CellOracle, AgreesWithTheHierarchyOnPolytopesWithExpectationsAndBinaries) {
  for (unsigned seed = 0; seed < 4; ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    std::vector<std::string> own = pairs("x{}*x{}", 2);
    own.insert(own.end(), {"1", "x1", "x2", "b*x1"});
    expect_agreement(model_of(fmt::format(R"json("kind": "game", "payoff": "{}",
      "maximizer": {{"variables": [{{"names": ["x1", "x2"], "type": "real", "upper": 1}},
                                   {{"names": ["b"], "type": "binary"}}], "constraints": ["x1 + 2*x2 + b <= 2"]}},
      "minimizer": {{"variables": [{{"names": ["y1", "y2"], "type": "real", "lower": -1, "upper": 2}}],
                     "expectations": ["y1 == 1/3", "y1^2 + y2^2 <= 1"]}})json",
                                          random_payoff(dice, own, {"y1", "y2", "y1^2", "y1*y2", "y2^2"}))),
                     by_hierarchy());
  }
}

TEST(CellOracle, BoundsACopositiveProgramFromBothSides) {
  const Alone alone(horn_program());
  ASSERT_TRUE(alone.meets());
  EXPECT_LE(alone.bound(Role::Maximizer), 0);
  EXPECT_GE(alone.bound(Role::Minimizer), 0);
}

TEST(CellOracle, WidensItsCapsForAFarOptimum) {
  // The least X[2,2] with X[1,1] X[2,2] >= X[1,2]^2 is 30, and the price of the first row is 900.
  const Alone alone(model_of(R"json("kind": "cop-cp", "variables": [{"names": ["X"], "type": "cp", "size": 2}],
    "minimize": "X[2,2]", "constraints": ["X[1,1] == 1/30", "X[1,2] == 1"])json"),
                    1e-3);
  ASSERT_TRUE(alone.has_both_bounds());
  EXPECT_LE(alone.bound(Role::Maximizer), 30);
  EXPECT_NEAR(alone.bound(Role::Minimizer), 30, 0.1);
}

TEST(CellOracle, ClaimsNoValueForAnInfeasibleProgram) {
  EXPECT_FALSE(Alone(model_of(R"json("kind": "cop-cp", "variables": [{"names": ["X"], "type": "cp", "size": 3}],
    "minimize": "trace(X)", "constraints": ["sum(X) == 1", "X[1,2] == 1"])json"))
                   .has_both_bounds());
}

}  // namespace
}  // namespace motzkin::test
