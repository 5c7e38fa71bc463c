#include "method/convex/repair.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "method/convex/tuning.hpp"
#include "numeric/lp/sparse_system.hpp"

namespace motzkin::convex {
namespace {

void add_entry(lp::Equation& equation, int unknown, const Rational& coefficient) {
  if (coefficient == 0) return;
  const auto entry = equation.terms.try_emplace(equation.terms.end(), unknown);
  if ((entry->second += coefficient) == 0) equation.terms.erase(entry);
}

/// Each unknown is a variable's change in units of its room, so that those near an end move least.
class PointRepair {
 public:
  PointRepair(const ScaledProgram& program, const Vector& guess, bool snaps, const Control& control)
      : program_(program),
        control_(control),
        point_(program.rounded_point(guess, false)),
        is_held_(program.rows.size()) {
    for (int v = 0; v < program.size(); ++v) {
      const double room = std::min({guess[v] - program.lower[v], program.upper[v] - guess[v], 1.0});
      const bool is_at_end = !(room > (snaps ? tuning::snapped_distance : 0)) || !program.box[v].contains(point_[v]);
      units_.push_back(is_at_end ? 0 : power_of_two(std::ilogb(room) + program.exponents[v]));
      const auto& [lower, upper] = program.box[v];
      const bool is_low = lower && (!upper || guess[v] - program.lower[v] < program.upper[v] - guess[v]);
      if (is_at_end) point_[v] = is_low ? *lower : upper.value_or(0);
    }
    for (const ScaledProgram::Row& row : program.rows) rows_.emplace_back(row.exact->polynomial);
  }

  std::optional<std::vector<Rational>> run() && {
    for (int round = 0; round < tuning::most_repairs; ++round) {
      if (!measure()) return std::move(point_);
      const auto changes = lp::solve_sparse(equations(round), program_.size(), lp::Pivots::Stable, control_);
      if (!changes) break;
      for (int v = 0; v < program_.size(); ++v) move(v, (*changes)[v]);
    }
    return std::nullopt;
  }

 private:
  /// Returns whether a row fails. From then on it is held.
  bool measure() {
    const IntegerMultiple whole = integer_multiple(point_);
    bool has_failure = false;
    values_.clear();
    for (int r = 0; r < count(rows_); ++r) {
      control_.check();
      const bool equality = program_.rows[r].exact->equality;
      const Rational& value = values_.emplace_back(rows_[r].value(whole));
      const bool fails = equality ? value != 0 : value < 0;
      is_held_[r] = is_held_[r] || equality || fails;
      has_failure = has_failure || fails;
    }
    return has_failure;
  }

  /// A quadratic row falls short of its tangent, so it aims a little higher, and in rounded numbers.
  std::vector<lp::Equation> equations(int round) const {
    std::vector<lp::Equation> equations;
    for (int r = 0; r < count(rows_); ++r) {
      if (!is_held_[r]) continue;
      const ScaledProgram::Row& row = program_.rows[r];
      Rational rise = row.exact->equality || values_[r] < 0 ? Rational(-values_[r]) : Rational(0);
      if (!rows_[r].is_linear())
        rise = power_of_two_above(rise) + power_of_two(row.exponent - tuning::rounding_bits + 2 * round);
      lp::Equation& equation = equations.emplace_back(lp::Equation{.right_side = rise * rows_[r].denominator});
      for (const auto& [v, numerator] : rows_[r].terms) add_entry(equation, v, numerator * units_[v]);
      if (rows_[r].is_linear()) continue;
      for (const auto& [first, second, numerator] : rows_[r].products) {
        add_entry(equation, first, numerator * point_[second] * units_[first]);
        add_entry(equation, second, numerator * point_[first] * units_[second]);
      }
      for (auto& term : equation.terms) term.second = shortened(term.second);
    }
    return equations;
  }

  /// To its leading bits.
  static Rational shortened(const Rational& number) {
    const Rational unit = power_of_two_above(number) >> tuning::gradient_bits;
    return floor_of(number / unit) * unit;
  }

  void move(int variable, const Rational& change) {
    if (change == 0) return;
    Rational& value = point_[variable];
    value += change * units_[variable];
    const Interval& range = program_.box[variable];
    if (range.contains(value)) return;
    value = range.lower > value ? *range.lower : range.upper.value();
    units_[variable] = 0;
  }

