#include "model/piecewise/stages/worst_case.hpp"

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "model/piecewise/plain_program.hpp"

namespace motzkin::piecewise {
namespace {

bool holds_real_variable(const Symbols& symbols, const Polynomial& polynomial) {
  return std::ranges::any_of(symbols.variables_in(polynomial), [&](Symbol v) { return !symbols[v].integer; });
}

/// A condition on one variable becomes a part of its range.
void narrow_to(const Symbols& symbols, const Condition& condition, Box& ranges) {
  const std::vector<Symbol> own = condition.polynomial.symbols();
  if (condition.polynomial.degree() != 1 || own.size() != 1 || !symbols[own[0]].is_variable()) return;
  const Rational slope = condition.polynomial.coefficient({own[0]});
  const Rational end = -condition.polynomial.constant() / slope;
  auto& [lower, upper] = ranges[own[0]];
  if ((condition.equality || slope > 0) && (!lower || *lower < end)) lower = end;
  if ((condition.equality || slope < 0) && (!upper || *upper > end)) upper = end;
}

class Staging {
 public:
  Staging(const ReplyProblem& problem, const Control& control)
      : problem_(problem),
        party_(problem.game.parties[problem.role]),
        control_(control),
        symbols_(problem.game.symbols) {}

  WorstCaseProblem run(int measure) && {
    state(measure);
    if (!number_coordinates()) return {.is_empty = true};
    for (const Condition& condition : conditions_) {
      Condition mapped{renumbered(condition.polynomial), condition.equality};
      const Interval range = result_.symbols.enclose(mapped.polynomial);
      if (!is_nonnegative(range) || (mapped.equality && !is_nonpositive(range)))
        result_.conditions.push_back(std::move(mapped));
    }
    for (const Symbol variable : party_.variables) result_.player_point.push_back(image(variable));
    number_columns();
    result_.gain = outside_columns(gain_, [](auto& column, const Polynomial& slope) { column.cost = slope; });
    for (const Condition& excess : excesses_) {
      control_.check();
      const int row = count(result_.rows);
      const auto enter = [&](auto& column, const Polynomial& slope) {
        if (slope.degree() > 0) throw std::logic_error("a recourse has a slope that is no number");
        column.entries.emplace_back(row, -slope.constant());
      };
      result_.rows.push_back({outside_columns(excess.polynomial, enter), excess.equality});
    }
    return std::move(result_);
  }

 private:
  /// variable = at + rise - fall
  struct Hinge {
    Rational at;
    Symbol rise;
    Symbol fall;
  };

  /// variable = origin + sign * column
  struct Placing {
    int column;
    Rational origin;
    int sign;
  };

  void state(int measure) {
    const StatedGame& game = problem_.game;
    Substitution at(symbols_);
    at.set(game.parties[opponent(problem_.role)].variables, problem_.opposing[0][0].point);
    Polynomial gain = -problem_.stated_cost();
    if (!problem_.constraint) {
      if (!party_.samples.empty()) at.set(party_.sample_symbols, party_.samples[measure]);
      for (int r = 0; r < count(party_.rows); ++r) gain.add_multiple(problem_.prices[r], party_.rows[r].integrand);
    }
    variables_ = party_.variables;
    if (problem_.has_recourse()) {
      const LinearProgram& form = game.recourse.value()[opponent(problem_.role)];
      responses_ = form.variables;
      gain.add_multiple(-cost_sign(problem_.role), form.value);
      for (const Condition& condition : form.conditions) {
        control_.check();
        const Polynomial excess = -at(condition.polynomial);
        excesses_.push_back({condition.equality ? excess : lifted(excess, true), condition.equality});
      }
    }
    gain_ = lifted(at(gain), true);
    for (const Condition& condition : party_.conditions)
      conditions_.push_back(
          {condition.equality ? condition.polynomial : lifted(condition.polynomial, false), condition.equality});
  }

