#include "model/piecewise/polytope/vertices.hpp"

#include <gtest/gtest.h>

#include <random>

#include "base/algebra/polyhedron.hpp"

namespace motzkin::piecewise {
namespace {

struct Region {
  Region(int size, const Interval& range) {
    for (int i = 0; i < size; ++i) variables.push_back(symbols.add_variable("x", false, range));
  }
  Polynomial operator[](int i) const { return Polynomial::symbol(variables[i]); }
  std::optional<Generators> generators(int most = 10000) const {
    return generators_of(symbols, variables, conditions, most, Control());
  }

  Symbols symbols;
  std::vector<Symbol> variables;
  std::vector<Condition> conditions;
};

TEST(Vertices, ABudgetLeavesFewCornersOfALargeBox) {
  for (const bool from_above : {false, true}) {
    Region region(30, {Rational(0), Rational(1)});
    Polynomial left(2);
    for (int i = 0; i < 30; ++i) left = left - (from_above ? Polynomial(1) - region[i] : region[i]);
    region.conditions.push_back({left});
    EXPECT_EQ(region.generators(466).value().vertices.size(), 1 + 30 + 435);
    EXPECT_FALSE(region.generators(465));
  }
  EXPECT_FALSE(Region(60, {Rational(0), Rational(1)}).generators(100));
}

TEST(Vertices, ALineIsTwoRays) {
  Region region(3, {});
  region.conditions = {{region[0] - Polynomial(fraction(1, 2))}, {region[1] - region[2], true}};
  const Generators found = region.generators().value();
  EXPECT_EQ(found.vertices, (std::vector<Point>{{fraction(1, 2), 0, 0}}));
  EXPECT_EQ(found.rays, (std::vector<Point>{{0, -1, -1}, {0, 1, 1}, {1, 0, 0}}));
  region.conditions.push_back({-region[0]});
  EXPECT_TRUE(region.generators().value().vertices.empty());
  EXPECT_TRUE(region.generators().value().rays.empty());
  region.conditions.push_back({region[0] * region[1]});
  EXPECT_FALSE(region.generators());
}

TEST(Vertices, AgreeWithTheSimplexMethodOnDegeneratePolyhedra) {
  std::mt19937 random(1);
  const auto small = [&] { return static_cast<int>(random() % 5) - 2; };
  for (int trial = 0; trial < 150; ++trial) {
    const int size = 1 + trial % 4;
    Region region(size, {});
    std::vector<Polyhedron::Affine> forms;  // with one more variable, which stays below the objective
    for (int row = 0; row < 1 + trial % 9; ++row) {
      Polyhedron::Affine form(size + 2);
      form.back() = small() + 1;
      Condition condition{Polynomial(form.back()), random() % 10 == 0};
      for (int i = 0; i < size; ++i) condition.polynomial.add({i}, form[i] = small());
      region.conditions.push_back(condition);
      forms.push_back(form);
      for (Rational& entry : form) entry = -entry;
      if (condition.equality) forms.push_back(form);
    }
    const Generators found = region.generators().value();
    for (int draw = 0; draw < 5; ++draw) {
      Polynomial objective;
      forms.emplace_back(size + 2)[size] = -1;
      for (int i = 0; i < size; ++i) objective.add({i}, forms.back()[i] = small());
      Polyhedron polyhedron(size + 1, forms);
      forms.pop_back();
      ASSERT_EQ(polyhedron.is_empty(), found.vertices.empty());
      if (polyhedron.is_empty()) break;
      std::optional<Rational> best = objective.evaluate(found.vertices[0]);
      for (const Point& vertex : found.vertices) best = std::max(*best, objective.evaluate(vertex));
      if (std::ranges::any_of(found.rays, [&](const Point& ray) { return objective.evaluate(ray) > 0; })) best.reset();
      EXPECT_EQ(best, polyhedron.greatest(size, 1));
    }
  }
}

TEST(Vertices, GenericTransportPricesHaveACentralBinomialNumber) {
  std::mt19937 random(2);
  Region prices(6, {});
  prices.conditions.push_back({prices[0], true});
  for (int i = 0; i < 6; ++i) {
    for (int j = 0; j < 6; ++j) {
      const Polynomial cost(1000000 + static_cast<int>(random() % 500000));
      if (i != j) prices.conditions.push_back({cost - prices[i] + prices[j]});
    }
  }
  EXPECT_EQ(prices.generators().value().vertices.size(), 252);
}

}  // namespace
}  // namespace motzkin::piecewise
