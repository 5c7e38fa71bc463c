#include <fmt/core.h>

#include "base/algebra/rounding.hpp"
#include "model/language/evaluator.hpp"
#include "support/dice.hpp"
#include "support/refusal.hpp"

namespace motzkin {
namespace {

/// The value where the integers x and y and the real r are as given, with a few data in scope.
Rational value_of(const Expression& expression, const std::vector<Rational>& point = {2, -3, fraction(1, 2)}) {
  const Data data{{"c", fraction(1, 4)}, {"A", RationalMatrix{{1, 2}, {3, 4}}}, {"B", RationalMatrix{{1, 2, 3}}}};
  SymbolTable symbols;
  Evaluator evaluator(symbols, data);
  for (const std::string name : {"x", "y", "r"}) {
    evaluator.define(name, {.entries = {Polynomial::symbol(symbols.add_variable(name, name != "r", {}))}}, "");
  }
  return symbols.evaluate(evaluator.scalar(expression, ""), point);
}

/// A random expression as text and as a tree, with its value worked out along the way.
struct Drawn {
  std::string text;
  Expression tree;
  Rational value;
};

Drawn random_leaf(Dice& dice, const std::vector<Rational>& point) {
  const int choice = dice.between(0, 2);
  if (choice < 2) return {choice == 0 ? "x" : "y", named(choice == 0 ? "x" : "y"), point[choice]};
  const Rational number = dice.rational();
  return {to_string(number), number, number};
}

Drawn random_comparison(Dice& dice, const Drawn& a, const Drawn& b) {
  const auto [relation, holds] = dice.one_of<std::pair<std::string, bool>>({{"<", a.value < b.value},
                                                                            {"<=", a.value <= b.value},
                                                                            {"==", a.value == b.value},
                                                                            {"!=", a.value != b.value},
                                                                            {">=", a.value >= b.value},
                                                                            {">", a.value > b.value}});
  return {fmt::format("({} {} {})", a.text, relation, b.text), compare(a.tree, relation, b.tree), holds ? 1 : 0};
}

Drawn random_sample(Dice& dice, const std::vector<Rational>& point, int depth) {
  if (depth == 0) return random_leaf(dice, point);
  const Drawn a = random_sample(dice, point, depth - 1);
  const Drawn b = random_sample(dice, point, dice.between(0, depth - 1));
  const auto text = [&](const char* pattern) { return fmt::format(fmt::runtime(pattern), a.text, b.text); };
  return dice.one_of<Drawn>({
      {text("{} + {}"), a.tree + b.tree, a.value + b.value},
      {text("{} - ({})"), a.tree - b.tree, a.value - b.value},
      {text("({})*({})"), a.tree * b.tree, a.value * b.value},
      {text("({})/(-2/3)"), a.tree / fraction(-2, 3), a.value * fraction(-3, 2)},
      {text("-({})"), -a.tree, -a.value},
      {text("({})**2"), power(a.tree, 2), a.value * a.value},
      {text("sign({})"), call("sign", {a.tree}), sgn(a.value)},
      {text("abs({})"), call("abs", {a.tree}), abs(a.value)},
      {text("min({}, {})"), call("min", {a.tree, b.tree}), std::min(a.value, b.value)},
      {text("max({}, {}, 0)"), call("max", {a.tree, b.tree, 0}), std::max({a.value, b.value, Rational(0)})},
      random_comparison(dice, a, b),
  });
}

TEST(Expressions, AgreeWithPlainArithmeticAsTextAsTreeAndPrinted) {
  Dice dice(1);
  for (int trial = 0; trial < 2000; ++trial) {
    const std::vector<Rational> point{dice.between(-3, 3), dice.between(-3, 3), 0};
    const Drawn sample = random_sample(dice, point, dice.between(1, 4));
    ASSERT_EQ(value_of(sample.text, point), sample.value) << sample.text;
    ASSERT_EQ(value_of(sample.tree, point), sample.value) << sample.text;
    ASSERT_EQ(value_of(to_string(sample.tree), point), sample.value) << to_string(sample.tree);
    ASSERT_EQ(value_of(to_string(Expression(sample.text)), point), sample.value) << sample.text;
  }
}

TEST(Expressions, FollowTheUsualPrecedence) {
  const std::vector<std::pair<const char*, const char*>> cases{
      {"-x^2", "-4"},   {"2^3^2", "512"}, {"2^-1", "1/2"},        {"1 - 2 - 3", "-4"},   {"12/2/3", "2"},
      {"1/2*x", "1"},   {"x*-y", "6"},    {"1 + 2*3^2", "19"},    {"0.1 + 0.2", "3/10"}, {"1e-2*r", "1/200"},
      {"(x = 2)", "1"}, {"x^0", "1"},     {"2×x − (y ≤ 0)", "3"}, {"\tx\n+ c ", "9/4"}};
  for (const auto& [text, value] : cases) EXPECT_EQ(to_string(value_of(text)), value) << text;
}

TEST(Expressions, WorkOnMatrices) {
  EXPECT_EQ(value_of("A[2,1]"), 3);
  EXPECT_EQ(value_of("trace(A) + sum(B)"), 11);
  EXPECT_EQ(value_of("dot(x*A - eye(2), ones(2)/2)"), 9);
  EXPECT_EQ(value_of("sum(-A*c)"), fraction(-5, 2));
  EXPECT_EQ(value_of("max(x, A[1, 1 + 1]*2)"), 4);
}

TEST(Expressions, StayExactPastMachineIntegers) {
  EXPECT_EQ(value_of("abs(x^3*y^3)", {1'000'000, -1'000'000, 0}), raised(10, 36));
}

TEST(Expressions, DoNotChangeWhenACopyGrows) {
  const Expression first = named("x") + 1;
  Expression second = first;
  second += second;
  EXPECT_EQ(value_of(first), 3);
  EXPECT_EQ(value_of(second), 6);
}

TEST(Expressions, NameThePlaceAndCauseOfAFault) {
  const std::vector<Refusal> cases{
      {"", "column 1: expected a number"},
      {"x +", "column 4: expected a number"},
      {"2x", "column 2: unexpected 'x'; a product needs *"},
      {"(x + 1", "close the bracket at column 1"},
      {"x)", "closes nothing"},
      {"x < 1", "needs brackets"},
      {"1.2.3", "is not a number"},
      {"x + xx", "column 5: unknown name 'xx'"},
      {"sing(x)", "did you mean 'sign'"},
      {"1/r", "a divisor takes binary and integer variables only"},
      {"x/(c - 1/4)", "division by zero"},
      {"x^c", "whole number"},
      {"r^-1", "a divisor takes binary and integer variables only"},
      {"abs(r)", "binary and integer variables only"},
      {"min(x)", "two or more"},
      {"dot(A)", "takes 2 arguments"},
      {"A[0,1]", "out of range"},
      {"A[1]", "two indices"},
      {"c[1,1]", "not a matrix"},
      {"A", "expected a scalar"},
      {"sum(A + B)", "cannot add"},
      {"sum(A*A)", "cannot multiply two matrices"},
      {"trace(B)", "square"},
      {"sum(eye(501))", "limit"},
      {"x^65", "limit"},
      {"9^9^9", "limit"},
      {"abs(((9*sign(x))^64)^64)", "limit"},
      {std::string(5000, '(') + "x", "limit"},
      {std::string(5000, '-') + "x", "limit"},
  };
  for (const Refusal& bad : cases) EXPECT_TRUE(refused([&] { value_of(bad.input); }, bad.message));
}

TEST(Constraints, HaveExactlyOneWeakComparison) {
  EXPECT_EQ(to_string(Constraint("x=1")), "x == 1");
  EXPECT_EQ(to_string(Constraint("(x<1) ≥ y")), "(x < 1) >= y");
  EXPECT_EQ(to_string(named("x") - 1 <= 0), "x - 1 <= 0");
  for (const Refusal& bad : {Refusal{"x", "needs <="}, {"x < 1", "not '<'"}, {"0 <= x <= 1", "two constraints"}}) {
    EXPECT_TRUE(refused([&] { to_string(Constraint(bad.input)); }, bad.message));
  }
}

}  // namespace
}  // namespace motzkin
