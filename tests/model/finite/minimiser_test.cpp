#include "model/finite/minimiser.hpp"

#include <gtest/gtest.h>

#include "model/finite/enumeration.hpp"
#include "model/finite/random_domain.hpp"

namespace motzkin::finite {
namespace {

void expect_minimiser(const RandomDomain& random, const Minimum<long>& point) {
  EXPECT_EQ(point.value, random.least_cost());
  EXPECT_EQ(point.value, random.cost(point.assignment));
  EXPECT_TRUE(random.is_feasible(point.assignment));
}

TEST(FiniteMinimum, ABudgetOverAFewVariablesIsExpectedToBePlannedQuickly) {
  TableDomain domain{.sizes = std::vector<int>(5, 101)};
  Tables tables;
  std::vector<Rational> left{100};
  for (int variable = 0; variable < 5; ++variable) {
    tables.add({variable}, domain.sizes);
    for (int units = 0; units <= 100; ++units) left.emplace_back(-units);
  }
  domain.rules.emplace_back(tables, left, true);
  EXPECT_LT(planning_effort(domain).value(), 1e-3);
}

TEST(FiniteMinimum, BothSearchesAgreeWithListingEveryPoint) {
  const Control control;
  int feasible = 0;
  for (unsigned seed = 0; seed < 600; ++seed) {
    SCOPED_TRACE(seed);
    const RandomDomain random(seed);
    const DynamicProgram plan = plan_dynamic_program(random.domain, 1e9, control).value();
    const CostsToGo<long> to_go(plan, random.costs, 1L << 60, control);
    const std::vector<Minimum<long>> listed = Enumeration<long>(random.domain, random.costs, 3, control).run();
    ASSERT_EQ(to_go.minimum(), random.least_cost());
    ASSERT_EQ(listed.empty(), !to_go.minimum());
    if (listed.empty()) continue;
    expect_minimiser(random, to_go.best());
    expect_minimiser(random, listed[0]);
    ++feasible;
  }
  EXPECT_GT(feasible, 300);
  EXPECT_LT(feasible, 580);
}

TEST(FiniteMinimum, LongNumbersAreComparedExactly) {
  const Control control;
  const mpz_class unit = mpz_class(1) << 200;
  for (unsigned seed = 0; seed < 60; ++seed) {
    const RandomDomain random(seed);
    std::vector<mpz_class> costs(random.costs.begin(), random.costs.end());
    costs[0] += unit;
    const auto minima = Minimiser(random.domain, control).exact_minima(costs, 1, control);
    ASSERT_EQ(minima.empty(), !random.least_cost());
    EXPECT_TRUE(minima.empty() || minima[0].value == unit + random.least_cost().value());
  }
}

TEST(FiniteMinimum, AChainIsNarrowHoweverItsVariablesAreNumbered) {
  constexpr int length = 101;
  TableDomain domain{.sizes = std::vector<int>(length, 3)};
  for (int i = 0; i + 1 < length; ++i) {
    const int here = i * 37 % length;
    const int next = (i + 1) * 37 % length;
    domain.tables.add({std::min(here, next), std::max(here, next)}, domain.sizes);
  }
  EXPECT_LT(Minimiser(domain, Control()).work(), 30 * length);
}

TEST(Minimiser, AFixedVariableDoesNotCostALoneOneItsPlan) {
  finite::TableDomain domain{.sizes = {400, 1}};
  domain.tables.add({0}, domain.sizes);
  EXPECT_TRUE(finite::Minimiser(domain, Control()).plan());
}

}  // namespace
}  // namespace motzkin::finite
