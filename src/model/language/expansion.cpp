#include "model/language/expansion.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>
#include <unordered_set>

#include "base/support/file_limits.hpp"
#include "base/support/limits.hpp"
#include "model/language/evaluator.hpp"
#include "model/lowering/lower.hpp"
#include "motzkin/error.hpp"

namespace motzkin {
namespace {

/// Upper bounds on what an expression expands to.
struct Extent {
  double entries = 1;
  double terms = 1;   ///< of all entries
  double widest = 1;  ///< the terms of one entry
  double degree = 0;
  double digits = 0;
  double value = NAN;  ///< of a plain constant, since it may be a power or a size
};

double digits_of(const Rational& number) {
  const std::size_t bits =
      std::max(mpz_sizeinbase(number.get_num_mpz_t(), 2), mpz_sizeinbase(number.get_den_mpz_t(), 2));
  return static_cast<double>(bits - 1) * std::log10(2.0);
}

Extent extent_of(const Rational& number) {
  const double digits = digits_of(number);
  return {.digits = digits, .value = digits < std::numeric_limits<double>::max_exponent10 - 1 ? number.get_d() : NAN};
}

Extent extent_of(const RationalMatrix& matrix) {
  Extent extent{.entries = 0, .terms = 0};
  for (const std::vector<Rational>& row : matrix) {
    for (const Rational& entry : row) {
      ++extent.entries;
      extent.terms += entry != 0 ? 1 : 0;
      extent.digits = std::max(extent.digits, digits_of(entry));
    }
  }
  return extent;
}

/// The number of monomials of that degree at most.
double monomials_in(double symbols, double degree) {
  double number = 1;
  for (int k = 1; k <= degree; ++k) number *= (symbols + k) / k;
  return std::round(number);
}

class ExpansionMeter {
 public:
  explicit ExpansionMeter(const Data& data) {
    for (const auto& [name, datum] : data) known_[name] = std::visit([](const auto& x) { return extent_of(x); }, datum);
  }

  void declare_matrix(const std::string& name, int order, const std::string& place) {
    if (order < 1 || order > limits::matrix_order) return;
    const double entries = static_cast<double>(order) * order;
    known_[name] = {.entries = entries, .terms = entries, .degree = 1};
    at_place(place, [&] { spend(Expression(), cost_of_a_symbol * entries); });
  }

  void measure(const std::vector<Expression>& terms, const std::string& field) {
    for (std::size_t i = 0; i < terms.size(); ++i)
      at_place(term_place(field, i, terms.size()), [&] { visit(terms[i]); });
  }

  void measure(const std::vector<Constraint>& constraints, const std::string& field) {
    for (std::size_t i = 0; i < constraints.size(); ++i) {
      at_place(item_place(field, i), [&] {
        visit(constraints[i].left);
        visit(constraints[i].right);
      });
    }
  }

 private:
  using Kind = Expression::Kind;
  static constexpr double cost_of_a_symbol = 4;

  template <class Work>
  static void at_place(const std::string& place, Work work) {
    try {
      work();
    } catch (const InputError& error) {
      throw error.within(place);
    }
  }

  void spend(const Expression& at, double terms) {
    if ((spent_ += terms) <= limits::expansion) return;
    fail_at(at, fmt::format("the model expands past the limit of {:.0f} terms in all", limits::expansion));
  }

  Extent visit(const Expression& node) {
    if (node.kind() == Kind::Number) return extent_of(node.number());
    if (node.kind() == Kind::Name) return look_up(node);
    const Extent extent = visit_operation(node);
    constexpr double digits_per_term = 200;  // these take as much room as a term with a short number
    spend(node, std::max(extent.entries, extent.terms * (1 + extent.digits / digits_per_term)));
    return extent;
  }

  Extent look_up(const Expression& node) const {
    const auto found = known_.find(node.text());
    return found == known_.end() ? Extent{.degree = 1} : found->second;
  }

