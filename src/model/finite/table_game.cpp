#include "model/finite/table_game.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "base/algebra/integer_multiple.hpp"
#include "base/support/count.hpp"
#include "base/support/limits.hpp"
#include "base/support/spelling.hpp"

namespace motzkin::finite {
namespace {

/// Values a monomial at integers, in machine integers where they suffice.
class MonomialValue {
 public:
  MonomialValue(const SymbolTable& symbols, const Monomial& monomial)
      : symbols_(symbols), factors_(monomial.factors()) {}

  std::optional<long> whole(const std::vector<long>& values) {
    long product = 1;
    for (const Symbol symbol : factors_) {
      const std::optional<long> factor = symbols_[symbol].is_table()
                                             ? symbols_.formula(symbol).evaluate_integer(arguments(symbol, values))
                                             : values[symbol];
      if (!factor || __builtin_mul_overflow(product, *factor, &product)) return std::nullopt;
    }
    return product;
  }

  Rational exact(const std::vector<long>& values) {
    Rational product = 1;
    for (const Symbol symbol : factors_) {
      product *= symbols_[symbol].is_table() ? symbols_.formula(symbol).evaluate(arguments(symbol, values))
                                             : Rational(values[symbol]);
    }
    return product;
  }

 private:
  const std::vector<long>& arguments(Symbol table, const std::vector<long>& values) {
    arguments_.clear();
    for (const Symbol argument : symbols_[table].arguments) arguments_.push_back(values[argument]);
    return arguments_;
  }

  const SymbolTable& symbols_;
  std::vector<Symbol> factors_;
  std::vector<long> arguments_;
};

TableGame::KernelRow over_one_denominator(const std::vector<Rational>& values) {
  const IntegerMultiple whole = integer_multiple(values);
  TableGame::KernelRow row;
  row.denominator = whole.factor;
  if (!std::ranges::all_of(whole.entries, [](const mpz_class& numerator) { return numerator.fits_slong_p(); })) {
    row.long_form = {whole.entries, whole.factor};
    mpz_class largest;
    for (const mpz_class& numerator : whole.entries) largest = std::max<mpz_class>(largest, abs(numerator));
    row.denominator = whole.factor * std::numeric_limits<long>::max() / largest;
    if (row.denominator == 0) throw Stopped("a term of the payoff has values that are too long for a table");
  }
  for (const mpz_class& numerator : whole.entries)
    row.numerators.push_back(mpz_class(numerator * row.denominator / whole.factor).get_si());
  return row;
}

void add_product(mpz_class& sum, const mpz_class& factor, long number) {
  if (number > 0) mpz_addmul_ui(sum.get_mpz_t(), factor.get_mpz_t(), number);
  if (number < 0) mpz_submul_ui(sum.get_mpz_t(), factor.get_mpz_t(), -static_cast<unsigned long>(number));
}

}  // namespace

bool TableGame::fits(const Saddle& saddle) {
  return std::all_of(both_roles.begin(), both_roles.end(), [&](Role role) {
    const std::vector<Measure>& measures = saddle.sides[role].measures;
    return measures.size() == 1 && measures[0].mass == Interval{Rational(1), Rational(1)} &&
           std::all_of(measures[0].variables.begin(), measures[0].variables.end(),
                       [&](Symbol s) { return saddle.symbols[s].integer; });
  });
}

TableGame::TableGame(const Saddle& saddle, const Control& control) : saddle_(saddle), owners_(saddle.symbols.size()) {
  for (const Role role : both_roles) declare(role);
  std::map<std::vector<long>, int> shapes;
  for (const auto& part : saddle.payoff) {
    for (const auto& [monomial, coefficient] : part.second.terms()) {
      control.check();
      add_term(monomial, coefficient, shapes);
    }
  }
  for (const Role role : both_roles) {
    Player& player = players_[role];
    for (const Condition& condition : saddle.sides[role].measures[0].conditions) {
      Tables tables;
      const std::vector<Rational> function = tabulate(role, condition.polynomial, tables, control);
      player.domain.rules.emplace_back(std::move(tables), function, condition.equality);
    }
    for (const Row& row : saddle.sides[role].rows) {
      std::map<int, Rational>& cells = player.rows.emplace_back();
      if (row.integrands.empty()) continue;
      const std::vector<Rational> function = tabulate(role, row.integrands.at(0), player.domain.tables, control);
      for (int cell = 0; cell < count(function); ++cell) {
        if (function[cell] != 0) cells[cell] = function[cell];
      }
    }
    player.terms.resize(player.domain.tables.scopes().size());
    for (int t = 0; t < count(terms_); ++t) player.terms[terms_[t].scope[role]].push_back(t);
    rows_[role].resize(kernels_.size());
  }
}

void TableGame::declare(Role role) {
  Player& player = players_[role];
  player.variables = saddle_.sides[role].measures[0].variables;
  for (const Symbol variable : player.variables) {
    const SymbolInfo& info = saddle_.symbols[variable];
    const Rational values = info.range.upper.value() - info.range.lower.value() + 1;
    if (values > limits::cells)
      throw Stopped(fmt::format("{} takes more than the limit of {} values", quote(info.name), limits::cells));
    owners_[variable] = {role, count(player.least)};
    player.least.push_back(info.range.lower->get_num().get_si());
    player.domain.sizes.push_back(static_cast<int>(values.get_num().get_si()));
  }
}

std::vector<int> TableGame::variables_of(Role role, const Monomial& monomial) const {
  std::vector<int> positions;
  for (const Symbol variable : saddle_.symbols.variables_in(Polynomial(monomial, 1))) {
    if (owners_[variable].first == role) positions.push_back(owners_[variable].second);
  }
  return positions;
}

void TableGame::set_values(Role role, const Scope& scope, int local, std::vector<long>& values) const {
  for (std::size_t i = scope.variables.size(); i-- > 0; local %= scope.strides[i]) {
    values[players_[role].variables[scope.variables[i]]] =
        players_[role].least[scope.variables[i]] + local / scope.strides[i];
  }
}

std::vector<Rational> TableGame::tabulate(Role role, const Polynomial& polynomial, Tables& tables,
                                          const Control& control) const {
  std::vector<Rational> function(tables.cells());
  std::vector<long> values(saddle_.symbols.size());
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    const int index = tables.add(variables_of(role, monomial), players_[role].domain.sizes);
    const Scope& scope = tables.scopes()[index];
    function.resize(tables.cells());
    MonomialValue value(saddle_.symbols, monomial);
    for (int local = 0; local < scope.size; ++local) {
      if (local % 4096 == 0) control.check();
      set_values(role, scope, local, values);
      function[scope.offset + local] += coefficient * value.exact(values);
    }
  }
  return function;
}