  /// Of a polynomial that the player wants high.
  Polynomial lifted(const Polynomial& polynomial, bool may_add_columns) {
    control_.check();
    Polynomial sum;
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
      const bool is_kink = monomial.degree() == 1 && symbols_[monomial[0]].kind == Meaning::Kind::Max;
      if (is_kink && coefficient > 0 && may_add_columns) {
        sum.add({pushed_up(monomial[0])}, coefficient);
      } else if (is_kink && coefficient < 0 && holds_real_variable(symbols_, Polynomial(monomial, 1))) {
        sum.add_multiple(coefficient, held_down(monomial[0]));
      } else {
        sum.add(monomial, coefficient);
      }
    }
    return sum;
  }

  Symbol pushed_up(Symbol kink) {
    if (const auto known = columns_of_kinks_.find(kink); known != columns_of_kinks_.end()) return known->second;
    const Symbol above = columns_of_kinks_[kink] = symbols_.add_variable("", false, {});
    responses_.push_back(above);
    for (const Polynomial& piece : symbols_[kink].operands)
      excesses_.push_back({lifted(piece, true) - Polynomial::symbol(above)});
    return above;
  }

  Polynomial held_down(Symbol kink) {
    if (const auto known = held_.find(kink); known != held_.end()) return known->second;
    if (std::optional<Polynomial> linear = hinged(symbols_[kink].operands)) return held_[kink] = *std::move(linear);
    variables_.push_back(symbols_.add_variable("", false, symbols_.ranges()[kink]));
    const Polynomial above = Polynomial::symbol(variables_.back());
    for (const Polynomial& piece : symbols_[kink].operands) conditions_.push_back({lifted(above - piece, false)});
    return held_[kink] = above;
  }

  /// The greater of two affine pieces in one variable, which meet in its range, where no other kink has split it.
  std::optional<Polynomial> hinged(const std::vector<Polynomial>& pieces) {
    if (pieces.size() != 2 || pieces[0].degree() > 1 || pieces[1].degree() > 1) return std::nullopt;
    const std::vector<Symbol> own = (pieces[0] - pieces[1]).symbols();
    if (own.size() != 1 || !symbols_[own[0]].is_variable() || symbols_[own[0]].integer ||
        !symbols_.is_smooth(pieces[0]))
      return std::nullopt;
    const Rational slope = (pieces[0] - pieces[1]).coefficient({own[0]});
    const Rational at = (pieces[1].constant() - pieces[0].constant()) / slope;
    const Interval range = symbols_.ranges()[own[0]];
    if (!range.contains(at)) return std::nullopt;
    if (!hinges_.contains(own[0])) {
      const Symbol rise = symbols_.add_variable("", false, {Rational(0), (range + exactly(-at)).upper});
      const Symbol fall = symbols_.add_variable("", false, {Rational(0), (exactly(at) + Rational(-1) * range).upper});
      hinges_[own[0]] = {at, rise, fall};
      std::erase(variables_, own[0]);
      variables_.insert(variables_.end(), {rise, fall});
    }
    const Hinge& hinge = hinges_.at(own[0]);
    if (hinge.at != at) return std::nullopt;
    return pieces[slope > 0 ? 1 : 0] + Polynomial({hinge.rise}, abs(slope));
  }

  static Polynomial joined(const Hinge& hinge) {
    return Polynomial(hinge.at) + Polynomial::symbol(hinge.rise) - Polynomial::symbol(hinge.fall);
  }

  bool number_coordinates() {
    Substitution split(symbols_);
    for (const auto& [variable, hinge] : hinges_) split.set(variable, joined(hinge));
    for (Condition& condition : conditions_) condition.polynomial = split(condition.polynomial);
    Box ranges = symbols_.ranges();
    for (const Condition& condition : conditions_) narrow_to(symbols_, condition, ranges);
    add_implied_ends(conditions_, ranges);
    for (const Symbol variable : variables_) {
      Interval& range = ranges[variable];
      const bool is_whole = symbols_[variable].integer;
      if (is_whole && range.lower) range.lower = Rational(ceiling_of(*range.lower));
      if (is_whole && range.upper) range.upper = Rational(floor_of(*range.upper));
      if (range.is_empty()) return false;
      images_[variable] = range.is_point() ? Polynomial(range.lower.value())
                                           : Polynomial::symbol(result_.symbols.add_variable("", is_whole, range));
    }
    result_.coordinates = result_.symbols.size();
    return true;
  }

