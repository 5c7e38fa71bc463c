#include "model/piecewise/stages/candidates.hpp"

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "base/support/partition.hpp"
#include "model/piecewise/ambiguity.hpp"

namespace motzkin::piecewise {

Candidates::Candidates(const WorstCaseProblem& problem, const Control& control)
    : problem_(problem),
      control_(control),
      kinds_(problem.coordinates, Kind::Other),
      may_be_inner_(problem.coordinates),
      directions_(problem.coordinates),
      slopes_(problem.coordinates) {
  are_finite_ = is_convex_in_reals();
  for (int j = 0; j < problem.coordinates; ++j) {
    if (!problem.symbols[j].integer) continue;
    kinds_[j] = Kind::Whole;
    are_finite_ = are_finite_ && problem.symbols.ranges()[j].is_bounded();
  }
  if (are_finite_) classify_reals();
  for (const Condition& condition : problem.conditions) {
    const std::vector<Symbol> own = condition.polynomial.symbols();
    if (!are_finite_ || !problem.is_affine(condition.polynomial)) {
      nonlinear_.push_back(condition);
    } else if (std::ranges::any_of(own, [&](Symbol j) { return kinds_[j] == Kind::Other; })) {
      other_rows_.push_back(condition);
    } else {
      for (const Symbol j : own) slopes_[j].emplace_back(count(budgets_), condition.polynomial.coefficient({j}));
      budgets_.push_back({condition.polynomial, condition.equality});
    }
  }
  if (are_finite_) find_directions();
}

/// For each value of the whole coordinates.
bool Candidates::is_convex_in_reals(const Polynomial& polynomial) {
  Polynomial curved;
  for (const auto& [monomial, coefficient] : polynomial.terms()) {
    int reals = 0;
    for (int i = 0; i < monomial.degree(); ++i) {
      const Symbol symbol = monomial[i];
      if (symbol >= problem_.coordinates && problem_.holds_real(Polynomial::symbol(symbol))) return false;
      reals += static_cast<int>(symbol < problem_.coordinates && !problem_.symbols[symbol].integer);
    }
    if (reals > 1 && monomial.degree() > 2) return false;
    if (reals > 1) curved.add(monomial, coefficient);
  }
  if (curved.is_zero()) return true;
  is_curved_ = true;
  return is_convex(curved, control_);
}

/// A mixture of responses then serves the mixture of their points.
bool Candidates::is_convex_in_reals() {
  const auto is_linear = [&](const Condition& condition) {
    return problem_.is_affine(condition.polynomial) || !problem_.holds_real(condition.polynomial);
  };
  const auto is_convex_need = [&](const WorstCaseProblem::Row& row) {
    return is_convex_in_reals(row.need) && (!row.equality || is_convex_in_reals(-row.need));
  };
  const auto has_real_cost = [&](const WorstCaseProblem::Column& column) { return problem_.holds_real(column.cost); };
  const auto is_bounded = [&](int j) { return problem_.symbols.ranges()[j].is_bounded(); };
  return std::ranges::all_of(problem_.conditions, is_linear) && std::ranges::none_of(problem_.columns, has_real_cost) &&
         is_convex_in_reals(problem_.gain) && std::ranges::all_of(problem_.rows, is_convex_need) &&
         (!is_curved_ || std::ranges::all_of(all_indices(problem_.coordinates), is_bounded));
}

/// In units of the ranges, each row counts its reals, up to a whole number. Of two rows, one holds all the reals of the
/// other or none. Such a laminar system is totally unimodular, so every vertex is a corner of the box.
bool Candidates::has_whole_corners(const std::vector<const Condition*>& rows) const {
  std::vector<std::vector<Symbol>> supports;
  for (const Condition* row : rows) {
    control_.check();
    std::vector<Symbol>& support = supports.emplace_back();
    std::vector<Rational> multiples{row->polynomial.constant()};
    Rational unit;
    for (const Symbol j : row->polynomial.symbols()) {
      const Rational slope = row->polynomial.coefficient({j});
      if (kinds_[j] == Kind::Whole) {
        multiples.push_back(slope);
        continue;
      }
      const auto& [lower, upper] = problem_.symbols.ranges()[j];
      const Rational step = slope * (upper.value() - lower.value());
      if (!support.empty() && step != unit && (rows.size() > 1 || step != -unit)) return false;
      unit = step;
      multiples[0] += slope * lower.value();
      support.push_back(j);
    }
    const auto crosses = [&](const std::vector<Symbol>& other) {
      return std::ranges::find_first_of(support, other) != support.end() && !std::ranges::includes(support, other) &&
             !std::ranges::includes(other, support);
    };
    const auto is_multiple = [&](const Rational& number) { return is_integer(number / unit); };
    if (!std::ranges::all_of(multiples, is_multiple) || std::ranges::any_of(supports, crosses)) return false;
  }
  return true;
}

void Candidates::classify(const std::vector<int>& reals, const std::vector<const Condition*>& rows) {
  if (!std::ranges::all_of(reals, [&](int j) { return problem_.symbols.ranges()[j].is_bounded(); })) return;
  const bool is_whole = has_whole_corners(rows);
  if (!is_whole && rows.size() > 1) return;
  for (const int j : reals) {
    kinds_[j] = Kind::Ends;
    may_be_inner_[j] = !is_whole;
  }
}

/// Given the whole coordinates, the set is a product over the groups of reals that rows join.
void Candidates::classify_reals() {
  Partition groups(problem_.coordinates);
  std::vector<std::pair<int, const Condition*>> placed;
  for (const Condition& condition : problem_.conditions) {
    std::vector<Symbol> reals = problem_.symbols.variables_in(condition.polynomial);
    std::erase_if(reals, [&](Symbol j) { return kinds_[j] == Kind::Whole; });
    for (const Symbol j : reals) groups.unite(reals[0], j);
    if (!reals.empty()) placed.emplace_back(reals[0], &condition);
  }
  const std::vector<int> labels = groups.labels();
  const std::vector<std::vector<int>> members = members_by_label(labels);
  std::vector<std::vector<const Condition*>> rows(members.size());
  for (const auto& [j, condition] : placed) rows[labels[j]].push_back(condition);
  for (int g = 0; g < count(members); ++g) {
    if (kinds_[members[g][0]] != Kind::Whole) classify(members[g], rows[g]);
  }
}

/// A coordinate that raises the gain and every need, or leaves them, can only raise the maximum.
void Candidates::find_directions() {
  std::vector<bool> may_rise(problem_.coordinates, true);
  std::vector<bool> may_fall(problem_.coordinates, true);
  const auto pin = [&](const Polynomial& polynomial) {
    if (polynomial.degree() == 0) return;
    for (const Symbol j : problem_.symbols.variables_in(polynomial)) may_rise[j] = may_fall[j] = false;
  };
  const auto raise = [&](const Polynomial& polynomial) {
    control_.check();
    for (const Symbol symbol : polynomial.symbols()) {
      if (symbol >= problem_.coordinates) {
        pin(Polynomial::symbol(symbol));
        continue;
      }
      const Interval slope = problem_.symbols.enclose(polynomial.derivative(symbol));
      if (!is_nonnegative(slope)) may_rise[symbol] = false;
      if (!is_nonpositive(slope)) may_fall[symbol] = false;
    }
  };
  raise(problem_.gain);
  for (const auto& [need, equality] : problem_.rows) equality ? pin(need) : raise(need);
  for (const WorstCaseProblem::Column& column : problem_.columns) pin(column.cost);
  for (const Condition& condition : nonlinear_) pin(condition.polynomial);
  for (const Condition& condition : other_rows_) pin(condition.polynomial);
  for (const auto& [slack, equality] : budgets_) {
    if (equality) pin(slack);
  }
  for (int j = 0; j < problem_.coordinates; ++j) {
    if (kinds_[j] != Kind::Other) directions_[j] = may_rise[j] ? 1 : may_fall[j] ? -1 : 0;
  }
}

Region Candidates::whole_set() const {
  const Box& ranges = problem_.symbols.ranges();
  return {Box(ranges.begin(), ranges.begin() + problem_.coordinates)};
}

}  // namespace motzkin::piecewise