  const ScaledProgram& program_;
  const Control& control_;
  std::vector<Rational> point_;
  std::vector<Rational> units_;
  std::vector<IntegerQuadratic> rows_;
  std::vector<Rational> values_;
  std::vector<bool> is_held_;
};

/// The unknowns are the changes of the tangent, and then of the multipliers. The slopes are linear in them as long as
/// the multipliers of quadratic conditions stay, so those change only for the variables that are in no product.
class SlopeRepair {
 public:
  SlopeRepair(const ScaledProgram& program, const CombinationBounds& bounds, Combination& combination,
              const Control& control)
      : program_(program), bounds_(bounds), combination_(combination), control_(control), is_curved_(program.size()) {
    for (int k = -1; k < count(combination.conditions); ++k) {
      if (k < 0 && combination.infeasible) continue;
      for (const IntegerQuadratic::Product& product : part(k).products)
        is_curved_[product.first] = is_curved_[product.second] = true;
    }
  }

  std::optional<Minorant> run(Minorant minorant) && {
    for (int round = 0; round < tuning::most_repairs; ++round) {
      bool has_straight = false;
      bool has_curved = false;
      for (int v = 0; v < program_.size(); ++v) {
        if (minorant.slopes[v] == 0 || program_.box[v].is_bounded() || minorant.least_in(v, program_.box[v])) continue;
        held_.emplace(v, 0);
        (is_curved_[v] ? has_curved : has_straight) = true;
      }
      if (!has_straight && !has_curved) return minorant;
      if (!level(minorant, has_straight)) break;
      minorant = bounds_.minorant(combination_);
      control_.spend(bounds_.effort());
    }
    return std::nullopt;
  }

 private:
  const IntegerQuadratic& part(int k) const {
    return k < 0 ? bounds_.cost() : bounds_.conditions()[combination_.conditions[k]];
  }

  /// An inequality's multiplier changes in proportion to itself, and so keeps its sign.
  Rational unit_of_multiplier(int k) const {
    const int c = combination_.conditions[k];
    if (!bounds_.is_equality(c)) return power_of_two_above(combination_.multipliers[k]);
    return power_of_two((combination_.infeasible ? 0 : program_.cost_exponent) - program_.rows[c].exponent);
  }

  bool level(const Minorant& minorant, bool only_straight) {
    const int size = program_.size();
    std::vector<lp::Equation> equations;
    for (auto& [v, place] : held_) {
      place = only_straight && is_curved_[v] ? -1 : count(equations);
      if (place >= 0) equations.push_back({.right_side = fraction(-minorant.slopes[v], minorant.denominator)});
    }
    const auto add = [&](int v, int unknown, const auto& coefficient) {
      if (const auto held = held_.find(v); held != held_.end() && held->second >= 0)
        add_entry(equations[held->second], unknown, coefficient);
    };
    for (int k = combination_.infeasible ? 0 : -1; k < count(combination_.conditions); ++k) {
      const Rational weight =
          Rational(k < 0 ? Rational(1) : Rational(-combination_.multipliers[k])) / part(k).denominator;
      for (int p = 0; p < count(part(k).products) && !only_straight; ++p) {
        const auto& [first, second, numerator] = part(k).products[p];
        add(first, second, weight * numerator * power_of_two(program_.exponents[second]));
        add(second, first, weight * numerator * power_of_two(program_.exponents[first]));
      }
      if (k < 0 || (!only_straight && !part(k).is_linear())) continue;
      const Rational unit = -unit_of_multiplier(k) / part(k).denominator;
      for (const auto& [variable, numerator] : part(k).terms) add(variable, size + k, unit * numerator);
    }
    const auto changes =
        lp::solve_sparse(std::move(equations), size + count(combination_.conditions), lp::Pivots::Stable, control_);
    if (!changes) return false;
    for (int v = 0; v < count(combination_.tangent); ++v)
      combination_.tangent[v] += (*changes)[v] * power_of_two(program_.exponents[v]);
    for (int k = 0; k < count(combination_.conditions); ++k) {
      if ((*changes)[size + k] == 0) continue;
      Rational& multiplier = combination_.multipliers[k];
      multiplier += (*changes)[size + k] * unit_of_multiplier(k);
      if (multiplier < 0 && !bounds_.is_equality(combination_.conditions[k])) multiplier = 0;
    }
    return true;
  }

  const ScaledProgram& program_;
  const CombinationBounds& bounds_;
  Combination& combination_;
  const Control& control_;
  std::vector<bool> is_curved_;
  std::map<int, int> held_;  // the variables whose slopes must be 0, each with its equation
};

}  // namespace

std::optional<std::vector<Rational>> feasible_near(const ScaledProgram& program, const Vector& guess,
                                                   const Control& control) {
  std::optional<std::vector<Rational>> point = PointRepair(program, guess, true, control).run();
  return point ? point : PointRepair(program, guess, false, control).run();
}

std::optional<Minorant> level_slopes(const ScaledProgram& program, const CombinationBounds& bounds,
                                     Combination& combination, Minorant minorant, const Control& control) {
  return SlopeRepair(program, bounds, combination, control).run(std::move(minorant));
}

}  // namespace motzkin::convex
