#include "model/presolve/presolve.hpp"

#include <algorithm>

#include "base/algebra/division.hpp"
#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "base/support/limits.hpp"
#include "base/support/refuted.hpp"
#include "base/support/spelling.hpp"
#include "model/presolve/consequences.hpp"
#include "model/presolve/epigraph.hpp"
#include "model/presolve/released_presolve.hpp"

namespace motzkin {
namespace {

Symbol stated_variable(const Measure& measure, int position) {
  if (position < 0 || position >= count(measure.variables))
    throw Refuted("presolve names a variable that the side lacks");
  return measure.variables[position];
}

Condition& stated_condition(Measure& measure, int index) {
  if (index < 0 || index >= count(measure.conditions)) throw Refuted("presolve names a condition that the side lacks");
  return measure.conditions[index];
}

/// A repeated factor has no slope at its zeros, so there is no multiplier for it, and no Newton step.
std::vector<Presolve::Factor> square_free_factors(const SymbolTable& symbols, const Measure& measure) {
  std::vector<Presolve::Factor> factors;
  for (int c = 0; c < count(measure.conditions); ++c) {
    const Polynomial& polynomial = measure.conditions[c].polynomial;
    if (!measure.conditions[c].equality || polynomial.degree() < 2) continue;
    const std::vector<Symbol> used = polynomial.symbols();
    if (std::any_of(used.begin(), used.end(), [&](Symbol s) { return symbols[s].is_table(); }) ||
        std::all_of(used.begin(), used.end(), [&](Symbol s) { return symbols[s].integer; }))
      continue;
    const Polynomial part = square_free_part(polynomial);
    if (part.degree() == polynomial.degree()) continue;
    factors.push_back({.condition = c});
    for (const auto& [monomial, coefficient] : part.terms()) {
      Presolve::Term& term = factors.back().terms.emplace_back(Presolve::Term{.coefficient = coefficient});
      for (const Symbol variable : monomial.factors()) term.monomial.push_back(measure.position_of(variable));
    }
  }
  return factors;
}

/// With p = q h, the zeros of p are those of q if h divides a power of q.
void substitute_factor(Measure& measure, const Presolve::Factor& stated) {
  Condition& condition = stated_condition(measure, stated.condition);
  Polynomial factor;
  for (const Presolve::Term& term : stated.terms) {
    std::vector<Symbol> variables;
    variables.reserve(term.monomial.size());
    for (const int position : term.monomial) variables.push_back(stated_variable(measure, position));
    factor.add(Monomial(variables), term.coefficient);
  }
  const std::optional<Polynomial> cofactor =
      factor.is_zero() ? std::nullopt : exact_quotient(condition.polynomial, factor);
  Polynomial power(1);
  for (int k = 0; cofactor && !cofactor->is_zero() && k <= cofactor->degree(); ++k)
    power = remainder_modulo(power * factor, {*cofactor});
  if (!condition.equality || !power.is_zero())
    throw Refuted("presolve states a factor that does not have the zeros of " + quote(condition.text));
  condition.polynomial = std::move(factor);
}

/// Takes steps that narrow the ranges. Every feasible point stays within them.
class RangeNarrowing {
 public:
  RangeNarrowing(SymbolTable& symbols, Measure& measure) : symbols_(symbols), measure_(measure) {}

  bool run(const std::vector<Presolve::Step>& steps) && {
    for (const Presolve::Step& step : steps) take(step);
    for (const auto& [variable, original] : originals_) {
      const SymbolInfo& info = symbols_[variable];
      const auto is_allowed = [&, &within = original](const std::optional<Rational>& end) {
        return !end || (within.contains(*end) && (!info.integer || is_integer(*end)));
      };
      if (info.range.is_empty() || !is_allowed(info.range.lower) || !is_allowed(info.range.upper))
        throw Refuted("presolve leaves " + quote(info.name) + " a range that is no part of its own");
    }
    return !is_empty_;
  }

 private:
  using ByVariable = std::multimap<Symbol, Consequence>;