  Extent visit_operation(const Expression& node) {
    const std::vector<Expression>& operands = node.operands();
    Extent extent = visit(operands[0]);
    switch (node.kind()) {
      case Kind::Negative:
        extent.value = -extent.value;
        return extent;
      case Kind::Reciprocal:
        return {.degree = std::min(extent.degree, 1.0), .digits = extent.digits, .value = 1 / extent.value};
      case Kind::Sum:
        return sum_from(extent, node);
      case Kind::Product:
        return product_from(extent, node);
      case Kind::Power:
        return power_of(extent, visit(operands[1]).value, node);
      case Kind::Entry:
        visit(operands[1]);
        return {.degree = look_up(node).degree, .digits = look_up(node).digits};
      default:
        return call_on(extent, node);
    }
  }

  Extent sum_from(Extent sum, const Expression& node) {
    for (std::size_t i = 1; i < node.operands().size(); ++i) {
      const Extent term = visit(node.operands()[i]);
      spend(node, term.entries - 1);
      sum = {std::max(sum.entries, term.entries),
             sum.terms + term.terms,
             sum.widest + term.widest,
             std::max(sum.degree, term.degree),
             std::max(sum.digits, term.digits),
             sum.value + term.value};
    }
    return capped(sum, std::nullopt, node);
  }

  Extent product_from(Extent product, const Expression& node) {
    std::optional<double> symbols;
    for (std::size_t i = 1; i < node.operands().size(); ++i) {
      const Extent factor = visit(node.operands()[i]);
      const bool may_collect = product.widest > 1 && factor.widest > 1;
      product = multiplied(product, factor, node);
      if (may_collect) product = capped(product, symbols, node);
    }
    return product;
  }

  Extent power_of(const Extent& base, double exponent, const Expression& node) {
    if (base.degree == 0) {
      const double digits = std::isfinite(exponent) ? base.digits * std::abs(exponent) : base.digits;
      require_digits(digits, node);
      return {.digits = digits, .value = std::pow(base.value, exponent)};
    }
    if (!(exponent >= 1)) return base;
    require_degree(base.degree * exponent, node);
    std::optional<double> symbols;
    Extent power = base;
    for (int e = 2; e <= exponent; ++e) {
      power = multiplied(power, base, node);
      power.terms = power.widest = std::min(power.widest, monomials_in(base.widest - 1, e));
      power = capped(power, symbols, node);
    }
    return power;
  }

  Extent call_on(const Extent& first, const Expression& node) {
    const std::string& name = node.text();
    spend(node, first.entries);
    if (name == "eye" || name == "ones") {
      const double order = first.value >= 1 && first.value <= limits::matrix_order ? first.value : 1;
      return {.entries = order * order, .terms = name == "eye" ? order : order * order};
    }
    Extent scalar{.terms = first.terms, .degree = first.degree, .digits = first.digits};
    if (name == "trace") scalar.terms = std::min(first.terms, std::sqrt(first.entries) * first.widest);
    for (std::size_t i = 1; i < node.operands().size(); ++i) {
      const Extent other = visit(node.operands()[i]);
      scalar.terms = std::min(first.terms * other.widest, first.widest * other.terms);
      scalar.degree += other.degree;
      scalar.digits = name == "dot" ? scalar.digits + other.digits : std::max(scalar.digits, other.digits);
    }
    if (name != "dot" && name != "sum" && name != "trace") {
      return {.degree = std::min(scalar.degree, 1.0), .digits = scalar.digits};  // a table is one symbol
    }
    scalar.widest = scalar.terms;
    return capped(scalar, std::nullopt, node);
  }

  Extent multiplied(const Extent& left, const Extent& right, const Expression& node) {
    const Extent product{std::max(left.entries, right.entries),
                         left.terms * right.terms,
                         left.widest * right.widest,
                         left.degree + right.degree,
                         left.digits + right.digits,
                         left.value * right.value};
    require_degree(product.degree, node);
    require_digits(product.digits, node);
    require_terms(product.widest, node);
    spend(node, std::max(product.terms, product.entries) - 1);
    return product;
  }

