#pragma once

#include <concepts>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "motzkin/rational.hpp"

namespace motzkin {

/// A formula of the model language: parsed from a string, or put together with operators. Copies are cheap.
class Expression {
 public:
  enum class Kind {
    Number,
    Name,
    Sum,         ///< of any number of operands
    Product,     ///< of any number of operands
    Negative,    ///< of one operand
    Reciprocal,  ///< of one operand
    Power,       ///< base, exponent
    Entry,       ///< text[row, column]
    Call,        ///< text(operands...)
    Comparison,  ///< (left text right), worth 1 or 0
  };

  Expression() : Expression(0) {}
  Expression(const Rational& number);
  template <std::signed_integral Integer>
  Expression(Integer number) : Expression(Rational(static_cast<long>(number))) {}
  /// A double is rarely the number that was meant. Write "0.1" or fraction(1, 10).
  Expression(double) = delete;
  /// Parses the text. Throws InputError.
  Expression(const std::string& text);
  Expression(const char* text) : Expression(std::string(text)) {}
  /// One node. `column` is where it stands in its source text, from 1, or 0 when it has none.
  Expression(Kind kind, std::string text, std::vector<Expression> operands, int column = 0);

  Kind kind() const;
  const Rational& number() const;
  const std::string& text() const;
  const std::vector<Expression>& operands() const;
  int column() const;

  /// Takes constant time, so that a long sum can be built term by term.
  Expression& operator+=(Expression term);

 private:
  friend struct PayoffRow;  // of a matrix game, whose operands are made when they are first asked for
  struct Node;
  std::shared_ptr<Node> node_;
};

enum class Sense { AtMost, Equal, AtLeast };

struct Constraint {
  Constraint(Expression left_side, Sense relation, Expression right_side);
  /// Parses two expressions around `<=`, `>=` or `==`. Throws InputError.
  Constraint(const std::string& text);
  Constraint(const char* text) : Constraint(std::string(text)) {}

  Expression left;
  Sense sense;
  Expression right;
};

/// The variable or datum of that name.
Expression named(std::string name);
/// matrix[row, column], counted from 1.
Expression entry(std::string matrix, int row, int column);
/// One of sign, abs, min, max, norm, dot, trace, sum, eye and ones.
Expression call(std::string function, std::vector<Expression> arguments);
/// 1 where the comparison holds, else 0. The relation is one of <, <=, ==, !=, >= and >.
Expression compare(Expression left, std::string relation, Expression right);
Expression power(Expression base, int exponent);

Expression operator+(Expression left, Expression right);
Expression operator-(Expression left, Expression right);
Expression operator-(Expression operand);
Expression operator*(Expression left, Expression right);
Expression operator/(Expression left, Expression right);
Constraint operator<=(Expression left, Expression right);
Constraint operator>=(Expression left, Expression right);
Constraint operator==(Expression left, Expression right);

/// Text that parses back to the same value.
std::string to_string(const Expression& expression);
std::string to_string(const Constraint& constraint);

}  // namespace motzkin
