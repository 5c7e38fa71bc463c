#include "method/hierarchy/cliques.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "base/support/count.hpp"
#include "method/hierarchy/newton_polish.hpp"

namespace motzkin::hierarchy {
namespace {

/// Reals in [-1, 1], whose coordinates are the variables themselves.
Domain box_with(int size, const std::vector<Condition>& conditions) {
  SymbolTable symbols;
  Measure measure{.conditions = conditions};
  for (int i = 0; i < size; ++i)
    measure.variables.push_back(symbols.add_variable("x" + std::to_string(i), false, {Rational(-1), Rational(1)}));
  return {symbols, measure, Control()};
}

TEST(Cliques, HoldEveryMonomialAndMeetOnlyThroughTheirParents) {
  constexpr int size = 40;
  const Domain domain = box_with(size, {});
  Random random(1);
  const auto any = [&] { return static_cast<int>(random() % size); };
  for (const int width : {0, 0, 4, 8, 16}) {
    std::vector<Monomial> monomials(30);
    for (Monomial& monomial : monomials) monomial = {any(), any(), any()};
    const CliqueCover cover = sparse_cover(domain, monomials, {.of_merging = width}).value();
    std::set<int> seen;
    for (const Clique& clique : cover.cliques) {
      for (const int c : clique.coordinates) {
        const bool is_new = seen.insert(c).second;
        EXPECT_TRUE(is_new || std::ranges::binary_search(cover.cliques.at(clique.parent).coordinates, c));
      }
    }
    EXPECT_EQ(seen.size() + cover.linear_variables.size(), size);
    for (const Monomial& monomial : monomials) {
      const std::set<int> factors{monomial[0], monomial[1], monomial[2]};
      EXPECT_TRUE(std::ranges::any_of(
          cover.cliques, [&](const Clique& clique) { return std::ranges::includes(clique.coordinates, factors); }));
    }
  }
}

TEST(Cliques, TakeInALinearConstraintOnlyAtItsWidth) {
  Polynomial budget(1);
  for (int i = 0; i < 6; ++i) budget.add({i}, -1);
  const Domain domain = box_with(7, {{budget}});
  const CliqueCover narrow = sparse_cover(domain, {{0, 1}, {1, 2}}, {}).value();
  EXPECT_EQ(narrow.cliques.size(), 2);
  EXPECT_EQ(narrow.linear_variables.size(), 4);
  EXPECT_EQ(narrow.mean_inequalities.size(), 2 * 4 + 1);
  const CliqueCover wide = sparse_cover(domain, {{0, 1}, {1, 2}}, {.of_constraints = 6}).value();
  ASSERT_EQ(wide.cliques.size(), 1);
  EXPECT_EQ(wide.cliques[0].coordinates, all_indices(6));
  EXPECT_EQ(wide.mean_inequalities.size(), 2);
}

TEST(NewtonPolish, EndsOnAChainOfCurvedConstraints) {
  // Neighbours lie on a circle of radius 1/2, inside it, or outside it. The objective pushes against each.
  constexpr int size = 200;
  for (const int side : {0, 1, -1}) {
    std::vector<Condition> conditions;
    RealPolynomial objective;
    for (int i = 0; i < size; i += 2) {
      const Polynomial inside = Polynomial(fraction(1, 4)) - Polynomial({i, i}, 1) - Polynomial({i + 1, i + 1}, 1);
      conditions.push_back({side < 0 ? -inside : inside, side == 0});
      const double distance = side < 0 ? 0.1 : 1;  // of the goal, in the direction (0.6, 0.8)
      for (const int k : {0, 1}) {
        objective.add({i + k, i + k}, 1);
        objective.add({i + k}, -2 * distance * (0.6 + 0.2 * k));
      }
    }
    const Domain domain = box_with(size, conditions);
    const FeasibleSet feasible_set(domain);
    const Control control;
    NewtonPolish newton(feasible_set, objective, control);
    const Vector start(size, side < 0 ? 0.3 : 0.4);
    EXPECT_TRUE(feasible_set.contains(newton.repair(start).value()));
    const Vector end = newton.minimise(start).value();
    EXPECT_TRUE(feasible_set.contains(end));
    for (int i = 0; i < size; ++i) EXPECT_NEAR(end[i], i % 2 == 0 ? 0.3 : 0.4, 1e-5) << side;
  }
}

}  // namespace
}  // namespace motzkin::hierarchy
