#include "method/convex/exact_solves.hpp"

#include <algorithm>

#include "base/algebra/integer_quadratic.hpp"
#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "numeric/lp/sparse_program.hpp"

namespace motzkin::convex {
namespace {

using Conditions = std::vector<const Condition*>;

Conditions pointers_to(const std::vector<Condition>& conditions) {
  Conditions pointers;
  pointers.reserve(conditions.size());
  for (const Condition& condition : conditions) pointers.push_back(&condition);
  return pointers;
}

/// Minimises a linear cost, subject to linear conditions and a box.
std::optional<PricedPoint> linear_optimum(const Polynomial& cost, const Conditions& conditions, const Box& box,
                                          const Control& control, lp::Basis basis = {}) {
  lp::SparseProgram program;
  program.columns.reserve(box.size());
  for (const Interval& range : box) program.columns.push_back({0, range.lower, range.upper});
  for (const auto& [monomial, coefficient] : cost.terms()) {
    if (!monomial.is_one()) program.columns[monomial[0]].objective = -coefficient;
  }
  program.rows.reserve(conditions.size());
  for (const Condition* condition : conditions) {
    control.check();
    program.rows.push_back({.bound = -condition->polynomial.constant(), .equality = condition->equality});
    program.rows.back().terms.reserve(condition->polynomial.terms().size());
    for (const auto& [monomial, coefficient] : condition->polynomial.terms()) {
      if (!monomial.is_one()) program.rows.back().terms.emplace_back(monomial[0], coefficient);
    }
  }
  std::optional<lp::Solution> solution = lp::seek_exactly(program, control, std::move(basis));
  if (!solution) return std::nullopt;
  return PricedPoint{std::move(solution->values), std::move(solution->prices)};
}

/// The derivative of a polynomial of degree at most 2 in each variable.
std::vector<Polynomial> gradient(const Polynomial& quadratic, int size) {
  std::vector<Polynomial> slopes(size);
  for (const auto& [monomial, coefficient] : quadratic.terms()) {
    if (monomial.degree() == 1) slopes[monomial[0]].add({}, coefficient);
    if (monomial.degree() < 2) continue;
    slopes[monomial[0]].add({monomial[1]}, coefficient);
    slopes[monomial[1]].add({monomial[0]}, coefficient);
  }
  return slopes;
}

/// The optimality conditions of a quadratic program are linear, but for "each slack or its multiplier is 0". So one of
/// each pair is guessed to vanish, and their sum is minimised. Where both stay positive, the guess is turned round.
class Complementarity {
 public:
  Complementarity(const ScaledProgram& program, const Box& box, const Guess& guess)
      : size_(program.size()), rows_(count(program.rows)), box_(box) {
    std::vector<Polynomial> slopes = gradient(program.program.cost, size_);
    const bool is_known = !guess.reduced.empty();
    const auto add_multiplier = [&](const Condition& condition, bool is_tight) {
      const int symbol = count(box_);
      box_.push_back(condition.equality ? Interval() : Interval{Rational(0), std::nullopt});
      for (const auto& [monomial, coefficient] : condition.polynomial.terms()) {
        if (!monomial.is_one()) slopes[monomial[0]].add({symbol}, -coefficient);
      }
      if (!condition.equality) pairs_.push_back({condition.polynomial, symbol, is_tight});
    };
    for (int r = 0; r < rows_; ++r) {
      add_multiplier(conditions_.emplace_back(*program.rows[r].exact),
                     is_known && program.rows[r].form(guess.point) < guess.multipliers[r]);
    }
    for (int v = 0; v < size_; ++v) {
      if (box[v].is_point()) continue;
      if (const auto& end = box[v].lower)
        add_multiplier({Polynomial::symbol(v) - Polynomial(*end)},
                       is_known && guess.point[v] - program.lower[v] < guess.reduced[v]);
      if (const auto& end = box[v].upper)
        add_multiplier({Polynomial(*end) - Polynomial::symbol(v)},
                       is_known && program.upper[v] - guess.point[v] < -guess.reduced[v]);
    }
    for (int v = 0; v < size_; ++v) {
      if (!box[v].is_point()) conditions_.push_back({std::move(slopes[v]), true});
    }
  }

  std::optional<PricedPoint> solve(const Control& control) && {
    constexpr int plain_rounds = 3;
    for (int round = 0; round <= plain_rounds; ++round) {
      if (!attempt(control)) return std::nullopt;
      if (open_pair_ < 0) break;
    }
    if (open_pair_ >= 0) force(open_pair_, control);
    const auto multipliers = values_.begin() + size_;
    return PricedPoint{{values_.begin(), multipliers}, {multipliers, multipliers + rows_}};
  }

 private:
  struct Pair {
    Polynomial slack;
    Symbol multiplier;
    bool is_tight;

    Polynomial vanishing(bool tight) const { return tight ? slack : Polynomial::symbol(multiplier); }
  };

