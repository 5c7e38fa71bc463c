#include "method/convex/relaxer.hpp"

#include <cmath>
#include "base/algebra/integers.hpp"

#include "base/support/count.hpp"
#include "method/convex/exact_solves.hpp"
#include "method/convex/repair.hpp"
#include "method/convex/tuning.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin::convex {
namespace {

/// The box, with each variable fixed whose bound is active in the guess.
Box with_active_bounds_fixed(const ScaledProgram& program, const Guess& guess) {
  Box box = program.box;
  for (int v = 0; v < count(guess.reduced); ++v) {
    const bool is_low = guess.reduced[v] > 0;
    if (std::abs(guess.reduced[v]) > tuning::active_reduced_cost &&
        std::abs(guess.point[v] - (is_low ? program.lower : program.upper)[v]) < tuning::active_reduced_cost / 100)
      is_low ? box[v].upper = box[v].lower : box[v].lower = box[v].upper;
  }
  return box;
}

}  // namespace

Relaxer::Relaxer(const ConvexProgram& program, const std::vector<Curvature>& curvatures, const Control& control)
    : program_(program), control_(control), guide_(program, control), bounds_(program, curvatures) {}

void Relaxer::add_cuts(std::vector<std::pair<CuttingPlane, Polynomial>> cuts) {
  std::vector<std::pair<const Condition*, int>> numbered;
  for (std::pair<CuttingPlane, Polynomial>& cut : cuts) {
    numbered.emplace_back(&inequalities_.emplace_back(Condition{std::move(cut.second)}), count(bounds_.conditions()));
    bounds_.add_inequality(inequalities_.back().polynomial);
    cuts_.push_back(std::move(cut.first));
  }
  guide_.add_rows(numbered);
}

Relaxed Relaxer::proved(Combination combination) const {
  control_.spend(bounds_.effort());
  Minorant minorant = bounds_.minorant(combination);
  LeastCost least = bounds_.shown_by(minorant, minorant.least_in(box()));
  return {std::move(combination), std::move(minorant), std::move(least)};
}

/// A variable without an end needs a slope of exactly 0, which simple fractions may give, or else a repair.
std::optional<Relaxed> Relaxer::estimate(const Guess& guess) const {
  const bool is_conflict = guess.kind == Guess::Kind::Infeasible;
  const double size = is_conflict ? largest_magnitude(guess.multipliers) : 1;
  if (size < 1 / tuning::largest_number || (!is_conflict && guess.point.empty())) return std::nullopt;
  const auto is_proof = [&](const Relaxed& relaxed) {
    return is_conflict ? relaxed.least.infeasible : relaxed.least.cost.has_value();
  };
  for (int sign = 1; sign >= (is_conflict ? -1 : 1); sign -= 2) {
    Relaxed relaxed = proved(guide_.scaled().rounded_combination(guess, sign / size, false));
    if (is_proof(relaxed)) return relaxed;
    if (relaxed.minorant.least_in(box())) continue;
    if (std::optional<Minorant> level =
            level_slopes(guide_.scaled(), bounds_, relaxed.combination, relaxed.minorant, control_)) {
      relaxed.least = bounds_.shown_by(*level, level->least_in(box()));
      relaxed.minorant = *std::move(level);
      if (is_proof(relaxed)) return relaxed;
    }
    relaxed = proved(guide_.scaled().rounded_combination(guess, sign / size, true));
    if (is_proof(relaxed)) return relaxed;
  }
  return std::nullopt;
}

std::optional<std::vector<Rational>> Relaxer::point_near(const Guess& guess) const {
  if (guess.kind == Guess::Kind::Infeasible || guess.point.empty()) return std::nullopt;
  return feasible_near(guide_.scaled(), guess.point, control_);
}

Combination Relaxer::combination_of(bool infeasible, const std::vector<Rational>& multipliers) const {
  Combination combination{.infeasible = infeasible};
  for (int r = 0; r < count(multipliers); ++r) {
    if (multipliers[r] == 0) continue;
    combination.conditions.push_back(guide_.scaled().rows[r].number);
    combination.multipliers.push_back(multipliers[r]);
  }
  return combination;
}