void TableGame::add_term(const Monomial& monomial, const Rational& coefficient,
                         std::map<std::vector<long>, int>& shapes) {
  Term& term = terms_.emplace_back(Term{.coefficient = coefficient});
  // The shape is the monomial with each variable named by its range and its place in the two scopes.
  std::vector<long> shape;
  std::vector<Symbol> places;
  for (const Role role : both_roles) {
    Player& player = players_[role];
    const std::vector<int> variables = variables_of(role, monomial);
    term.scope[role] = player.domain.tables.add(variables, player.domain.sizes);
    shape.push_back(count(variables));
    for (const int variable : variables) {
      shape.insert(shape.end(), {player.least[variable], player.domain.sizes[variable]});
      places.push_back(player.variables[variable]);
    }
  }
  const auto place_of = [&](Symbol variable) {
    return std::find(places.begin(), places.end(), variable) - places.begin();
  };
  for (const Symbol symbol : monomial.factors()) {
    const SymbolInfo& info = saddle_.symbols[symbol];
    shape.push_back(info.is_table() ? -1 - info.formula : place_of(symbol));
    for (const Symbol argument : info.arguments) shape.push_back(place_of(argument));
  }
  const auto [known, is_new] = shapes.try_emplace(std::move(shape), count(kernels_));
  if (is_new) kernels_.push_back({monomial, term.scope});
  term.kernel = known->second;
}

