#include "model/piecewise/divisors.hpp"

#include <fmt/format.h>

#include <set>

#include "base/algebra/polyhedron.hpp"
#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "base/support/spelling.hpp"
#include "model/language/evaluator.hpp"
#include "model/piecewise/plain_program.hpp"
#include "motzkin/error.hpp"

namespace motzkin::piecewise {
namespace {

constexpr double first_steps = 2e4;  // before the linear program, which costs more than most searches
// Each of these takes about a second.
constexpr double most_steps = 2e6;
constexpr double most_tableau_entries = 2e5;

/// Tries to show that a divisor's being 0 contradicts the conditions, by halving the ranges of whole variables.
class ZeroSearch {
 public:
  ZeroSearch(const Symbols& symbols, const Polynomial& divisor, const std::vector<Condition>& conditions, Box ranges,
             const Control& control)
      : symbols_(symbols),
        own_(symbols.variables_in(divisor)),
        conditions_{{divisor, true}},
        ranges_(std::move(ranges)),
        control_(control) {
    conditions_.insert(conditions_.end(), conditions.begin(), conditions.end());
    std::vector<Symbol> used;
    for (const Condition& condition : conditions_) {
      for (const Symbol symbol : condition.polynomial.symbols()) used.push_back(symbol);
    }
    reached_ = symbols.reached_from(std::move(used));
  }

  bool excludes_zero() {
    const Box whole = ranges_;
    const auto refutes_within = [&](double steps) {
      steps_left_ = steps;
      const bool is_refuted = refutes(0);
      ranges_ = whole;
      return is_refuted;
    };
    return refutes_within(first_steps) || refutes_linearly() || (!is_settled_ && refutes_within(most_steps));
  }

  /// Such as "x = 0, y = 1", for the last zero that was met. It may be empty.
  const std::string& zero() const { return zero_; }

 private:
  Interval range_of(const Polynomial& polynomial) {
    steps_left_ -= count(polynomial.terms());
    return enclose(polynomial, ranges_);
  }

  bool is_plainly_empty() {
    for (const Symbol symbol : reached_) {
      if (symbols_[symbol].is_variable()) continue;
      for (const Polynomial& operand : symbols_[symbol].operands) steps_left_ -= count(operand.terms());
      ranges_[symbol] = enclose(symbols_[symbol], ranges_);
    }
    return std::ranges::any_of(conditions_, [&](const Condition& condition) {
      const Interval range = range_of(condition.polynomial);
      return condition.equality ? !range.contains(0) : range.upper && *range.upper < 0;
    });
  }

  /// By the linear conditions, in which a function counts as a variable.
  bool refutes_linearly() {
    const int size = count(reached_);
    steps_left_ -= 1.0 * size * (2 * size + 2 * count(conditions_));
    if (1.0 * size * (size + count(conditions_)) > most_tableau_entries) return false;
    std::vector<Polyhedron::Affine> forms;
    const auto add = [&](const Polynomial& linear) {
      Polyhedron::Affine& form = forms.emplace_back(size + 1);
      for (const auto& [monomial, coefficient] : linear.terms())
        form[monomial.is_one() ? size : std::ranges::lower_bound(reached_, monomial[0]) - reached_.begin()] =
            coefficient;
    };
    for (const Condition& condition : conditions_) {
      if (condition.polynomial.degree() > 1) continue;
      add(condition.polynomial);
      if (condition.equality) add(-condition.polynomial);
    }
    for (const Symbol symbol : reached_) {
      const auto& [lower, upper] = ranges_[symbol];
      if (lower) add(Polynomial::symbol(symbol) - Polynomial(*lower));
      if (upper) add(Polynomial(*upper) - Polynomial::symbol(symbol));
    }
    return Polyhedron(size, std::move(forms), &control_).is_empty();
  }

  std::optional<Symbol> widest_among(const std::vector<Symbol>& candidates) const {
    std::optional<Symbol> widest;
    Rational greatest;
    for (const Symbol symbol : candidates) {
      const Interval& range = ranges_[symbol];
      if (!symbols_[symbol].integer) continue;
      if (!range.is_bounded()) return symbol;
      if (const Rational width = range.upper.value() - range.lower.value(); width > greatest) {
        widest = symbol;
        greatest = width;
      }
    }
    return widest;
  }

