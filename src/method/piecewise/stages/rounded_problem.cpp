#include "method/piecewise/stages/rounded_problem.hpp"

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "method/piecewise/stages/tuning.hpp"
#include "model/piecewise/feasibility.hpp"
#include "numeric/lp/sparse_program.hpp"

namespace motzkin::piecewise {
namespace {

double rounded_function(Meaning::Kind kind, const Reals& operands) {
  if (kind == Meaning::Kind::Max) return std::ranges::max(operands);
  if (kind == Meaning::Kind::Norm)
    return std::sqrt(std::inner_product(operands.begin(), operands.end(), operands.begin(), 0.0));
  if (kind == Meaning::Kind::Positive) return operands[0] > stage_tuning::rounding ? 1 : 0;
  return std::abs(operands[0]) > stage_tuning::rounding ? 1 / operands[0] : 0;
}

/// The size of the numbers that describe the set, and of the coordinates at which a need changes its sign.
double largest_number(const WorstCaseProblem& problem) {
  double largest = 1;
  const auto note = [&](const Polynomial& polynomial) {
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
      if (monomial.degree() == 1) largest = std::max(largest, std::abs(to_double(polynomial.constant() / coefficient)));
    }
  };
  for (const Condition& condition : problem.conditions) note(condition.polynomial);
  for (const WorstCaseProblem::Row& row : problem.rows) note(row.need);
  for (int j = 0; j < problem.coordinates; ++j) {
    const auto& [lower, upper] = problem.symbols.ranges()[j];
    largest = std::max({largest, std::abs(to_double(lower.value_or(0))), std::abs(to_double(upper.value_or(0)))});
  }
  return largest;
}

}  // namespace

RoundedPolynomial::RoundedPolynomial(const Polynomial& polynomial) {
  for (const auto& [monomial, coefficient] : polynomial.terms()) terms_.emplace_back(monomial, coefficient.get_d());
}

double RoundedPolynomial::operator()(const Reals& values) const {
  double sum = 0;
  for (const auto& [monomial, coefficient] : terms_) sum += coefficient * monomial.evaluate(values);
  return sum;
}

double RoundedPolynomial::size(const Reals& values) const {
  double sum = 0;
  for (const auto& [monomial, coefficient] : terms_) sum += std::abs(coefficient * monomial.evaluate(values));
  return sum;
}

RoundedProblem::RoundedProblem(const WorstCaseProblem& problem) : exact(problem), gain(problem.gain) {
  const double far = std::ceil(stage_tuning::search_reach * largest_number(problem));
  for (int j = 0; j < problem.coordinates; ++j) {
    const Interval& range = problem.symbols.ranges()[j];
    lower.push_back(range.lower ? to_double(*range.lower) : -far);
    upper.push_back(range.upper ? to_double(*range.upper) : far);
  }
  for (const WorstCaseProblem::Row& row : problem.rows) needs.emplace_back(row.need);
  for (const Condition& condition : problem.conditions) conditions.emplace_back(condition.polynomial);
  for (int k = 0; k < count(problem.columns); ++k) {
    if (problem.columns[k].cost.degree() > 0) varying_costs.emplace_back(k, problem.columns[k].cost);
  }
  for (Symbol symbol = problem.coordinates; symbol < problem.symbols.size(); ++symbol)
    operands_.emplace_back(problem.symbols[symbol].operands.begin(), problem.symbols[symbol].operands.end());
}

Reals RoundedProblem::with_functions(Reals point) const {
  for (const std::vector<RoundedPolynomial>& own : operands_) {
    Reals operands;
    for (const RoundedPolynomial& operand : own) operands.push_back(operand(point));
    point.push_back(rounded_function(exact.symbols[count(point)].kind, operands));
  }
  return point;
}

bool RoundedProblem::admits(const Reals& point) const {
  if (count(point) != exact.coordinates) return false;
  for (int j = 0; j < exact.coordinates; ++j) {
    const Interval& range = exact.symbols.ranges()[j];
    if ((range.lower && point[j] < lower[j]) || (range.upper && point[j] > upper[j])) return false;
    if (!std::isfinite(point[j]) || (exact.symbols[j].integer && point[j] != std::round(point[j]))) return false;
  }
  const Reals values = with_functions(point);
  for (int c = 0; c < count(conditions); ++c) {
    const double value = conditions[c](values);
    const double miss = exact.conditions[c].equality ? std::abs(value) : -value;
    if (miss > stage_tuning::rounding * conditions[c].size(values)) return false;
  }
  return true;
}

