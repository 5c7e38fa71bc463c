#include "model/piecewise/parts/parts.hpp"

#include <set>

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "base/support/partition.hpp"
#include "model/piecewise/parts/spline.hpp"
#include "model/piecewise/parts/univariate.hpp"

namespace motzkin::piecewise {
namespace {

/// Copies some of a program into symbols of its own.
class Extract {
 public:
  Extract(const Symbols& symbols, const Control& control) : symbols_(symbols), control_(control) {}

  void choose(Symbol kink, int piece) { choice_ = {kink, piece}; }

  Program run(const std::vector<Symbol>& variables, const std::vector<Condition>& conditions,
              const Polynomial& cost) && {
    std::vector<Symbol> roots = cost.symbols();
    roots.insert(roots.end(), variables.begin(), variables.end());
    std::vector<const Condition*> kept;
    for (const Condition& condition : conditions) {
      if (!becomes_range(condition)) kept.push_back(&condition);
      for (const Symbol symbol : condition.polynomial.symbols()) roots.push_back(symbol);
    }
    for (const Symbol symbol : symbols_.reached_from(std::move(roots))) images_[symbol] = image_of(symbol);
    for (const Symbol variable : variables) part_.variables.push_back(images_.at(variable).symbols()[0]);
    for (const Condition* condition : kept) {
      control_.check();
      Polynomial polynomial = mapped(condition->polynomial);
      const Interval range = part_.symbols.enclose(polynomial);
      if (!is_nonnegative(range) || (condition->equality && !is_nonpositive(range)))
        part_.conditions.push_back({std::move(polynomial), condition->equality, condition->text});
    }
    part_.cost = mapped(cost);
    return std::move(part_);
  }

 private:
  const Interval& range_of(Symbol variable) const {
    return narrowed_.contains(variable) ? narrowed_.at(variable) : symbols_.ranges()[variable];
  }

  /// One that would leave no value becomes the condition that -1 >= 0.
  bool becomes_range(const Condition& condition) {
    const Polynomial& polynomial = condition.polynomial;
    if (polynomial.degree() != 1 || count(polynomial.terms()) > (polynomial.constant() == 0 ? 1 : 2)) return false;
    const auto& [monomial, slope] = *polynomial.terms().rbegin();
    const Meaning& variable = symbols_[monomial[0]];
    if (!variable.is_variable()) return false;
    const Rational root = -polynomial.constant() / slope;
    Interval range = range_of(monomial[0]);
    if (slope > 0 || condition.equality)
      range.lower = std::max(range.lower, {variable.integer ? Rational(ceiling_of(root)) : root});
    if (slope < 0 || condition.equality) {
      const Rational end = variable.integer ? Rational(floor_of(root)) : root;
      range.upper = std::min(range.upper.value_or(end), end);
    }
    if (range.is_empty()) {
      part_.conditions.push_back({Polynomial(-1), false, condition.text});
    } else {
      narrowed_[monomial[0]] = std::move(range);
    }
    return true;
  }

  Polynomial image_of(Symbol symbol) {
    control_.check();
    const Meaning& meaning = symbols_[symbol];
    if (meaning.is_variable())
      return Polynomial::symbol(part_.symbols.add_variable("", meaning.integer, range_of(symbol)));
    if (symbol == choice_.first) return mapped(meaning.operands[choice_.second]);
    std::vector<Polynomial> operands;
    operands.reserve(meaning.operands.size());
    for (const Polynomial& operand : meaning.operands) operands.push_back(mapped(operand));
    return part_.symbols.apply(meaning.kind, std::move(operands));
  }

  Polynomial mapped(const Polynomial& polynomial) const {
    Polynomial sum;
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
      if (monomial.degree() == 1) {
        sum.add_multiple(coefficient, images_.at(monomial[0]));
        continue;
      }
      Polynomial product = monomial.is_one() ? Polynomial(1) : images_.at(monomial[0]);
      for (int i = 1; i < monomial.degree(); ++i) product = product * images_.at(monomial[i]);
      sum.add_multiple(coefficient, product);
    }
    return sum;
  }