  /// The last value of the lower part. An endless range is cut ever further out.
  static Rational cut_of(const Interval& range) {
    if (range.lower && range.upper) return floor_of((*range.lower + *range.upper) / 2);
    if (range.lower) return *range.lower + abs(*range.lower);
    return range.upper ? Rational(*range.upper - abs(*range.upper) - 1) : Rational(0);
  }

  void note_zero() {
    constexpr int most_named = 8;
    std::vector<std::string> values;
    for (int i = 0; i < std::min(count(own_), most_named); ++i)
      values.push_back(printable(symbols_[own_[i]].name) + " = " + to_string(ranges_[own_[i]].lower.value()));
    if (count(own_) > most_named) values.emplace_back("...");
    zero_ = fmt::format("{}", fmt::join(values, ", "));
  }

  bool refutes(int depth) {
    constexpr int deepest = 2000;
    control_.check();
    if (is_plainly_empty()) return true;
    if (steps_left_ < 0 || depth > deepest) return false;
    std::optional<Symbol> variable = widest_among(own_);
    if (!variable) {
      note_zero();
      variable = widest_among(reached_);
      steps_left_ -= count(reached_);
    }
    if (!variable) {
      is_settled_ = !refutes_linearly();
      return !is_settled_;
    }
    const Interval whole = ranges_[*variable];
    const Rational cut = cut_of(whole);
    for (const Interval& part : {Interval{whole.lower, cut}, Interval{Rational(cut + 1), whole.upper}}) {
      ranges_[*variable] = part;
      if (!refutes(depth + 1)) return false;
    }
    ranges_[*variable] = whole;
    return true;
  }

  const Symbols& symbols_;
  std::vector<Symbol> own_;  // the divisor's variables
  std::vector<Condition> conditions_;
  std::vector<Symbol> reached_;
  Box ranges_;
  const Control& control_;
  double steps_left_ = 0;
  bool is_settled_ = false;  // a zero has passed every test
  std::string zero_;
};

/// Those that divide have no meaning yet, and could not rule a zero out.
std::vector<Condition> conditions_without_division(const StatedGame& game) {
  const auto is_quotient = [&](Symbol symbol) { return game.symbols[symbol].kind == Meaning::Kind::Reciprocal; };
  std::vector<Condition> conditions;
  for (const Role role : both_roles) {
    std::ranges::copy_if(
        game.parties[role].conditions, std::back_inserter(conditions), [&](const Condition& condition) {
          return std::ranges::none_of(game.symbols.reached_from(condition.polynomial.symbols()), is_quotient);
        });
  }
  return conditions;
}

Box with_implied_ends(const Symbols& symbols, const std::vector<Condition>& conditions) {
  Box ranges = symbols.ranges();
  add_implied_ends(conditions, ranges);
  for (Symbol symbol = 0; symbol < symbols.size(); ++symbol) {
    auto& [lower, upper] = ranges[symbol];
    if (symbols[symbol].integer && lower) lower = ceiling_of(*lower);
    if (symbols[symbol].integer && upper) upper = floor_of(*upper);
  }
  return ranges;
}

}  // namespace

void require_nonzero(const std::vector<Divisor>& divisors, const StatedGame& game, const Control& control) {
  if (divisors.empty()) return;
  const std::vector<Condition> conditions = conditions_without_division(game);
  const Box ranges = with_implied_ends(game.symbols, conditions);
  if (std::ranges::any_of(ranges, &Interval::is_empty)) return;
  std::set<Polynomial> seen;
  for (const Divisor& divisor : divisors) {
    if (!game.symbols.enclose(divisor.value).contains(0) || !seen.insert(divisor.value).second) continue;
    ZeroSearch search(game.symbols, divisor.value, conditions, ranges, control);
    if (search.excludes_zero()) continue;
    const std::string cause = search.zero().empty() ? "no proof was found that it is never 0"
                                                    : "no constraint is seen to rule out " + search.zero();
    try {
      fail_at(divisor.reciprocal,
              fmt::format("the divisor {} may be zero: {}; add a constraint, or divide by e + (e == 0) in place of e",
                          quote(to_string(divisor.reciprocal.operands()[0])), cause));
    } catch (const InputError& error) {
      throw error.within(divisor.place);
    }
  }
}

}  // namespace motzkin::piecewise
