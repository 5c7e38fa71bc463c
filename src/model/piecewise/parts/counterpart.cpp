#include "model/piecewise/parts/counterpart.hpp"

#include "base/support/count.hpp"
#include "base/support/partition.hpp"
#include "model/lowering/convex_program.hpp"
#include "model/piecewise/plain_program.hpp"

namespace motzkin::piecewise {

Counterpart::Counterpart(const StatedGame& game) : game_(game), of_nature_(game.symbols.size()) {
  const Party& nature = game.parties[opponent(game.committed.value())];
  for (const Symbol variable : nature.variables) of_nature_[variable] = true;
  for (Symbol symbol = 0; symbol < game.symbols.size(); ++symbol) {
    for (const Polynomial& operand : game.symbols[symbol].operands) {
      for (const Symbol inner : operand.symbols()) of_nature_[symbol] = of_nature_[symbol] || of_nature_[inner];
    }
  }
  find_components(nature);
}

void Counterpart::find_components(const Party& nature) {
  const Symbols& symbols = game_.symbols;
  std::vector<Symbol> roots = nature.variables;
  for (const Condition& condition : nature.conditions)
    std::ranges::copy(condition.polynomial.symbols(), std::back_inserter(roots));
  const std::vector<Symbol> reached = symbols.reached_from(std::move(roots));
  std::vector<Condition> conditions = nature.conditions;
  std::vector<Symbol> owners(conditions.size(), -1);
  for (const Symbol symbol : reached) {
    for (const Polynomial& piece : symbols[symbol].operands) {
      conditions.push_back({Polynomial::symbol(symbol) - piece});
      owners.push_back(symbol);
    }
  }
  Partition linked(symbols.size());
  for (const Condition& condition : conditions) {
    const std::vector<Symbol> held = condition.polynomial.symbols();
    for (const Symbol symbol : held) linked.unite(held[0], symbol);
  }
  labels_ = linked.labels();
  for (const Symbol symbol : reached) components_[labels_[symbol]].symbols.push_back(symbol);
  for (int c = 0; c < count(conditions); ++c) {
    const Polynomial& polynomial = conditions[c].polynomial;
    if (polynomial.degree() == 0) continue;
    Component& component = components_[labels_[polynomial.terms().rbegin()->first[0]]];
    // A kink may rise above its pieces only if that loosens nothing.
    const auto is_linear_and_convex = [&](const auto& term) {
      if (term.first.degree() != 1) return term.first.is_one();
      const Symbol symbol = term.first[0];
      return symbols[symbol].is_variable() || (symbols[symbol].kind == Meaning::Kind::Max && !conditions[c].equality &&
                                               (symbol == owners[c] || term.second < 0));
    };
    component.is_polyhedron = component.is_polyhedron && std::ranges::all_of(polynomial.terms(), is_linear_and_convex);
    component.conditions.push_back(conditions[c]);
  }
  Box ranges = symbols.ranges();
  add_implied_ends(conditions, ranges);
  for (auto& [label, component] : components_) {
    component.is_bounded = std::ranges::all_of(component.symbols, [&](Symbol symbol) {
      return !symbols[symbol].is_variable() || ranges[symbol].is_bounded();
    });
    classify(component);
  }
}

void Counterpart::classify(Component& component) const {
  const Symbols& symbols = game_.symbols;
  if (component.conditions.empty() || !component.is_polyhedron ||
      std::ranges::none_of(component.symbols, [&](Symbol symbol) { return symbols[symbol].integer; }))
    return;
  ConvexProgram relaxed;
  std::vector<Symbol> places(symbols.size());
  for (const Symbol symbol : component.symbols) {
    component.is_polyhedron = component.is_polyhedron && symbols[symbol].is_variable();
    places[symbol] = relaxed.symbols.add_variable("", true, symbols.ranges()[symbol]);
  }
  for (const Condition& condition : component.conditions)
    relaxed.conditions.push_back({condition.polynomial.renamed(places), condition.equality});
  component.is_polyhedron = component.is_polyhedron && relaxed.has_integer_vertices();
}

/// Their least is the polynomial, and each is linear in nature's variables.
std::optional<std::vector<Polynomial>> Counterpart::cases_of(const Polynomial& polynomial) const {
  constexpr int most_cases = 64;
  const Symbols& symbols = game_.symbols;
  std::vector<Polynomial> cases;
  for (std::vector<Polynomial> open{polynomial}; !open.empty();) {
    if (count(open) + count(cases) > most_cases) return std::nullopt;
    Polynomial next = std::move(open.back());
    open.pop_back();
    Symbol kink = -1;  // the last, which no other of them holds
    for (const auto& term : next.terms()) {
      int factors = 0;
      for (const Symbol symbol : term.first.factors()) {
        if (!is_of_nature(symbol)) continue;
        const bool is_variable = symbols[symbol].is_variable();
        if (++factors > 1 || (is_variable && !components_.at(labels_[symbol]).is_polyhedron)) return std::nullopt;
        if (!is_variable) kink = std::max(kink, symbol);
      }
    }
    if (kink < 0) {
      cases.push_back(std::move(next));
      continue;
    }
    if (symbols[kink].kind != Meaning::Kind::Max || !is_nonpositive(symbols.enclose(next.derivative(kink))))
      return std::nullopt;
    for (const Polynomial& piece : symbols[kink].operands) open.push_back(replaced(next, kink, piece));
  }
  return cases;
}

bool Counterpart::takes_payoff() const {
  const Role role = opponent(game_.committed.value());
  const Party& nature = game_.parties[role];
  if (game_.recourse) return false;
  for (const Symbol variable : game_.symbols.variables_in(game_.payoff)) {
    if (is_of_nature(variable) && (!nature.rows.empty() || !components_.at(labels_[variable]).is_bounded)) return false;
  }
  return cases_of(Rational(cost_sign(role)) * game_.payoff).has_value();
}

bool Counterpart::takes_all() const {
  return takes_payoff() && std::ranges::all_of(all_indices(count(game_.robust)),
                                               [&](int constraint) { return takes_constraint(constraint); });
}

Polynomial Counterpart::least_of_linear(const Polynomial& polynomial, Symbols& symbols,
                                        std::vector<Condition>& conditions) const {
  Polynomial value;
  std::map<Symbol, Polynomial> slopes;
  std::map<int, const Component*> touched;
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    const std::vector<Symbol> factors = monomial.factors();
    const auto own = std::ranges::find_if(factors, [&](Symbol symbol) { return is_of_nature(symbol); });
    if (own == factors.end()) {
      value.add(monomial, coefficient);
      continue;
    }
    slopes[*own].add(monomial / Monomial{*own}, coefficient);
    touched[labels_[*own]] = &components_.at(labels_[*own]);
  }
  for (const auto& [label, component] : touched) {
    for (const Condition& condition : component->conditions) {
      const Symbol multiplier =
          symbols.add_variable("", false, condition.equality ? Interval() : Interval{Rational(0)});
      for (const auto& [monomial, coefficient] : condition.polynomial.terms())
        (monomial.is_one() ? value : slopes[monomial[0]]).add({multiplier}, -coefficient);
    }
  }
  for (const auto& [symbol, slope] : slopes) {
    const Interval range = symbols[symbol].is_variable() ? symbols.ranges()[symbol] : Interval();
    if (range.is_bounded()) {
      // Slopes that are multiples of each other, as in the two ends of one range, share their kink.
      const Rational unit = slope.is_zero() ? Rational(1) : slope.terms().rbegin()->second;
      value.add_multiple(unit > 0 ? *range.upper : *range.lower, slope);
      value.add_multiple(abs(unit) * (*range.lower - *range.upper),
                         symbols.apply(Meaning::Kind::Max, {Polynomial(), Rational(1 / unit) * slope}));
      continue;
    }
    conditions.push_back({range.upper ? -slope : slope, !range.lower && !range.upper});
    value.add_multiple(range.lower.value_or(range.upper.value_or(0)), slope);
  }
  return value;
}

std::vector<Polynomial> Counterpart::least_values(const Polynomial& polynomial, Symbols& symbols,
                                                  std::vector<Condition>& conditions) const {
  std::vector<Polynomial> values = cases_of(polynomial).value();
  for (Polynomial& value : values) value = least_of_linear(value, symbols, conditions);
  return values;
}

}  // namespace motzkin::piecewise