  const Symbols& symbols_;
  const Control& control_;
  std::pair<Symbol, int> choice_{-1, 0};
  std::map<Symbol, Interval> narrowed_;
  std::map<Symbol, Polynomial> images_;
  Program part_;
};

/// Where curvature * x^2 + slope * x is least. Nothing: it falls without limit.
std::optional<Rational> least_place(const Rational& curvature, const Rational& slope, const Interval& range,
                                    bool integer) {
  const auto clamped = [&](const Rational& x) {
    return range.contains(x) ? x : range.lower > x ? *range.lower : range.upper.value();
  };
  if (curvature > 0) {
    const Rational vertex = -slope / (2 * curvature);
    return clamped(integer ? Rational(floor_of(vertex + fraction(1, 2))) : vertex);
  }
  if (curvature == 0) return slope == 0 ? clamped(0) : slope > 0 ? range.lower : range.upper;
  if (!range.is_bounded()) return std::nullopt;
  return curvature * (*range.lower + *range.upper) + slope >= 0 ? range.lower : range.upper;
}

}  // namespace

Program tidied(const Program& program, const Control& control) {
  return Extract(program.symbols, control).run(program.variables, program.conditions, program.cost);
}

std::vector<Subprogram> blocks_of(const Program& program, const Control& control) {
  const Symbols& symbols = program.symbols;
  Partition linked(symbols.size());
  const auto link = [&](const std::vector<Symbol>& group) {
    for (const Symbol symbol : group) linked.unite(group[0], symbol);
    return group.empty() ? -1 : group[0];
  };
  std::vector<Symbol> roots = program.variables;
  for (const auto& term : program.cost.terms()) {
    if (!term.first.is_one()) link(term.first.factors());
    std::ranges::copy(term.first.factors(), std::back_inserter(roots));
  }
  std::vector<Symbol> anchors;  // of the conditions
  for (const Condition& condition : program.conditions) {
    anchors.push_back(link(condition.polynomial.symbols()));
    std::ranges::copy(condition.polynomial.symbols(), std::back_inserter(roots));
  }
  const std::vector<Symbol> reached = symbols.reached_from(std::move(roots));
  for (const Symbol symbol : reached) {
    for (const Polynomial& operand : symbols[symbol].operands) {
      for (const Symbol inner : operand.symbols()) linked.unite(symbol, inner);
    }
  }
  std::map<Symbol, int> numbers;
  for (const Symbol symbol : reached) numbers.try_emplace(linked.find(symbol), count(numbers));
  if (numbers.size() < 2) return {{program, all_indices(count(program.variables))}};

  std::vector<Subprogram> blocks(numbers.size());
  const auto block_of = [&](Symbol symbol) -> Subprogram& {
    return blocks[symbol < 0 ? 0 : numbers[linked.find(symbol)]];
  };
  for (int v = 0; v < count(program.variables); ++v) {
    block_of(program.variables[v]).program.variables.push_back(program.variables[v]);
    block_of(program.variables[v]).places.push_back(v);
  }
  for (const auto& [monomial, coefficient] : program.cost.terms())
    block_of(monomial.is_one() ? -1 : monomial[0]).program.cost.add(monomial, coefficient);
  for (int c = 0; c < count(anchors); ++c) block_of(anchors[c]).program.conditions.push_back(program.conditions[c]);
  for (auto& [part, places] : blocks) part = Extract(symbols, control).run(part.variables, part.conditions, part.cost);
  return blocks;
}

Program case_of(const Program& program, Symbol kink, int piece, bool is_fenced, const Control& control) {
  std::vector<Condition> conditions = program.conditions;
  const std::vector<Polynomial>& pieces = program.symbols[kink].operands;
  for (int j = 0; is_fenced && j < count(pieces); ++j) {
    if (j != piece) conditions.push_back({pieces[piece] - pieces[j]});
  }
  Extract extract(program.symbols, control);
  extract.choose(kink, piece);
  return tidied(std::move(extract).run(program.variables, conditions, program.cost), control);
}

