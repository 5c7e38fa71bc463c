#include "method/piecewise/exchange/tape.hpp"

#include <cmath>

#include "base/support/count.hpp"
#include "method/piecewise/exchange/tuning.hpp"

namespace motzkin::piecewise {
namespace {

double value_of(const Tape::Function& function, const Vector& values) {
  if (function.argument >= 0) return function.segment(values)(values);
  if (function.kind == Meaning::Kind::Max) {
    double greatest = -HUGE_VAL;
    for (const RealPolynomial& piece : function.operands) greatest = std::max(greatest, piece(values));
    return greatest;
  }
  if (function.kind == Meaning::Kind::Norm) {
    double squares = 0;
    for (const RealPolynomial& operand : function.operands) squares += std::pow(operand(values), 2);
    return std::sqrt(squares);
  }
  const double operand = function.operands[0](values);
  if (function.kind == Meaning::Kind::Positive) return operand > exchange_tuning::whole_zero ? 1 : 0;
  return std::abs(operand) > exchange_tuning::whole_zero ? 1 / operand : 0;
}

void add_gradient(double weight, const RealPolynomial& polynomial, const Vector& values, Vector& sum) {
  if (weight == 0) return;
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    for (int i = 0; i < monomial.degree(); ++i)
      sum[monomial[i]] += weight * coefficient * product_without(monomial, i, values);
  }
}

}  // namespace

Sloped along(const Monomial& monomial, const Vector& values, const Vector& slopes) {
  Sloped product{1, 0};
  for (int i = 0; i < monomial.degree(); ++i) {
    product = {product.value * values[monomial[i]],
               product.slope * values[monomial[i]] + product.value * slopes[monomial[i]]};
  }
  return product;
}

Sloped along(const RealPolynomial& polynomial, const Vector& values, const Vector& slopes) {
  Sloped sum;
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    const Sloped term = along(monomial, values, slopes);
    sum.value += coefficient * term.value;
    sum.slope += coefficient * term.slope;
  }
  return sum;
}

double magnitude(const RealPolynomial& polynomial, const Vector& values) {
  double sum = 0;
  for (const auto& [monomial, coefficient] : polynomial.terms())
    sum += std::abs(coefficient * monomial.evaluate(values));
  return sum;
}

const RealPolynomial& Tape::Function::segment(const Vector& values) const {
  return operands[std::ranges::upper_bound(breakpoints, values[argument]) - breakpoints.begin()];
}

Sloped Tape::Function::along(const Vector& values, const Vector& slopes) const {
  if (argument >= 0) return piecewise::along(segment(values), values, slopes);
  if (kind != Meaning::Kind::Max && kind != Meaning::Kind::Norm) return {value_of(*this, values), 0};
  Sloped whole{kind == Meaning::Kind::Max ? -HUGE_VAL : 0, 0};
  for (const RealPolynomial& operand : operands) {
    const Sloped part = piecewise::along(operand, values, slopes);
    if (kind == Meaning::Kind::Norm) {
      whole = {whole.value + part.value * part.value, whole.slope + part.value * part.slope};
    } else if (part.value > whole.value) {
      whole = part;
    }
  }
  if (kind == Meaning::Kind::Max || whole.value == 0) return whole;
  return {std::sqrt(whole.value), whole.slope / std::sqrt(whole.value)};
}

Tape::Tape(const Symbols& symbols, const std::vector<Polynomial>& outputs) : symbols_(symbols.size()) {
  std::vector<Symbol> roots;
  for (const Polynomial& output : outputs) {
    terms_ += count(outputs_.emplace_back(output).terms());
    std::ranges::copy(output.symbols(), std::back_inserter(roots));
  }
  for (const Symbol symbol : symbols.reached_from(std::move(roots))) {
    if (symbols[symbol].is_variable()) continue;
    Function& function = functions_.emplace_back(Function{symbol, symbols[symbol].kind});
    for (const Polynomial& operand : symbols[symbol].operands)
      terms_ += count(function.operands.emplace_back(operand).terms());
  }
}

void Tape::add_spline(int output, Symbol variable, const std::vector<Segment>& segments) {
  Function& spline = functions_.emplace_back(Function{.symbol = symbols_++, .argument = variable});
  for (const auto& [range, polynomial] : segments) {
    if (!spline.operands.empty()) spline.breakpoints.push_back(to_double(range.lower.value()));
    terms_ += count(spline.operands.emplace_back(polynomial).terms());
  }
  outputs_[output].add({spline.symbol}, 1);
}

void Tape::update(Vector& values) const {
  for (const Function& function : functions_) values[function.symbol] = value_of(function, values);
}

Vector Tape::gradient(const Vector& weights, const Vector& values) const {
  Vector sum(values.size());
  for (int o = 0; o < count(weights); ++o) add_gradient(weights[o], outputs_[o], values, sum);
  for (auto function = functions_.rbegin(); function != functions_.rend(); ++function) {
    const double weight = sum[function->symbol];
    if (weight == 0) continue;
    if (function->argument >= 0) {
      add_gradient(weight, function->segment(values), values, sum);
    } else if (function->kind == Meaning::Kind::Max) {
      const auto height = [&](const RealPolynomial& piece) { return piece(values); };
      add_gradient(weight, *std::ranges::max_element(function->operands, {}, height), values, sum);
    } else if (function->kind == Meaning::Kind::Norm && values[function->symbol] > 0) {
      for (const RealPolynomial& operand : function->operands)
        add_gradient(weight * operand(values) / values[function->symbol], operand, values, sum);
    }
  }
  return sum;
}

double Tape::effort() const { return exchange_tuning::term_effort * terms_; }

Vector in_doubles(const Point& point) {
  Vector numbers;
  numbers.reserve(point.size());
  for (const Rational& number : point) numbers.push_back(to_double(number));
  return numbers;
}

void put(const Vector& point, const std::vector<Symbol>& variables, Vector& values) {
  for (int v = 0; v < count(variables); ++v) values[variables[v]] = point[v];
}

}  // namespace motzkin::piecewise