  void number_columns() {
    for (const Symbol variable : responses_) {
      const auto& [lower, upper] = symbols_.ranges()[variable];
      placings_[variable] = {count(result_.columns), lower.value_or(upper.value_or(0)), !lower && upper ? -1 : 1};
      result_.columns.push_back({.is_free = !lower && !upper,
                                 .upper = lower && upper ? std::optional<Rational>(*upper - *lower) : std::nullopt});
    }
  }

  const Polynomial& image(Symbol symbol) {
    if (const auto known = images_.find(symbol); known != images_.end()) return known->second;
    if (hinges_.contains(symbol)) return images_[symbol] = renumbered(joined(hinges_.at(symbol)));
    if (symbols_[symbol].is_variable()) throw std::logic_error("a reply holds a variable of nobody");
    std::vector<Polynomial> operands;
    for (const Polynomial& operand : symbols_[symbol].operands) operands.push_back(renumbered(operand));
    return images_[symbol] = result_.symbols.apply(symbols_[symbol].kind, std::move(operands));
  }

  Polynomial renumbered(const Polynomial& polynomial) {
    return polynomial.substituted([&](Symbol symbol) { return image(symbol); });
  }

  /// Hands each column its slope, and returns the rest.
  template <class Take>
  Polynomial outside_columns(const Polynomial& polynomial, Take take) {
    std::map<Symbol, Polynomial> slopes;
    Polynomial rest;
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
      int i = 0;
      while (i < monomial.degree() && !placings_.contains(monomial[i])) ++i;
      i < monomial.degree() ? slopes[monomial[i]].add(monomial / Monomial{monomial[i]}, coefficient)
                            : rest.add(monomial, coefficient);
    }
    for (const auto& [variable, slope] : slopes) {
      const Placing& placing = placings_.at(variable);
      if (placing.origin != 0) rest.add_multiple(placing.origin, slope);
      take(result_.columns[placing.column], renumbered(placing.sign > 0 ? slope : -slope));
    }
    return renumbered(rest);
  }

  const ReplyProblem& problem_;
  const Party& party_;
  const Control& control_;

  Symbols symbols_;
  std::vector<Symbol> variables_;
  std::vector<Symbol> responses_;
  std::vector<Condition> conditions_;
  std::vector<Condition> excesses_;  // each need less its sum
  Polynomial gain_;                  // with the cost of the response
  std::map<Symbol, Symbol> columns_of_kinks_;
  std::map<Symbol, Polynomial> held_;
  std::map<Symbol, Hinge> hinges_;

  std::unordered_map<Symbol, Polynomial> images_;
  std::unordered_map<Symbol, Placing> placings_;
  WorstCaseProblem result_;
};

}  // namespace

Box WorstCaseProblem::with_functions(Box ranges) const {
  for (Symbol symbol = coordinates; symbol < symbols.size(); ++symbol)
    ranges.push_back(enclose(symbols[symbol], ranges));
  return ranges;
}

bool WorstCaseProblem::holds_real(const Polynomial& polynomial) const {
  return polynomial.degree() > 0 && holds_real_variable(symbols, polynomial);
}

bool faces_one_point(const ReplyProblem& problem) {
  return problem.opposing.size() == 1 && problem.opposing[0].size() == 1;
}

WorstCaseProblem as_worst_case(const ReplyProblem& problem, int measure, const Control& control) {
  return Staging(problem, control).run(measure);
}

}  // namespace motzkin::piecewise