  Polynomial combination(const Presolve::Step& step) const {
    if (step.conditions.size() != step.multipliers.size())
      throw Refuted("presolve needs one multiplier for each condition");
    Polynomial sum;
    for (int k = 0; k < count(step.conditions); ++k) {
      const Condition& condition = stated_condition(measure_, step.conditions[k]);
      if (step.multipliers[k] < 0 && !condition.equality)
        throw Refuted("in presolve, the multiplier of " + quote(condition.text) + " is negative");
      sum.add_multiple(step.multipliers[k], condition.polynomial);
    }
    return sum;
  }

  bool follows(const ByVariable& known, Symbol variable, const std::optional<Rational>& end, int direction) const {
    const auto [first, last] = known.equal_range(variable);
    return !end || std::any_of(first, last, [&](const auto& entry) {
      return symbols_[variable].integer ? entry.second.excess(*end + direction, direction) > 0
                                        : entry.second.excess(*end, direction) >= 0;
    });
  }

  void confirm(const Presolve::Step& step) const {
    const Polynomial inequality = combination(step);
    ByVariable known;
    const auto first_unproved = [&](std::vector<Consequence> more) {
      for (Consequence& consequence : more) known.emplace(consequence.variable, std::move(consequence));
      return std::find_if(step.ranges.begin(), step.ranges.end(), [&](const Presolve::Range& range) {
        const Symbol variable = stated_variable(measure_, range.variable);
        const auto is_fractional = [&](const std::optional<Rational>& end) { return end && !is_integer(*end); };
        return (symbols_[variable].integer && (is_fractional(range.lower) || is_fractional(range.upper))) ||
               !follows(known, variable, range.lower, -1) || !follows(known, variable, range.upper, 1);
      });
    };
    if (first_unproved(consequences_by_intervals(symbols_, inequality)) == step.ranges.end()) return;
    const auto unproved = first_unproved(consequences_of_ellipsoid(symbols_, inequality));
    if (unproved == step.ranges.end()) return;
    throw Refuted("the range that presolve states for " + quote(symbols_[measure_.variables[unproved->variable]].name) +
                  " does not follow from its conditions");
  }

  void take(const Presolve::Step& step) {
    if (!is_empty_) confirm(step);  // without a feasible point, any range holds them all
    for (const Presolve::Range& stated : step.ranges) {
      const Symbol variable = stated_variable(measure_, stated.variable);
      Interval& range = symbols_.range(variable);
      originals_.try_emplace(variable, range);
      if (stated.lower) range.lower = stated.lower;
      if (stated.upper) range.upper = stated.upper;
      is_empty_ = is_empty_ || range.is_empty();
    }
  }

