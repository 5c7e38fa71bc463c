#pragma once

#include <functional>
#include <memory>
#include <string>
#include <unordered_map>
#include <vector>

#include "base/support/control.hpp"
#include "model/lowering/saddle.hpp"

namespace motzkin {

/// A scalar (no rows, one entry) or a matrix, row by row.
struct Value {
  int rows = 0;
  int columns = 0;
  std::vector<Polynomial> entries;

  bool is_scalar() const { return rows == 0; }
  const Polynomial& at(int row, int column) const { return entries[static_cast<std::size_t>(row) * columns + column]; }
};

/// "field[index]"
std::string item_place(const std::string& field, std::size_t index);

/// These throw an InputError that names the column of the node, and quotes it.
[[noreturn]] void fail_at(const Expression& at, const std::string& cause);
void require_degree(double degree, const Expression& at);
void require_terms(double terms, const Expression& at);

/// Whether the node is a comparison, sign, abs, min, max or norm.
bool is_piecewise(const Expression& node);

/// Whether the node is the reciprocal of e + (e == 0), which is never 0.
bool has_guarded_divisor(const Expression& reciprocal);

/// Turns expressions into polynomials. Each `place` is the field that an InputError will name. Throws Stopped at a
/// limit.
class Evaluator {
 public:
  Evaluator(SymbolTable& symbols, const Data& data, Control control = Control());

  /// Gives the value of a piecewise node, or of a reciprocal, from those of its operands.
  using Nonsmooth = std::function<Polynomial(const Expression& node, std::vector<Polynomial> operands)>;

  /// From now on no tables are made.
  void hand_over(Nonsmooth nonsmooth) { nonsmooth_ = std::move(nonsmooth); }

  void define(const std::string& name, Value value, const std::string& place);

  /// To use the name is an error with this cause, until it is defined.
  void withhold(const std::string& name, std::string cause) { withheld_[name] = std::move(cause); }

  Value evaluate(const Expression& expression, const std::string& place);
  Polynomial scalar(const Expression& expression, const std::string& place);
  Condition condition(const Constraint& constraint, const std::string& place);

  /// That of the latest expression.
  const std::string& place() const { return place_; }
  /// Whether a table has a divisor that remains to be shown not to be 0.
  bool has_open_divisor() const { return has_open_divisor_; }

 private:
  using Shared = std::shared_ptr<Value>;

  /// Looks at the clock once in so many terms.
  void pace(std::size_t terms);
  Polynomial square_of_linear(const Polynomial& linear, const Expression& at);
  Polynomial bounded_product(const Polynomial& left, const Polynomial& right, const Expression& at);

  Shared visit(const Expression& node);
  Shared look_up(const Expression& node) const;
  Polynomial visit_scalar(const Expression& node);
  Rational visit_constant(const Expression& node, const Expression& at, const std::string& what);
  long visit_whole(const Expression& node, const Expression& at, const std::string& what);
  /// Multiplies by a node that is a plain term, as most of a long sum are. False for any other node.
  bool gather_term(const Expression& node, Rational& coefficient, Monomial& monomial) const;
  Value visit_sum(const Expression& node);
  Value visit_product(const Expression& node);
  Polynomial visit_power(const Expression& node);
  Polynomial visit_entry(const Expression& node);
  Value visit_matrix_function(const Expression& node);
  Polynomial visit_nonsmooth(const Expression& node);
  Polynomial visit_table(const Expression& node);

  bool has_variables(const Expression& node) const;
  /// Appends the steps for a node to the formula of `table`, and returns a bound on their degree.
  int compile(const Expression& node, const Expression& table, Formula& formula, std::vector<Symbol>& arguments);
  int compile_piecewise(const Expression& node, const Expression& table, Formula& formula,
                        std::vector<Symbol>& arguments);

  SymbolTable& symbols_;
  const Data& data_;
  Control control_;
  Nonsmooth nonsmooth_;
  std::unordered_map<std::string, std::string> withheld_;
  std::string place_;
  bool has_open_divisor_ = false;
  std::size_t unchecked_terms_ = 0;
  double multiplied_terms_ = 0;
  std::unordered_map<std::string, Shared> names_;
};

}  // namespace motzkin