bool RoundedProblem::holds(const Point& point) const {
  Box ranges;
  for (const Rational& entry : point) ranges.push_back(exactly(entry));
  ranges = exact.with_functions(std::move(ranges));
  return std::ranges::all_of(exact.conditions, [&](const Condition& condition) {
    const Interval value = enclose(condition.polynomial, ranges);
    return holds_throughout(condition, value);
  });
}

/// The reals that are at no end move a little, to where the nearly tight rows have the least slack.
bool RoundedProblem::move_onto_faces(Point& point, const Reals& near, const Control& control) const {
  const Reals values = with_functions(near);
  lp::SparseProgram program;
  bool can_move = false;
  for (int j = 0; j < exact.coordinates; ++j) {
    const Interval& range = exact.symbols.ranges()[j];
    const bool stays = exact.symbols[j].integer || range.lower == point[j] || range.upper == point[j];
    const Rational room = stays ? Rational(0) : power_of_two_above(Rational(stage_tuning::clear_margin * width(j)));
    program.columns.push_back({0, Rational(point[j] - room), Rational(point[j] + room)});
    program.columns[j].lower = std::max(program.columns[j].lower, range.lower);
    if (range.upper) program.columns[j].upper = std::min(program.columns[j].upper, range.upper);
    can_move = can_move || !stays;
  }
  bool misses_a_face = false;
  for (int c = 0; c < count(conditions) && can_move; ++c) {
    const auto& [slack, equality, text] = exact.conditions[c];
    if (!exact.is_affine(slack) || conditions[c](values) > stage_tuning::clear_margin * conditions[c].size(values))
      continue;
    misses_a_face = misses_a_face || slack.evaluate(point) != 0;
    program.rows.push_back({{}, -slack.constant(), equality});
    for (const Symbol j : slack.symbols()) {
      program.rows.back().terms.emplace_back(j, slack.coefficient({j}));
      program.columns[j].objective -= slack.coefficient({j});
    }
  }
  if (!misses_a_face) return true;
  std::optional<lp::Solution> solution = lp::seek_exactly(program, control);
  if (solution) point = std::move(solution->values);
  return solution.has_value();
}

std::optional<Point> RoundedProblem::exact_point(const Reals& point, const Control& control) const {
  Point found;
  for (int j = 0; j < exact.coordinates; ++j) {
    const Interval& range = exact.symbols.ranges()[j];
    const double tolerance = stage_tuning::rounding * width(j);
    if (range.lower && point[j] <= lower[j] + tolerance) {
      found.push_back(*range.lower);
    } else if (range.upper && point[j] >= upper[j] - tolerance) {
      found.push_back(*range.upper);
    } else {
      const int bits = std::max(0, stage_tuning::coordinate_bits - std::ilogb(width(j)));
      found.push_back(simple_fraction_near(point[j], std::ldexp(1.0, -bits), stage_tuning::simple_denominator)
                          .value_or(dyadic(point[j], bits)));
    }
  }
  if (move_onto_faces(found, point, control) && holds(found)) return found;
  return std::nullopt;
}

Reals rounded(const Point& point) {
  Reals reals;
  reals.reserve(point.size());
  for (const Rational& entry : point) reals.push_back(is_integer(entry) ? entry.get_d() : to_double(entry));
  return reals;
}

void Leaders::offer(double value, const Reals& point, const Point* exact) {
  if (std::isnan(value) || (count(leads_) == most_ && value <= leads_.back().value)) return;
  const auto is_near = [](double left, double right) {
    return std::abs(left - right) <= stage_tuning::rounding * (std::abs(left) + std::abs(right));
  };
  const auto same =
      std::ranges::find_if(leads_, [&](const Lead& lead) { return std::ranges::equal(lead.point, point, is_near); });
  if (same != leads_.end()) {
    if (exact == nullptr || same->exact == *exact) {
      if (std::isfinite(value) || !std::isfinite(same->value)) return;
    }
    leads_.erase(same);
  }
  leads_.insert(std::ranges::upper_bound(leads_, value, std::greater(), &Lead::value),
                {value, point, exact != nullptr ? std::optional(*exact) : std::nullopt});
  if (count(leads_) > most_) leads_.pop_back();
}

}  // namespace motzkin::piecewise