  static void require_digits(double digits, const Expression& node) {
    if (digits <= limits::digits + limits::decimal_exponent) return;
    fail_at(node, fmt::format("the {} is past the limit of {} digits", node.kind() == Kind::Power ? "power" : "product",
                              limits::digits));
  }

  /// Like terms collect, so few symbols make few terms. They are counted only where that can matter.
  Extent capped(Extent extent, std::optional<double>& symbols, const Expression& node) const {
    constexpr double few_terms = 500;
    if (extent.degree == 0) extent.widest = 1;
    if (extent.widest > few_terms) {
      std::unordered_set<std::string> seen;
      if (!symbols) symbols = symbols_in(node, seen);
      extent.widest = std::min(extent.widest, monomials_in(*symbols, extent.degree));
    }
    extent.terms = std::min(extent.terms, extent.entries * extent.widest);
    return extent;
  }

  Extent capped(const Extent& extent, std::nullopt_t, const Expression& node) const {
    std::optional<double> symbols;
    return capped(extent, symbols, node);
  }

  bool is_quotient(const Expression& node) const {
    std::unordered_set<std::string> seen;
    return node.kind() == Kind::Reciprocal && symbols_in(node.operands()[0], seen) > 0;
  }

  double symbols_in(const Expression& node, std::unordered_set<std::string>& seen) const {
    if (node.kind() == Kind::Name) {
      const Extent named = look_up(node);
      return named.degree > 0 && seen.insert(node.text()).second ? (named.entries + std::sqrt(named.entries)) / 2 : 0;
    }
    if (node.kind() == Kind::Entry && look_up(node).degree == 0) return 0;
    if (node.kind() == Kind::Entry || is_piecewise(node) || is_quotient(node))
      return seen.insert(to_string(node)).second ? 1 : 0;
    double symbols = 0;
    for (const Expression& operand : node.operands()) symbols += symbols_in(operand, seen);
    return symbols;
  }

  std::unordered_map<std::string, Extent> known_;  // any other name is a scalar variable
  double spent_ = 0;
};

void measure_model(const Game& game, ExpansionMeter& meter) {
  for (const Role role : both_roles) {
    if (!game.players[role]) continue;
    meter.measure(game.players[role]->constraints, std::string(role_name(role)) + ".constraints");
    meter.measure(game.players[role]->expectations, std::string(role_name(role)) + ".expectations");
  }
  meter.measure(game.payoff, "payoff");
  meter.measure(game.robust_constraints, "robust_constraints");
  if (const std::optional<Recourse>& recourse = game.recourse) {
    meter.measure(recourse->constraints, "recourse.constraints");
    meter.measure(recourse->objective,
                  recourse->direction == Role::Maximizer ? "recourse.maximize" : "recourse.minimize");
  }
}

void measure_model(const CpMaxMin& model, ExpansionMeter& meter) {
  for (const Role role : both_roles) {
    meter.declare_matrix(model.players[role].matrix, model.players[role].size, role_name(role));
    meter.measure(model.players[role].constraints, std::string(role_name(role)) + ".constraints");
  }
  meter.measure(model.payoff, "payoff");
}

void measure_model(const CopCp& program, ExpansionMeter& meter) {
  for (std::size_t i = 0; i < program.variables.size(); ++i) {
    const VariableGroup& group = program.variables[i];
    for (const std::string& name : group.names) meter.declare_matrix(name, group.size, item_place("variables", i));
  }
  meter.measure(program.constraints, "constraints");
  meter.measure(program.objective, program.direction == Role::Maximizer ? "maximize" : "minimize");
  for (std::size_t i = 0; i < program.copositive.size(); ++i) {
    meter.measure({program.copositive[i]}, item_place("copositive", i));
  }
}

}  // namespace

void require_modest_expansion(const Model& model) {
  std::visit(
      [](const auto& kind) {
        ExpansionMeter meter(kind.data);
        measure_model(kind, meter);
      },
      model);
}

}  // namespace motzkin
