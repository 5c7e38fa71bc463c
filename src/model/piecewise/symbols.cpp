#include "model/piecewise/symbols.hpp"

#include <algorithm>
#include <set>

#include "base/support/count.hpp"

namespace motzkin::piecewise {
namespace {

Interval enclose_max(const std::vector<Polynomial>& pieces, const Box& ranges) {
  Interval range = enclose(pieces[0], ranges);
  for (int i = 1; i < count(pieces); ++i) {
    const Interval piece = enclose(pieces[i], ranges);
    range = {std::max(range.lower, piece.lower),
             range.upper && piece.upper ? std::max(range.upper, piece.upper) : std::nullopt};
  }
  // An absolute value has no piece with a lower end.
  if (!is_nonnegative(range) && std::ranges::find(pieces, -pieces[0]) != pieces.end()) range.lower = 0;
  return range;
}

Interval enclose_reciprocal(const Interval& range) {
  if (range == exactly(0)) return range;
  if (range.contains(0)) return {};
  return {range.upper ? Rational(1 / *range.upper) : Rational(0),
          range.lower ? Rational(1 / *range.lower) : Rational(0)};
}

}  // namespace

Interval enclose(const Meaning& function, const Box& ranges) {
  using enum Meaning::Kind;
  if (function.kind == Max) return enclose_max(function.operands, ranges);
  if (function.kind == Norm) {
    Interval squares = exactly(0);
    for (const Polynomial& operand : function.operands) squares = squares + raised(enclose(operand, ranges), 2);
    return square_root(squares);
  }
  const Interval operand = enclose(function.operands.at(0), ranges);
  if (function.kind == Reciprocal) return enclose_reciprocal(operand);
  return {Rational(operand.lower > Rational(0) ? 1 : 0), Rational(is_nonpositive(operand) ? 0 : 1)};
}

Symbol Symbols::add_variable(std::string name, bool integer, Interval range) {
  meanings_.push_back({.name = std::move(name), .integer = integer});
  ranges_.push_back(std::move(range));
  return size() - 1;
}

void Symbols::drop_dominated(std::vector<Polynomial>& pieces) const {
  std::sort(pieces.begin(), pieces.end());
  pieces.erase(std::unique(pieces.begin(), pieces.end()), pieces.end());
  Box spans;
  for (const Polynomial& piece : pieces) spans.push_back(enclose(piece));
  const auto height = [](const Interval& span) { return std::pair(span.lower, !span.is_point()); };
  const auto highest = std::ranges::max_element(spans, {}, height) - spans.begin();
  std::vector<Polynomial> kept;
  for (int i = 0; i < count(pieces); ++i) {
    if (i == highest || !spans[i].upper || spans[i].upper > spans[highest].lower) kept.push_back(std::move(pieces[i]));
  }
  pieces = std::move(kept);
}

Polynomial Symbols::apply(Meaning::Kind kind, std::vector<Polynomial> operands) {
  if (kind == Meaning::Kind::Norm && operands.size() == 1) {
    kind = Meaning::Kind::Max;
    operands.push_back(-operands[0]);
  }
  if (kind == Meaning::Kind::Max) {
    drop_dominated(operands);
    if (operands.size() == 1) return operands[0];
  }
  Meaning function{kind, std::move(operands)};
  Interval range = piecewise::enclose(function, ranges_);
  if (range.is_point()) return Polynomial(range.lower.value());
  const auto [place, is_new] = functions_.try_emplace({kind, function.operands}, size());
  if (is_new) {
    meanings_.push_back(std::move(function));
    ranges_.push_back(std::move(range));
  }
  return Polynomial::symbol(place->second);
}

Polynomial Symbols::abbreviate(Polynomial polynomial) {
  if (polynomial.terms().size() < 2) return polynomial;
  ranges_.push_back(enclose(polynomial));
  meanings_.push_back({Meaning::Kind::Max, {std::move(polynomial)}});
  return Polynomial::symbol(size() - 1);
}

std::vector<Symbol> Symbols::reached_from(std::vector<Symbol> symbols) const {
  std::set<Symbol> reached;
  while (!symbols.empty()) {
    const Symbol symbol = symbols.back();
    symbols.pop_back();
    if (!reached.insert(symbol).second) continue;
    for (const Polynomial& operand : meanings_[symbol].operands) {
      for (const Symbol inner : operand.symbols()) symbols.push_back(inner);
    }
  }
  return {reached.begin(), reached.end()};
}

std::vector<Symbol> Symbols::variables_in(const Polynomial& polynomial) const {
  std::vector<Symbol> reached = reached_from(polynomial.symbols());
  std::erase_if(reached, [&](Symbol symbol) { return !meanings_[symbol].is_variable(); });
  return reached;
}

bool Symbols::is_smooth(const Polynomial& polynomial) const {
  return std::ranges::all_of(polynomial.symbols(), [&](Symbol symbol) { return meanings_[symbol].is_variable(); });
}

void Substitution::set(const std::vector<Symbol>& variables, const Point& point) {
  for (int i = 0; i < count(variables); ++i) set(variables[i], Polynomial(point.at(i)));
}

const Polynomial& Substitution::image(Symbol symbol) {
  if (const auto found = images_.find(symbol); found != images_.end()) return found->second;
  const Meaning& meaning = symbols_[symbol];
  std::vector<Polynomial> operands;
  operands.reserve(meaning.operands.size());
  for (const Polynomial& operand : meaning.operands) operands.push_back((*this)(operand));
  Polynomial mapped =
      operands == meaning.operands ? Polynomial::symbol(symbol) : symbols_.apply(meaning.kind, std::move(operands));
  return images_[symbol] = std::move(mapped);
}

Polynomial Substitution::operator()(const Polynomial& polynomial) {
  Polynomial sum;
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    // Most images have one term.
    Rational factor = coefficient;
    Monomial single;
    std::optional<Polynomial> rest;
    for (int i = 0; i < monomial.degree() && factor != 0; ++i) {
      const Polynomial& mapped = image(monomial[i]);
      if (mapped.is_zero()) {
        factor = 0;
      } else if (mapped.terms().size() == 1) {
        single = single * mapped.terms().begin()->first;
        factor *= mapped.terms().begin()->second;
      } else {
        rest = rest ? *rest * mapped : mapped;
      }
    }
    if (factor == 0) continue;
    rest ? sum.add_multiple(factor, Polynomial(single, 1) * *rest) : sum.add(single, factor);
  }
  return sum;
}

Polynomial replaced(const Polynomial& polynomial, Symbol symbol, const Polynomial& image) {
  Polynomial sum;
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    const int power = monomial.power_of(symbol);
    if (power == 0) {
      sum.add(monomial, coefficient);
      continue;
    }
    Polynomial term(monomial / Monomial(std::vector<Symbol>(power, symbol)), coefficient);
    for (int i = 0; i < power; ++i) term = term * image;
    sum += term;
  }
  return sum;
}

}  // namespace motzkin::piecewise
