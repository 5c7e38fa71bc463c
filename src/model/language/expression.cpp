#include "motzkin/expression.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "base/support/limits.hpp"
#include "model/language/parser.hpp"
#include "model/language/payoff_row.hpp"
#include "motzkin/error.hpp"

namespace motzkin {

struct Expression::Node {
  Kind kind = Kind::Number;
  std::optional<Rational> number;  // even a zero takes a block of the heap
  std::string text;
  std::vector<Expression> operands;
  int column = 0;
  int depth = 0;
  std::shared_ptr<PayoffRow> row;  // the operands are then empty until they are asked for

  /// Every walk over an expression is recursive, so its depth is bounded here, once.
  void cover(const Expression& operand) {
    constexpr int nodes_per_bracket = 6;
    depth = std::max(depth, operand.node_->depth + 1);
    if (depth > nodes_per_bracket * limits::nesting) throw InputError("", "the expression is nested past the limit");
  }
};

namespace {

using Kind = Expression::Kind;

bool has_operand_count(Kind kind, std::size_t operands) {
  switch (kind) {
    case Kind::Number:
    case Kind::Name:
      return operands == 0;
    case Kind::Negative:
    case Kind::Reciprocal:
      return operands == 1;
    case Kind::Power:
    case Kind::Entry:
    case Kind::Comparison:
      return operands == 2;
    default:
      return operands > 0;
  }
}

enum class Binding { Sum, Product, Power, Atom };

/// Results name a row by its text, so that text must stay as it is when a model is saved and read again. The parser
/// may hang a leading minus on the first factor or on the whole product, so it is kept apart and written one way.
struct Written {
  std::string text;
  Binding binding = Binding::Atom;  ///< of the text, without the minus
  bool minus = false;