  /// Returns whether the linear conditions have a solution.
  bool attempt(const Control& control) {
    Polynomial misfit;
    for (const Pair& pair : pairs_) misfit += pair.vanishing(pair.is_tight);
    --attempts_left_;
    std::optional<PricedPoint> solution = linear_optimum(misfit, pointers_to(conditions_), box_, control);
    if (!solution) return false;
    values_ = std::move(solution->point);
    const IntegerMultiple point = integer_multiple(values_);
    open_pair_ = -1;
    for (int p = 0; p < count(pairs_); ++p) {
      Pair& pair = pairs_[p];
      const bool has_slack = IntegerQuadratic(pair.slack).sign(point) > 0;
      const bool has_price = values_[pair.multiplier] > 0;
      if (has_slack && has_price) open_pair_ = p;
      if (pair.is_tight ? has_slack : has_price) pair.is_tight = !pair.is_tight;
    }
    return true;
  }

  /// Turning guesses round can cycle. This tries each side of a pair as an equality, and returns whether one works.
  bool force(int p, const Control& control) {
    const bool first = pairs_[p].is_tight;
    for (const bool tight : {first, !first}) {
      conditions_.push_back({pairs_[p].vanishing(tight), true});
      if (attempts_left_ > 0 && attempt(control) && (open_pair_ < 0 || force(open_pair_, control))) return true;
      conditions_.pop_back();
    }
    return false;
  }

  int size_;
  int rows_;
  Box box_;  // of the variables, and then of the multipliers
  std::vector<Condition> conditions_;
  std::vector<Pair> pairs_;
  std::vector<Rational> values_;  // of the last solution
  int open_pair_ = -1;            // one that it leaves positive on both sides
  int attempts_left_ = 300;
};

Polynomial without_constant(const Polynomial& polynomial) { return polynomial - Polynomial(polynomial.constant()); }

}  // namespace

std::optional<PricedPoint> exact_optimum(const ScaledProgram& program, const Box& box, const Guess& guess,
                                         const Control& control) {
  if (program.program.cost.degree() == 2) return Complementarity(program, box, guess).solve(control);
  Conditions rows;
  for (const ScaledProgram::Row& row : program.rows) rows.push_back(row.exact);
  return linear_optimum(program.program.cost, rows, box, control, guess.basis);
}

/// Minimises the amount by which every row may be missed.
std::optional<std::vector<Rational>> exact_conflict(const ScaledProgram& program, const std::vector<int>& suspects,
                                                    const Control& control) {
  Box box = program.box;
  box.push_back({Rational(0), std::nullopt});
  std::vector<Condition> eased;
  for (const int r : suspects) {
    const ScaledProgram::Row& row = program.rows[r];
    const Polynomial miss({program.size()}, power_of_two(row.exponent));
    eased.push_back({miss + row.exact->polynomial});
    if (row.exact->equality) eased.push_back({miss - row.exact->polynomial});
  }
  const std::optional<PricedPoint> least =
      linear_optimum(Polynomial::symbol(program.size()), pointers_to(eased), box, control);
  if (!least || least->point.back() == 0) return std::nullopt;
  std::vector<Rational> multipliers(program.rows.size());
  auto price = least->multipliers.begin();
  for (const int r : suspects) {
    multipliers[r] = *price++;
    if (program.rows[r].exact->equality) multipliers[r] -= *price++;
  }
  return multipliers;
}

/// No quadratic may bend along it, so the products have no gradient there.
std::optional<std::vector<Rational>> exact_ray(const ScaledProgram& program, const Control& control) {
  Box steps;
  for (int v = 0; v < program.size(); ++v) {
    const Rational unit = power_of_two(program.exponents[v]);
    steps.push_back({program.box[v].lower ? Rational(0) : Rational(-unit), program.box[v].upper ? Rational(0) : unit});
  }
  std::vector<Condition> conditions;
  const auto straightened = [&](const Polynomial& quadratic) {
    Polynomial linear;
    for (const auto& [monomial, coefficient] : quadratic.terms()) {
      if (monomial.degree() == 1) linear.add(monomial, coefficient);
    }
    if (quadratic.degree() < 2) return linear;
    for (const Polynomial& slope : gradient(quadratic, program.size())) {
      if (slope.degree() > 0) conditions.push_back({without_constant(slope), true});
    }
    return linear;
  };
  for (const ScaledProgram::Row& row : program.rows) {
    Polynomial linear = straightened(row.exact->polynomial);
    conditions.push_back({std::move(linear), row.exact->equality});
  }
  const Polynomial slope = straightened(program.program.cost);
  std::optional<PricedPoint> steepest = linear_optimum(slope, pointers_to(conditions), steps, control);
  if (!steepest || slope.evaluate(steepest->point) >= 0) return std::nullopt;
  return std::move(steepest->point);
}

}  // namespace motzkin::convex