std::optional<std::vector<Program>> on_segments(const Program& program, const Control& control) {
  if (program.variables.size() != 1) return std::nullopt;
  const Symbol variable = program.variables[0];
  const auto segments =
      segments_of(program.symbols, program.cost, variable, program.symbols.ranges()[variable], control);
  if (!segments) return std::nullopt;
  std::vector<Program> parts;
  for (const auto& [range, polynomial] : *segments) {
    std::vector<Condition> conditions = program.conditions;
    if (range.lower) conditions.push_back({Polynomial::symbol(variable) - Polynomial(*range.lower)});
    if (range.upper) conditions.push_back({Polynomial(*range.upper) - Polynomial::symbol(variable)});
    parts.push_back(Extract(program.symbols, control).run(program.variables, conditions, polynomial));
  }
  return parts;
}

bool NormTangent::fits(const Symbols& symbols) const {
  Rational squares;
  for (const Rational& entry : direction) squares += entry * entry;
  return norm >= 0 && norm < symbols.size() && symbols[norm].kind == Meaning::Kind::Norm &&
         direction.size() == symbols[norm].operands.size() && squares <= 1;
}

/// The lifted form of Vielma, Dunning, Huchette and Lubin, which needs far fewer tangents: the norm t is at least the
/// sum of the shares a^2 / t of its operands, and each share is at least 2 d a - d^2 t.
Program above_tangents(Program program, const std::vector<NormTangent>& tangents) {
  Symbols& symbols = program.symbols;
  Substitution relaxed(symbols);
  std::map<Symbol, Symbol> first_shares;
  std::set<std::pair<Symbol, Rational>> known;
  for (const auto& [norm, direction] : tangents) {
    if (!first_shares.contains(norm)) {
      relaxed.set(norm, Polynomial::symbol(symbols.add_variable("", false, symbols.ranges()[norm])));
      first_shares[norm] = symbols.size();
      Polynomial excess = Polynomial::symbol(norm);
      for (int k = 0; k < count(direction); ++k) excess.add({symbols.add_variable("", false, {Rational(0)})}, -1);
      program.conditions.push_back({std::move(excess)});
    }
    for (int k = 0; k < count(direction); ++k) {
      const Symbol share = first_shares[norm] + k;
      if (direction[k] == 0 || !known.emplace(share, direction[k]).second) continue;
      Polynomial excess = Polynomial::symbol(share) + Polynomial({norm}, direction[k] * direction[k]);
      excess.add_multiple(-2 * direction[k], symbols[norm].operands[k]);
      program.conditions.push_back({std::move(excess)});
    }
  }
  for (Condition& condition : program.conditions) condition.polynomial = relaxed(condition.polynomial);
  program.cost = relaxed(program.cost);
  return program;
}

Evident evident_in(const Program& program) {
  const Symbols& symbols = program.symbols;
  for (const Condition& condition : program.conditions) {
    const Interval range = symbols.enclose(condition.polynomial);
    if ((range.upper && *range.upper < 0) || (condition.equality && range.lower > Rational(0)))
      return {.is_infeasible = true, .is_all = true};
  }
  const Polynomial& cost = program.cost;
  const std::vector<Symbol> held = cost.symbols();
  constexpr int highest_degree = 16;
  if (program.conditions.empty() && held.size() == 1 && held == program.variables && !symbols[held[0]].integer &&
      cost.degree() > 2 && cost.degree() <= highest_degree)
    return least_of_univariate(cost, symbols.ranges()[held[0]]);
  if (!program.conditions.empty() || !symbols.is_smooth(cost) || cost.degree() > (held.size() == 1 ? 2 : 1)) {
    const bool is_constant = program.conditions.empty() && symbols.variables_in(cost).empty();
    Evident evident{.least = symbols.enclose(cost).lower, .is_all = is_constant && program.variables.empty()};
    if (evident.is_all) evident.point.emplace();
    return evident;
  }
  const auto place = [&](Symbol v) {
    return least_place(cost.coefficient({v, v}), cost.coefficient({v}), symbols.ranges()[v], symbols[v].integer);
  };
  Rational least = cost.constant();
  for (const Symbol v : held) {
    const std::optional<Rational> x = place(v);
    if (!x) return {.is_all = true};
    least += (cost.coefficient({v, v}) * *x + cost.coefficient({v})) * *x;
  }
  Point point;
  for (const Symbol variable : program.variables) point.push_back(place(variable).value());
  return {.least = least, .is_all = true, .point = std::move(point)};
}

}  // namespace motzkin::piecewise