  SymbolTable& symbols_;
  Measure& measure_;
  std::map<Symbol, Interval> originals_;
  bool is_empty_ = false;
};

/// The position of the one real that keeps a lone player's quadratic problem from being bounded, if it need not. A
/// small problem is as well solved with it.
std::optional<int> lone_epigraph(const Saddle& saddle, Role role, const std::vector<bool>& is_used) {
  constexpr int least_variables = 12;
  const Measure& measure = saddle.sides[role].measures[0];
  if (count(measure.variables) < std::max(least_variables, saddle.symbols.size()) ||
      std::ranges::none_of(measure.conditions, [](const Condition& c) { return c.polynomial.degree() == 2; }))
    return std::nullopt;
  std::vector<Symbol> open;
  for (const Symbol variable : measure.variables) {
    if (is_used[variable] && !saddle.symbols[variable].range.is_bounded()) open.push_back(variable);
  }
  if (count(open) != 1 || !needed_range(saddle, role, open[0])) return std::nullopt;
  return measure.position_of(open[0]);
}

}  // namespace

bool Presolver::narrow(SymbolTable& symbols, Measure& measure, Role role) {
  Presolve& chosen = choices_[role];
  if (rule_ == Rule::Current) chosen.factors = square_free_factors(symbols, measure);
  for (const Presolve::Factor& factor : chosen.factors) substitute_factor(measure, factor);
  if (rule_ != Rule::Stated) chosen.steps = released::range_steps(symbols, measure);
  return RangeNarrowing(symbols, measure).run(chosen.steps);
}

void Presolver::fix_unused(Saddle& saddle, Role role) {
  Side& side = saddle.sides[role];
  const Measure& measure = side.measures[0];
  std::vector<int>& unused = choices_[role].unused;
  const auto is_whole = [&](Symbol variable) { return saddle.symbols[variable].integer; };
  if (unused.empty() && (rule_ != Rule::Current || std::ranges::all_of(measure.variables, is_whole))) return;

  // The arguments of a table are whole, so a real is used only as a factor.
  std::vector<bool> is_used(saddle.symbols.size());
  const auto mark = [&](const Polynomial& polynomial) {
    for (const auto& term : polynomial.terms()) {
      for (int i = 0; i < term.first.degree(); ++i) is_used[term.first[i]] = true;
    }
  };
  for (const auto& part : saddle.payoff) mark(part.second);
  for (const Condition& condition : measure.conditions) mark(condition.polynomial);
  for (const Row& row : side.rows) mark(row.integrands.at(0));
  const auto is_unused = [&](Symbol variable) {
    return !is_whole(variable) && !is_used[variable] && !saddle.symbols[variable].range.is_empty();
  };
  if (rule_ == Rule::Current) {
    unused.clear();
    for (int i = 0; i < count(measure.variables); ++i) {
      if (is_unused(measure.variables[i])) unused.push_back(i);
    }
    if (const std::optional<int> position = lone_epigraph(saddle, role, is_used)) unused.push_back(*position);
  }
  for (const int position : unused) {
    const Symbol variable = stated_variable(measure, position);
    const Interval& range = saddle.symbols[variable].range;
    if (const std::optional<Interval> needed =
            is_used[variable] ? needed_range(saddle, role, variable) : std::nullopt) {
      saddle.symbols.range(variable) = *needed;
      side.had_unused_direction = true;
      continue;
    }
    if (!is_unused(variable)) throw Refuted(quote(saddle.symbols[variable].name) + " is no unused real variable");
    side.had_unused_direction = side.had_unused_direction || !range.is_bounded();
    const Rational value = range.contains(0)           ? Rational(0)
                           : range.lower > Rational(0) ? *range.lower
                                                       : range.upper.value();
    saddle.symbols.fix(variable, value);
  }
}

std::map<Symbol, Presolve::Placement> Presolver::placements(const Saddle& saddle, Role role) {
  if (rule_ != Rule::Stated) choices_[role].placements = released::placements(saddle, role);
  const Measure& measure = saddle.sides[role].measures[0];
  const auto finite_end = [&](Symbol variable) {
    const Interval& range = saddle.symbols[variable].range;
    return range.lower ? range.lower : range.upper;
  };
  std::map<Symbol, Presolve::Placement> placed;
  for (const Symbol variable : measure.variables) {
    if (!saddle.symbols[variable].range.is_bounded()) placed[variable].origin = finite_end(variable).value_or(0);
  }
  for (const Presolve::Placement& placement : choices_[role].placements) {
    const Symbol variable = stated_variable(measure, placement.variable);
    if (!placed.contains(variable) || finite_end(variable).value_or(placement.origin) != placement.origin ||
        placement.scale <= 0 || placement.power < 1 || placement.power > limits::degree)
      throw Refuted("presolve states no valid placement of " + quote(saddle.symbols[variable].name));
    placed[variable] = placement;
  }
  return placed;
}

std::vector<Rational> Presolver::row_scales(const SymbolTable& symbols, const std::vector<Row>& rows, Role role) {
  std::vector<Rational>& scales = choices_[role].row_scales;
  if (rule_ != Rule::Stated) {
    scales.clear();
    for (const Row& row : rows) scales.push_back(released::row_scale(symbols, row));
  }
  if (scales.empty()) return std::vector<Rational>(rows.size(), 1);
  if (scales.size() != rows.size() || *std::min_element(scales.begin(), scales.end()) <= 0)
    throw Refuted("presolve needs one positive scale for each row");
  return scales;
}

}  // namespace motzkin
