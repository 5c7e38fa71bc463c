#include "method/certify/repair.hpp"

#include <algorithm>
#include <cmath>

#include "base/algebra/integer_matrix.hpp"
#include "base/algebra/integer_multiple.hpp"
#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "method/certify/tuning.hpp"
#include "numeric/lp/exact.hpp"

namespace motzkin::certify {
namespace {

/// The program's variables are a rise and a fall for each weight, and then for each price.
class Repair {
 public:
  Repair(const ReducedProblem& reduced, Role role, const ExactStrategy& strategy)
      : reduced_(reduced), role_(role), strategy_(strategy), values_(strategy.weights) {
    const ReducedSide& opposing = reduced.sides[opponent(role)];
    for (const ExactPoint& point : strategy.points) signed_.push_back(reduced.sides[role].is_scalar(point.measure));
    for (const ReducedRow& row : opposing.rows()) signed_.push_back(row.equality);
    values_.insert(values_.end(), strategy.prices.begin(), strategy.prices.end());
    for (int v = 0; v < count(values_); ++v) {
      const Rational cost = v < count(strategy.points) ? Rational(1) : Rational(1 / reduced.scale);
      moves_.emplace_back(v, 1);
      if (signed_[v] || values_[v] > 0) moves_.emplace_back(v, -1);
      program_.objective.resize(moves_.size(), -cost);
    }
    program_.free.resize(moves_.size());
    for (const ReducedRow& row : reduced.sides[role].rows()) require(on_weights(row.form), row.bound, row.equality);
    for (int m = 0; m < opposing.measures(); ++m) {
      if (opposing.is_scalar(m) && !opposing.mass(m).is_bounded()) require_sign_of_reduced_cost(m);
    }
  }

  /// Few values are near 0, so their signs are enforced only once they break. If that makes others break, the change is
  /// a large one, and all are.
  std::optional<std::vector<Rational>> solve(const Control& control) {
    for (bool is_first = true;; is_first = false) {
      const Rational unit = largest_miss();
      lp::Program magnified = program_;
      for (lp::Row& row : magnified.rows) row.bound /= unit;
      const std::optional<lp::Solution> solution = lp::seek_exactly(magnified, control);
      if (!solution) return std::nullopt;
      std::vector<Rational> values = values_;
      for (int j = 0; j < count(moves_); ++j) values[moves_[j].first] += moves_[j].second * unit * solution->values[j];
      const auto is_broken = [&](int v) { return !signed_[v] && values[v] < 0; };
      if (std::ranges::none_of(all_indices(count(values)), is_broken)) return values;
      for (int v = 0; v < count(values); ++v) {
        if (!is_broken(v) && (is_first || signed_[v] || values_[v] == 0)) continue;
        std::vector<Rational> alone(values.size());
        alone[v] = 1;
        require(alone, 0, false);
      }
    }
  }

 private:
  /// As a power of two. The misses are far below the tolerances of the floating-point solve that finds the basis, so
  /// they are measured in this unit.
  Rational largest_miss() const {
    double largest = 0;
    for (const lp::Row& row : program_.rows)
      largest = std::max(largest, row.equality ? std::abs(row.bound.get_d()) : row.bound.get_d());
    return largest > 0 ? power_of_two(std::clamp(std::ilogb(largest), -tuning::rounded_bits, 0)) : Rational(1);
  }

  std::vector<Rational> on_weights(const LinearForm& form) const {
    std::vector<Rational> coefficients(values_.size());
    for (int a = 0; a < count(strategy_.points); ++a) coefficients[a] = evaluate(form, strategy_.points[a].moments);
    return coefficients;
  }

  void require(const std::vector<Rational>& coefficients, Rational bound, bool equality) {
    for (int v = 0; v < count(values_); ++v) bound -= coefficients[v] * values_[v];
    lp::Row& row = program_.rows.emplace_back(lp::Row{{}, std::move(bound), equality});
    for (const auto& [v, sign] : moves_) row.coefficients.emplace_back(sign * coefficients[v]);
  }

  void require_sign_of_reduced_cost(int scalar) {
    const Role other = opponent(role_);
    const Interval& range = reduced_.sides[other].mass(scalar);
    const int sign = range.upper ? -1 : 1;
    LinearForm cost;
    for (const ReducedProblem::Entry& entry : reduced_.payoff) {
      if (entry.moment[other] == scalar) cost[entry.moment[role_]] = sign * cost_sign(other) * entry.exact;
    }
    std::vector<Rational> coefficients = on_weights(cost);
    const std::vector<ReducedRow>& rows = reduced_.sides[other].rows();
    for (int r = 0; r < count(rows); ++r) {
      if (rows[r].members.empty() || !rows[r].form.contains(scalar)) continue;
      coefficients[count(strategy_.points) + r] = -sign * rows[r].form.at(scalar);
    }
    require(coefficients, 0, !range.lower && !range.upper);
  }

  const ReducedProblem& reduced_;
  Role role_;
  const ExactStrategy& strategy_;
  std::vector<Rational> values_;
  std::vector<bool> signed_;                // whether a value may be negative
  std::vector<std::pair<int, int>> moves_;  // the value that each variable changes, and the direction
  lp::Program program_;
};

}  // namespace

std::vector<Rational> ExactStrategy::moments(const ReducedSide& side) const {
  // The weights share a long denominator, which would make every addition expensive.
  const auto [denominator, numerators] = integer_multiple(weights);
  std::vector<Rational> sum(side.moments());
  for (int a = 0; a < count(points); ++a) {
    if (weights[a] == 0) continue;
    for (const int moment : side.moments_of(points[a].measure)) {
      if (points[a].moments[moment] != 0) sum[moment] += numerators[a] * points[a].moments[moment];
    }
  }
  for (Rational& total : sum) total /= denominator;
  return sum;
}

std::optional<ExactStrategy> repaired(const ReducedProblem& reduced, Role role, ExactStrategy strategy,
                                      const Control& control) {
  const std::optional<std::vector<Rational>> values = Repair(reduced, role, strategy).solve(control);
  if (!values) return std::nullopt;
  strategy.weights.assign(values->begin(), values->begin() + count(strategy.points));
  strategy.prices.assign(values->begin() + count(strategy.points), values->end());
  return strategy;
}

}  // namespace motzkin::certify
