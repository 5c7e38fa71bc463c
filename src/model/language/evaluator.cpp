#include "model/language/evaluator.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "base/support/file_limits.hpp"
#include "base/support/limits.hpp"
#include "base/support/spelling.hpp"
#include "model/language/parser.hpp"
#include "motzkin/error.hpp"

namespace motzkin {
namespace {

using Kind = Expression::Kind;
using Operation = Formula::Operation;

void require_arguments(const Expression& call, int wanted) {
  if (count(call.operands()) == wanted) return;
  fail_at(call, fmt::format("{} takes {} argument{}", call.text(), wanted, wanted == 1 ? "" : "s"));
}

/// Of a piecewise node.
void require_operands(const Expression& node) {
  const std::string& name = node.text();
  const std::array relations = {"<", "<=", "==", "!=", ">=", ">"};
  if (node.kind() == Kind::Comparison && std::ranges::find(relations, name) == relations.end())
    fail_at(node, "unknown comparison " + quote(name));
  if (name == "sign" || name == "abs") require_arguments(node, 1);
  if ((name == "min" || name == "max") && node.operands().size() < 2)
    fail_at(node, name + " takes two or more arguments");
}

Expression reciprocal_of_base(const Expression& power) {
  return {Kind::Reciprocal, "", {power.operands()[0]}, power.column()};
}

Value scalar_value(Polynomial polynomial) {
  Value value;
  value.entries.push_back(std::move(polynomial));
  return value;
}

/// Only the value of a name is shared, and any other need not be copied.
Value owned(std::shared_ptr<Value>&& value) { return value.use_count() == 1 ? std::move(*value) : *value; }

std::string shape_of(const Value& value) {
  return value.is_scalar() ? "a scalar" : fmt::format("a {} x {} matrix", value.rows, value.columns);
}

Value matrix_value(const RationalMatrix& matrix, const std::string& place) {
  if (matrix.empty() || matrix[0].empty()) throw InputError(place, "the matrix is empty");
  Value value{count(matrix), count(matrix[0]), {}};
  for (int row = 0; row < value.rows; ++row) {
    if (count(matrix[row]) != value.columns) {
      throw InputError(
          place, fmt::format("row {} has {} entries, but row 1 has {}", row + 1, matrix[row].size(), value.columns));
    }
    for (const Rational& entry : matrix[row]) value.entries.emplace_back(entry);
  }
  return value;
}

}  // namespace

void fail_at(const Expression& at, const std::string& cause) {
  const bool is_quoted = at.kind() == Kind::Name || at.kind() == Kind::Number;
  throw InputError(at.column() > 0 ? fmt::format("column {}", at.column()) : "",
                   is_quoted || cause.find(';') != std::string::npos ? cause : cause + ", in " + quote(to_string(at)));
}

void require_degree(double degree, const Expression& at) {
  if (degree > limits::degree) fail_at(at, fmt::format("the degree is past the limit of {}", limits::degree));
}

void require_terms(double terms, const Expression& at) {
  if (terms > limits::terms) fail_at(at, fmt::format("the product expands past the limit of {} terms", limits::terms));
}

bool is_piecewise(const Expression& node) {
  const std::string& name = node.text();
  return node.kind() == Kind::Comparison ||
         (node.kind() == Kind::Call &&
          (name == "sign" || name == "abs" || name == "min" || name == "max" || name == "norm"));
}

bool has_guarded_divisor(const Expression& reciprocal) {
  const Expression& divisor = reciprocal.operands()[0];
  if (divisor.kind() != Kind::Sum || divisor.operands().size() < 2) return false;
  const Expression& guard = divisor.operands().back();
  if (guard.kind() != Kind::Comparison || guard.text() != "==" || to_string(guard.operands()[1]) != "0") return false;
  const Expression rest(Kind::Sum, "", {divisor.operands().begin(), divisor.operands().end() - 1});
  return to_string(rest) == to_string(guard.operands()[0]);
}

std::string item_place(const std::string& field, std::size_t index) { return fmt::format("{}[{}]", field, index); }

Evaluator::Evaluator(SymbolTable& symbols, const Data& data, Control control)
    : symbols_(symbols), data_(data), control_(std::move(control)) {
  for (const auto& [name, datum] : data) {
    const std::string place = "data." + printable(name);
    const auto* number = std::get_if<Rational>(&datum);
    define(name,
           number != nullptr ? scalar_value(Polynomial(*number)) : matrix_value(std::get<RationalMatrix>(datum), place),
           place);
  }
}

void Evaluator::define(const std::string& name, Value value, const std::string& place) {
  if (!is_name(name))
    throw InputError(place, quote(name) + " is no name: use letters, digits and _, and begin with a letter");
  if (!names_.try_emplace(name, std::make_shared<Value>(std::move(value))).second) {
    throw InputError(place, "the name " + quote(name) + " is declared twice");
  }
}

Value Evaluator::evaluate(const Expression& expression, const std::string& place) {
  place_ = place;
  try {
    return owned(visit(expression));
  } catch (const InputError& error) {
    throw error.within(place);
  }
}

Polynomial Evaluator::scalar(const Expression& expression, const std::string& place) {
  Value value = evaluate(expression, place);
  if (!value.is_scalar()) throw InputError(place, "expected a scalar, but this is " + shape_of(value));
  return std::move(value.entries[0]);
}

Condition Evaluator::condition(const Constraint& constraint, const std::string& place) {
  const Polynomial left = scalar(constraint.left, place);
  const Polynomial excess = left - scalar(constraint.right, place);
  return {constraint.sense == Sense::AtMost ? -excess : excess, constraint.sense == Sense::Equal,
          to_string(constraint)};
}

void Evaluator::pace(std::size_t terms) {
  constexpr std::size_t terms_between_checks = 4096;
  if ((unchecked_terms_ += terms) < terms_between_checks) return;
  unchecked_terms_ = 0;
  control_.check();
}

Polynomial Evaluator::bounded_product(const Polynomial& left, const Polynomial& right, const Expression& at) {
  require_degree(left.degree() + right.degree(), at);
  const auto terms = static_cast<double>(left.terms().size() * right.terms().size());
  require_terms(terms, at);
  // The count beforehand takes a kink for one symbol, but on its ranges it may be one long piece.
  if (nonsmooth_ && (multiplied_terms_ += terms) > limits::expansion)
    fail_at(at, fmt::format("the model expands past the limit of {:.0f} terms in all", limits::expansion));
  Polynomial product;
  for (const auto& [first, a] : left.terms()) {
    pace(right.terms().size());
    for (const auto& [second, b] : right.terms()) product.add(first * second, a * b);
  }
  return product;
}

/// Each product comes once, and in the order of the monomials.
Polynomial Evaluator::square_of_linear(const Polynomial& linear, const Expression& at) {
  const Polynomial::Terms& terms = linear.terms();
  require_terms(static_cast<double>(terms.size() * terms.size()), at);
  Polynomial square;
  for (auto first = terms.begin(); first != terms.end(); ++first) {
    pace(terms.size());
    square.add(first->first * first->first, first->second * first->second);
    const Rational twice = 2 * first->second;
    for (auto second = std::next(first); second != terms.end(); ++second)
      square.add(first->first * second->first, twice * second->second);
  }
  return square;
}

Evaluator::Shared Evaluator::visit(const Expression& node) {
  pace(1);
  const auto share = [](Value value) { return std::make_shared<Value>(std::move(value)); };
  if (nonsmooth_ && (is_piecewise(node) || node.kind() == Kind::Reciprocal))
    return share(scalar_value(visit_nonsmooth(node)));
  if (is_piecewise(node)) return share(scalar_value(visit_table(node)));
  switch (node.kind()) {
    case Kind::Number:
      return share(scalar_value(Polynomial(node.number())));
    case Kind::Name:
      return look_up(node);
    case Kind::Sum:
      return share(visit_sum(node));
    case Kind::Product:
      return share(visit_product(node));
    case Kind::Negative: {
      Value value = owned(visit(node.operands()[0]));
      for (Polynomial& entry : value.entries) entry = -entry;
      return share(std::move(value));
    }
    case Kind::Reciprocal: {
      if (has_variables(node)) return share(scalar_value(visit_table(node)));
      const Rational divisor = visit_constant(node.operands()[0], node, "a divisor");
      if (divisor == 0) fail_at(node, "division by zero");
      return share(scalar_value(Polynomial(1 / divisor)));
    }
    case Kind::Power:
      return share(scalar_value(visit_power(node)));
    case Kind::Entry:
      return share(scalar_value(visit_entry(node)));
    default:
      return share(visit_matrix_function(node));
  }
}

Evaluator::Shared Evaluator::look_up(const Expression& node) const {
  if (const auto found = names_.find(node.text()); found != names_.end()) return found->second;
  if (withheld_.contains(node.text())) fail_at(node, withheld_.at(node.text()));
  std::vector<std::string> known;
  known.reserve(names_.size());
  for (const auto& item : names_) known.push_back(item.first);
  std::sort(known.begin(), known.end());
  fail_at(node, "unknown name " + quote(node.text()) + suggestion(node.text(), known));
}

Polynomial Evaluator::visit_scalar(const Expression& node) {
  const Shared value = visit(node);
  if (!value->is_scalar()) fail_at(node, "expected a scalar, but this is " + shape_of(*value));
  return value->entries[0];
}

Rational Evaluator::visit_constant(const Expression& node, const Expression& at, const std::string& what) {
  const Polynomial value = visit_scalar(node);
  if (value.degree() > 0) fail_at(at, what + " must be a constant");
  return value.constant();
}

long Evaluator::visit_whole(const Expression& node, const Expression& at, const std::string& what) {
  const Rational value = visit_constant(node, at, what);
  if (!is_integer(value)) fail_at(at, what + " must be a whole number, not " + to_string(value));
  if (abs(value) > limits::integer_magnitude) fail_at(at, what + " is too large");
  return value.get_num().get_si();
}

bool Evaluator::gather_term(const Expression& node, Rational& coefficient, Monomial& monomial) const {
  if (node.kind() == Kind::Number) {
    coefficient *= node.number();
    return true;
  }
  if (node.kind() == Kind::Name) {
    const auto found = names_.find(node.text());
    if (found == names_.end() || !found->second->is_scalar()) return false;
    const Polynomial::Terms& terms = found->second->entries[0].terms();
    if (terms.size() != 1) return false;
    monomial = monomial * terms.begin()->first;
    if (terms.begin()->second != 1) coefficient *= terms.begin()->second;
    return monomial.degree() <= limits::degree;
  }
  if (node.kind() != Kind::Negative && node.kind() != Kind::Product) return false;
  if (node.kind() == Kind::Negative) coefficient = -coefficient;
  return std::all_of(node.operands().begin(), node.operands().end(),
                     [&](const Expression& factor) { return gather_term(factor, coefficient, monomial); });
}

Value Evaluator::visit_sum(const Expression& node) {
  Value sum = owned(visit(node.operands()[0]));
  Rational coefficient;
  for (int i = 1; i < count(node.operands()); ++i) {
    Monomial monomial;
    if (sum.is_scalar() && gather_term(node.operands()[i], coefficient = 1, monomial)) {
      pace(1);
      sum.entries[0].add(monomial, coefficient);
      continue;
    }
    const Shared term = visit(node.operands()[i]);
    if (term->rows != sum.rows || term->columns != sum.columns) {
      fail_at(node, "cannot add " + shape_of(sum) + " and " + shape_of(*term));
    }
    for (int k = 0; k < count(sum.entries); ++k) {
      pace(term->entries[k].terms().size());
      sum.entries[k] += term->entries[k];
    }
  }
  return sum;
}

Value Evaluator::visit_product(const Expression& node) {
  Value product = owned(visit(node.operands()[0]));
  for (int i = 1; i < count(node.operands()); ++i) {
    Value factor = owned(visit(node.operands()[i]));
    if (!factor.is_scalar()) std::swap(product, factor);
    if (!factor.is_scalar()) fail_at(node, "cannot multiply two matrices; dot(A, B) is their inner product");
    for (Polynomial& entry : product.entries) entry = bounded_product(entry, factor.entries[0], node);
  }
  return product;
}

Polynomial Evaluator::visit_power(const Expression& node) {
  Polynomial base = visit_scalar(node.operands()[0]);
  long exponent = visit_whole(node.operands()[1], node, "a power");
  if (base.degree() == 0) {
    const Rational number = base.constant();
    if (exponent < 0 && number == 0) fail_at(node, "division by zero");
    const std::size_t digits = mpz_sizeinbase(number.get_num_mpz_t(), 10) + mpz_sizeinbase(number.get_den_mpz_t(), 10);
    if (static_cast<std::size_t>(std::labs(exponent)) > limits::digits / digits) {
      fail_at(node, fmt::format("the power is past the limit of {} digits", limits::digits));
    }
    return Polynomial(raised(exponent < 0 ? Rational(1 / number) : number, std::labs(exponent)));
  }
  if (exponent < 0) base = visit_scalar(reciprocal_of_base(node));
  exponent = std::labs(exponent);
  require_degree(static_cast<double>(exponent) * std::max(base.degree(), 1), node);
  if (exponent == 2 && base.degree() == 1) return square_of_linear(base, node);
  Polynomial result(1);
  for (long i = 0; i < exponent; ++i) result = bounded_product(result, base, node);
  return result;
}

Polynomial Evaluator::visit_entry(const Expression& node) {
  const Shared matrix = look_up(node);
  if (matrix->is_scalar()) fail_at(node, quote(node.text()) + " is not a matrix");
  const long row = visit_whole(node.operands()[0], node, "an index");
  const long column = visit_whole(node.operands()[1], node, "an index");
  if (row < 1 || row > matrix->rows || column < 1 || column > matrix->columns) {
    fail_at(node, fmt::format("the index [{},{}] is out of range: {} is {}, counted from 1", row, column,
                              quote(node.text()), shape_of(*matrix)));
  }
  return matrix->at(static_cast<int>(row) - 1, static_cast<int>(column) - 1);
}

Value Evaluator::visit_matrix_function(const Expression& node) {
  const std::string& name = node.text();
  const std::vector<std::string> functions = {"dot",  "trace", "sum", "eye", "ones",
                                              "sign", "abs",   "min", "max", "norm"};
  if (std::find(functions.begin(), functions.end(), name) == functions.end()) {
    fail_at(node, "unknown function " + quote(name) + suggestion(name, functions));
  }
  require_arguments(node, name == "dot" ? 2 : 1);
  if (name == "eye" || name == "ones") {
    const long order = visit_whole(node.operands()[0], node, "a matrix size");
    if (order < 1 || order > limits::matrix_order) {
      fail_at(node, fmt::format("a matrix size must be from 1 to the limit of {}", limits::matrix_order));
    }
    Value matrix{static_cast<int>(order), static_cast<int>(order), {}};
    for (long k = 0; k < order * order; ++k)
      matrix.entries.emplace_back(name == "ones" || k % (order + 1) == 0 ? 1 : 0);
    return matrix;
  }

  const Shared first = visit(node.operands()[0]);
  if (first->is_scalar()) fail_at(node, name + " takes a matrix, but this is a scalar");
  Polynomial total;
  if (name == "sum") {
    for (const Polynomial& entry : first->entries) total += entry;
  } else if (name == "trace") {
    if (first->rows != first->columns) fail_at(node, "trace takes a square matrix, but this is " + shape_of(*first));
    for (int i = 0; i < first->rows; ++i) total += first->at(i, i);
  } else {
    const Shared second = visit(node.operands()[1]);
    if (first->rows != second->rows || first->columns != second->columns) {
      fail_at(node, "dot takes matrices of one size, but these are " + shape_of(*first) + " and " + shape_of(*second));
    }
    for (int k = 0; k < count(first->entries); ++k)
      total += bounded_product(first->entries[k], second->entries[k], node);
  }
  return scalar_value(std::move(total));
}

Polynomial Evaluator::visit_nonsmooth(const Expression& node) {
  require_operands(node);
  std::vector<Polynomial> operands;
  for (const Expression& operand : node.operands()) operands.push_back(visit_scalar(operand));
  return nonsmooth_(node, std::move(operands));
}

Polynomial Evaluator::visit_table(const Expression& node) {
  Formula formula;
  std::vector<Symbol> arguments;
  compile(node, node, formula, arguments);
  if (arguments.empty()) return Polynomial(formula.evaluate({}));
  return Polynomial::symbol(symbols_.add_table(formula, std::move(arguments)));
}

bool Evaluator::has_variables(const Expression& node) const {
  if ((node.kind() == Kind::Name || node.kind() == Kind::Entry) && !data_.contains(node.text())) return true;
  return std::any_of(node.operands().begin(), node.operands().end(),
                     [&](const Expression& operand) { return has_variables(operand); });
}

int Evaluator::compile(const Expression& node, const Expression& table, Formula& formula,
                       std::vector<Symbol>& arguments) {
  if (&node != &table && !has_variables(node)) {
    formula.append_constant(visit_scalar(node).constant());
    return 0;
  }
  if (is_piecewise(node)) return compile_piecewise(node, table, formula, arguments);
  const std::vector<Expression>& operands = node.operands();
  int degree = 0;
  if (node.kind() == Kind::Negative) {
    degree = compile(operands[0], table, formula, arguments);
    formula.append(Operation::Negate);
  } else if (node.kind() == Kind::Reciprocal) {
    has_open_divisor_ = has_open_divisor_ || !has_guarded_divisor(node);
    degree = compile(operands[0], table, formula, arguments);
    formula.append(Operation::Invert);
  } else if (node.kind() == Kind::Power) {
    const long stated = visit_whole(operands[1], node, "a power");
    const long exponent = std::labs(stated);
    const Expression base = stated < 0 ? reciprocal_of_base(node) : operands[0];
    degree = std::max(compile(base, table, formula, arguments), 1);  // powers of 9*sign(x) grow too
    require_degree(static_cast<double>(exponent) * degree, node);
    degree *= static_cast<int>(exponent);
    formula.append(Operation::Power, static_cast<int>(exponent));
  } else if (node.kind() == Kind::Sum || node.kind() == Kind::Product) {
    for (int i = 0; i < count(operands); ++i) {
      const int part = compile(operands[i], table, formula, arguments);
      degree = node.kind() == Kind::Sum ? std::max(degree, part) : degree + part;
      require_degree(degree, node);
      if (i > 0) formula.append(node.kind() == Kind::Sum ? Operation::Add : Operation::Multiply);
    }
  } else {
    const std::vector<Symbol> variables = symbols_.variables_in(visit_scalar(node));
    if (node.kind() != Kind::Name || !symbols_[variables[0]].integer) {
      const std::string what = table.kind() == Kind::Call         ? table.text()
                               : table.kind() == Kind::Reciprocal ? "a divisor"
                                                                  : "a comparison";
      fail_at(node, fmt::format("{} takes binary and integer variables only, and {} is neither", what,
                                quote(to_string(node))));
    }
    const auto position = std::find(arguments.begin(), arguments.end(), variables[0]) - arguments.begin();
    if (position == count(arguments)) arguments.push_back(variables[0]);
    formula.append(Operation::Argument, static_cast<int>(position));
    degree = 1;
  }
  return degree;
}

int Evaluator::compile_piecewise(const Expression& node, const Expression& table, Formula& formula,
                                 std::vector<Symbol>& arguments) {
  const std::string& name = node.text();
  const std::vector<Expression>& operands = node.operands();
  require_operands(node);
  if (name == "norm") fail_at(node, "norm belongs to the kind game");
  if (node.kind() == Kind::Comparison) {
    const bool ordering = name == "<" || name == "<=" || name == ">=" || name == ">";
    // a > b is b < a, a <= b is not b < a, and a >= b is not a < b.
    const int first = name == ">" || name == "<=" ? 1 : 0;
    compile(operands[first], table, formula, arguments);
    compile(operands[1 - first], table, formula, arguments);
    formula.append(ordering ? Operation::Less : Operation::Equal);
    if (name == "<=" || name == ">=" || name == "!=") {
      formula.append_constant(0);
      formula.append(Operation::Equal);
    }
    return 0;
  }
  const bool unary = name == "sign" || name == "abs";
  int degree = 0;
  for (int i = 0; i < count(operands); ++i) {
    degree = std::max(degree, compile(operands[i], table, formula, arguments));
    if (i > 0) formula.append(name == "min" ? Operation::Min : Operation::Max);
  }
  if (unary) formula.append(name == "sign" ? Operation::Sign : Operation::Abs);
  return name == "sign" ? 0 : degree;
}

}  // namespace motzkin