const TableGame::KernelRow& TableGame::kernel_row(Role role, const Term& term, int local) const {
  std::map<int, KernelRow>& rows = rows_[role][term.kernel];
  if (const auto known = rows.find(local); known != rows.end()) return known->second;
  const Kernel& kernel = kernels_[term.kernel];
  const Scope& own = players_[role].domain.tables.scopes()[kernel.scope[role]];
  std::vector<long> values(saddle_.symbols.size());
  set_values(opponent(role), players_[opponent(role)].domain.tables.scopes()[kernel.scope[opponent(role)]], local,
             values);
  MonomialValue value(saddle_.symbols, kernel.monomial);
  KernelRow row;
  for (int cell = 0; cell < own.size; ++cell) {
    set_values(role, own, cell, values);
    const std::optional<long> whole = value.whole(values);
    if (!whole) break;
    row.numerators.push_back(*whole);
  }
  if (count(row.numerators) < own.size) {
    std::vector<Rational> exact;
    for (int cell = 0; cell < own.size; ++cell) {
      set_values(role, own, cell, values);
      exact.push_back(value.exact(values));
    }
    row = over_one_denominator(exact);
  }
  return rows[local] = std::move(row);
}

const Minimiser& TableGame::minimiser(Role role, const Control& control, double most_effort) const {
  std::optional<Minimiser>& minimiser = minimisers_[role];
  return minimiser ? *minimiser : minimiser.emplace(players_[role].domain, control, most_effort);
}

CellValues TableGame::costs(Role role, const CellValues& opposing, const Control& control,
                            const std::vector<std::vector<int>>* only) const {
  struct Part {
    const Term* term;
    const KernelRow* row;
    const mpz_class* probability;
  };
  const Player& other = players_[opponent(role)];
  std::vector<Part> parts;
  mpz_class of_terms = 1;
  mpz_class of_rows = 1;
  for (int s = 0; s < count(other.terms); ++s) {
    control.check();
    const Scope& scope = other.domain.tables.scopes()[s];
    for (int local = 0; local < scope.size; ++local) {
      if (opposing.numerators[scope.offset + local] == 0) continue;
      for (const int t : other.terms[s]) {
        parts.push_back({&terms_[t], &kernel_row(role, terms_[t], local), &opposing.numerators[scope.offset + local]});
        if (terms_[t].coefficient.get_den() != 1) of_terms = lcm(of_terms, terms_[t].coefficient.get_den());
        if (const mpz_class& own = parts.back().row->exact_denominator(); own != 1) of_rows = lcm(of_rows, own);
      }
    }
  }
  const Tables& tables = players_[role].domain.tables;
  const mpz_class common = of_terms * of_rows;
  CellValues costs{std::vector<mpz_class>(tables.cells()), common * opposing.denominator};
  mpz_class factor;
  for (const auto& [term, row, probability] : parts) {
    factor = term->coefficient.get_num() * *probability;
    if (common != 1) factor *= common / (term->coefficient.get_den() * row->exact_denominator());
    if (cost_sign(role) < 0) factor = -factor;
    mpz_class* cells = &costs.numerators[tables.scopes()[term->scope[role]].offset];
    const auto add = [&, kernel = row](std::size_t local) {
      if (!kernel->long_form) return add_product(cells[local], factor, kernel->numerators[local]);
      mpz_addmul(cells[local].get_mpz_t(), factor.get_mpz_t(), kernel->long_form->numerators[local].get_mpz_t());
    };
    if (only != nullptr) {
      for (const int local : (*only)[term->scope[role]]) add(local);
      continue;
    }
    if (row->numerators.size() > 256) control.check();
    for (std::size_t local = 0; local < row->numerators.size(); ++local) add(local);
  }
  return costs;
}

Assignment TableGame::assignment_of(Role role, const std::vector<Rational>& point) const {
  Assignment assignment;
  for (int v = 0; v < count(point); ++v)
    assignment.push_back(static_cast<int>(point[v].get_num().get_si() - players_[role].least[v]));
  return assignment;
}

std::vector<Rational> TableGame::point_at(Role role, const Assignment& assignment) const {
  std::vector<Rational> point;
  point.reserve(assignment.size());
  for (int v = 0; v < count(assignment); ++v) point.emplace_back(players_[role].least[v] + assignment[v]);
  return point;
}

}  // namespace motzkin::finite