std::optional<Relaxed> Relaxer::optimum(const Box& part, const Guess& guess) const {
  if (!program_.has_linear_conditions()) return std::nullopt;
  std::optional<PricedPoint> priced = exact_optimum(guide_.scaled(), part, guess, control_);
  if (!priced) return std::nullopt;
  Combination combination = combination_of(false, priced->multipliers);
  if (!guide_.is_linear()) combination.tangent = priced->point;
  Relaxed relaxed = proved(std::move(combination));
  relaxed.exact_point = std::move(priced->point);
  return relaxed;
}

std::optional<Relaxed> Relaxer::conflict(const Guess& guess) const {
  const ScaledProgram& scaled = guide_.scaled();
  const double negligible = tuning::negligible_multiplier * largest_magnitude(guess.multipliers);
  std::vector<int> all;
  std::vector<int> suspects;
  for (int r = 0; r < count(scaled.rows); ++r) {
    if (!scaled.rows[r].form.products.empty()) continue;
    all.push_back(r);
    if (guess.kind == Guess::Kind::Infeasible && r < count(guess.multipliers) &&
        std::abs(guess.multipliers[r]) > negligible)
      suspects.push_back(r);
  }
  std::optional<std::vector<Rational>> multipliers;
  if (!suspects.empty() && suspects != all) multipliers = exact_conflict(scaled, suspects, control_);
  if (!multipliers) multipliers = exact_conflict(scaled, all, control_);
  return multipliers ? std::optional(proved(combination_of(true, *multipliers))) : std::nullopt;
}

std::optional<Relaxed> Relaxer::ray() const {
  const std::optional<std::vector<Rational>> direction =
      is_bounded(box()) ? std::nullopt : exact_ray(guide_.scaled(), control_);
  if (!direction) return std::nullopt;
  const std::vector<mpz_class> integers = primitive_multiple(*direction);
  return Relaxed{.ray = {integers.begin(), integers.end()}};
}

/// An exact solve that has no solution is slow, so the guess says which question comes first.
Relaxed Relaxer::settle(const Guess& guess) const {
  std::optional<Relaxed> relaxed;
  if (guess.kind == Guess::Kind::Optimal) {
    if (!guide_.is_linear()) {
      if (const Box part = with_active_bounds_fixed(guide_.scaled(), guess); part != box())
        relaxed = optimum(part, guess);
      if (relaxed && relaxed->least.cost < bounds_.cost().value(integer_multiple(relaxed->exact_point)))
        relaxed.reset();
    }
    if (!relaxed) relaxed = optimum(box(), guess);
  }
  if (!relaxed) relaxed = conflict(guess);
  if (!relaxed && guess.kind != Guess::Kind::Infeasible) relaxed = ray();
  if (!relaxed && guess.kind != Guess::Kind::Optimal) relaxed = optimum(box(), guess);
  if (!relaxed && guess.kind == Guess::Kind::Infeasible) relaxed = ray();
  return std::move(relaxed).value_or(Relaxed());
}

/// The fractions of a quadratic program grow with the number of variables that its products link.
bool Relaxer::is_quick_to_settle(const Guess& guess) const {
  if (guide_.is_linear()) return true;
  const auto is_long = [](const auto& term) {
    return bit_length(term.second.get_den()) > tuning::longest_settled_denominator;
  };
  if (!program_.has_linear_conditions() || std::ranges::any_of(program_.cost.terms(), is_long)) return false;
  const ScaledProgram& scaled = guide_.scaled();
  const Box part = with_active_bounds_fixed(scaled, guess);
  double terms = count(scaled.cost.products);
  for (const ScaledProgram::Row& row : scaled.rows) terms += count(row.form.terms);
  const auto free = std::ranges::count_if(part, [](const Interval& range) { return !range.is_point(); });
  return tuning::settling_effort(terms, static_cast<double>(free)) <= tuning::quick_effort;
}

}  // namespace motzkin::convex