  std::string whole() && { return minus ? "-" + std::move(*this).magnitude() : std::move(text); }
  std::string magnitude() && { return binding == Binding::Sum ? "(" + text + ")" : std::move(text); }
};

Written write(const Expression& expression);

std::string bracketed_below(Binding least, const Expression& expression) {
  Written written = write(expression);
  const bool loose = written.minus || written.binding < least;
  return loose ? "(" + std::move(written).whole() + ")" : std::move(written.text);
}

Written write_sum(const std::vector<Expression>& terms) {
  if (terms.size() == 1) return write(terms[0]);
  std::string text;
  for (const Expression& term : terms) {
    const std::string part = to_string(term);
    if (!text.empty()) text += part.starts_with('-') ? " - " : " + ";
    text += !text.empty() && part.starts_with('-') ? part.substr(1) : part;
  }
  return {std::move(text), Binding::Sum};
}

Written write_product(const std::vector<Expression>& factors) {
  Written first = write(factors[0]);
  if (factors.size() == 1) return first;
  const bool minus = first.minus;
  std::string text = std::move(first).magnitude();
  for (auto factor = factors.begin() + 1; factor != factors.end(); ++factor) {
    text += factor->kind() == Kind::Reciprocal ? "/" + bracketed_below(Binding::Power, factor->operands()[0])
                                               : "*" + bracketed_below(Binding::Product, *factor);
  }
  return {std::move(text), Binding::Product, minus};
}

std::string write_list(const std::vector<Expression>& items, const char* separator) {
  std::string text;
  for (const Expression& item : items) text += (text.empty() ? "" : separator) + to_string(item);
  return text;
}

Written write(const Expression& expression) {
  if (const PayoffRow* row = PayoffRow::behind(expression)) return write_product(row->factors());
  const std::vector<Expression>& operands = expression.operands();
  switch (expression.kind()) {
    case Kind::Number: {
      const Rational& number = expression.number();
      const bool minus = number < 0;
      return {to_string(number).substr(minus ? 1 : 0), number.get_den() == 1 ? Binding::Atom : Binding::Product, minus};
    }
    case Kind::Name:
      return {expression.text()};
    case Kind::Sum:
      return write_sum(operands);
    case Kind::Product:
      return write_product(operands);
    case Kind::Negative: {
      Written operand = write(operands[0]);
      operand.minus = !operand.minus;
      return operand;
    }
    case Kind::Reciprocal:
      return {"1/" + bracketed_below(Binding::Power, operands[0]), Binding::Product};
    case Kind::Power:
      return {bracketed_below(Binding::Atom, operands[0]) + "^" + bracketed_below(Binding::Atom, operands[1]),
              Binding::Power};
    case Kind::Entry:
      return {fmt::format("{}[{}]", expression.text(), write_list(operands, ","))};
    case Kind::Call:
      return {fmt::format("{}({})", expression.text(), write_list(operands, ", "))};
    case Kind::Comparison:
      break;
  }
  return {fmt::format("({} {} {})", to_string(operands[0]), expression.text(), to_string(operands[1]))};
}

}  // namespace

Expression::Expression(const Rational& number) : node_(std::make_shared<Node>()) {
  node_->number = number;
  if (number.get_den() != 1) node_->number->canonicalize();
}

Expression::Expression(const std::string& text) : Expression(parse_expression(text)) {}

Expression::Expression(Kind kind, std::string text, std::vector<Expression> operands, int column)
    : node_(std::make_shared<Node>()) {
  if (!has_operand_count(kind, operands.size())) throw InputError("", "an expression has the wrong number of operands");
  for (const Expression& operand : operands) node_->cover(operand);
  node_->kind = kind;
  node_->text = std::move(text);
  node_->operands = std::move(operands);
  node_->column = column;
}

Kind Expression::kind() const { return node_->kind; }
const Rational& Expression::number() const {
  static const Rational zero;
  return node_->number ? *node_->number : zero;
}

const std::string& Expression::text() const { return node_->text; }
int Expression::column() const { return node_->column; }

const std::vector<Expression>& Expression::operands() const {
  if (node_->row) std::call_once(node_->row->spelt_out, [&] { node_->operands = node_->row->factors(); });
  return node_->operands;
}

Expression& Expression::operator+=(Expression term) {
  if (kind() == Kind::Number && number() == 0) return *this = std::move(term);
  if (kind() != Kind::Sum) return *this = Expression(Kind::Sum, "", {*this, std::move(term)});
  if (node_.use_count() > 1) node_ = std::make_shared<Node>(*node_);
  node_->cover(term);
  node_->operands.push_back(std::move(term));
  return *this;
}

std::vector<Expression> PayoffRow::terms(const std::shared_ptr<const PayoffMatrix>& matrix) {
  std::vector<Expression> terms(matrix->rows.size());
  for (int i = 0; i < matrix->entries.rows(); ++i) {
    constexpr int depth_of_factors = 3;
    Expression::Node& node = *terms[i].node_;
    node = {.kind = Kind::Product, .depth = depth_of_factors, .row = std::make_shared<PayoffRow>()};
    node.row->matrix = matrix;
    node.row->index = i;
  }
  return terms;
}

const PayoffRow* PayoffRow::behind(const Expression& expression) { return expression.node_->row.get(); }

std::vector<Expression> PayoffRow::factors() const {
  Expression sum;
  for (int j = 0; j < matrix->entries.columns(); ++j) {
    const Rational entry = matrix->entries(index, j);
    if (entry != 0) sum += entry == 1 ? matrix->columns[j] : Expression(entry) * matrix->columns[j];
  }
  return {matrix->rows[index], std::move(sum)};
}

Constraint::Constraint(Expression left_side, Sense relation, Expression right_side)
    : left(std::move(left_side)), sense(relation), right(std::move(right_side)) {}

Constraint::Constraint(const std::string& text) : Constraint(parse_constraint(text)) {}

Expression named(std::string name) { return {Kind::Name, std::move(name), {}}; }

Expression entry(std::string matrix, int row, int column) { return {Kind::Entry, std::move(matrix), {row, column}}; }

Expression call(std::string function, std::vector<Expression> arguments) {
  return {Kind::Call, std::move(function), std::move(arguments)};
}

Expression compare(Expression left, std::string relation, Expression right) {
  return {Kind::Comparison, std::move(relation), {std::move(left), std::move(right)}};
}

Expression power(Expression base, int exponent) { return {Kind::Power, "", {std::move(base), exponent}}; }

Expression operator+(Expression left, Expression right) {
  left += std::move(right);
  return left;
}

Expression operator-(Expression left, Expression right) { return std::move(left) + -std::move(right); }

Expression operator-(Expression operand) { return {Kind::Negative, "", {std::move(operand)}}; }

Expression operator*(Expression left, Expression right) {
  return {Kind::Product, "", {std::move(left), std::move(right)}};
}

Expression operator/(Expression left, Expression right) {
  return std::move(left) * Expression(Kind::Reciprocal, "", {std::move(right)});
}

Constraint operator<=(Expression left, Expression right) { return {std::move(left), Sense::AtMost, std::move(right)}; }
Constraint operator>=(Expression left, Expression right) { return {std::move(left), Sense::AtLeast, std::move(right)}; }
Constraint operator==(Expression left, Expression right) { return {std::move(left), Sense::Equal, std::move(right)}; }

std::string to_string(const Expression& expression) { return write(expression).whole(); }

std::string to_string(const Constraint& constraint) {
  const char* inequality = constraint.sense == Sense::AtMost ? " <= " : " >= ";
  return to_string(constraint.left) + (constraint.sense == Sense::Equal ? " == " : inequality) +
         to_string(constraint.right);
}

}  // namespace motzkin
