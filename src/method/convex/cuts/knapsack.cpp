#include "method/convex/cuts/knapsack.hpp"

#include <algorithm>
#include <cmath>

#include "base/support/count.hpp"
#include "method/convex/tuning.hpp"
#include "numeric/lp/scaling.hpp"

namespace motzkin::convex {
namespace {

/// The sum of coefficient * distance from an end is at least the right side. A slack counts as a real variable.
class Knapsack {
 public:
  Knapsack(const ScaledProgram& program, const RowSum& sum, int sign, const Vector& point, const Vector& slacks)
      : program_(program), sum_(sum), sign_(sign), constant_(sign * sum.constant) {
    for (const auto& [v, coefficient] : sum.terms) {
      const double unit = std::ldexp(1, program.exponents[v]);
      items_.push_back({v, program.program.is_integer(v), sign * coefficient / unit, unit, point[v] * unit,
                        program.lower[v] * unit, program.upper[v] * unit});
    }
    for (const auto& [r, factor] : sum.factors) {
      if (sign * factor < 0 && !program.rows[r].exact->equality)
        items_.push_back({-1, false, -sign * factor, 1, std::max(slacks[r], 0.0), 0, HUGE_VAL});
    }
  }

  double efficacy() const { return best_.efficacy; }

  std::optional<CuttingPlane> best_cut() {
    if (std::ranges::none_of(items_, &Item::is_inside)) return std::nullopt;
    for (Item& item : items_) item.is_complemented = item.upper - item.value < item.value - item.lower;
    try_divisors();
    // A real that counts against its coefficient drops out of the cut. The other way round, it tightens a big one.
    for (Item& item : items_) {
      if (!item.is_whole && std::isfinite(item.coefficient < 0 ? item.upper : item.lower))
        item.is_complemented = item.coefficient < 0;
    }
    try_divisors();
    try_cover();
    if (best_.efficacy <= tuning::least_efficacy) return std::nullopt;
    for (int i = 0; i < count(items_); ++i) items_[i].is_complemented = best_.complemented[i];
    for (int halvings = 1, divisor = best_.divisor; halvings <= tuning::most_halvings; ++halvings)
      attempt(divisor, halvings);
    for (Item& item : items_) {
      if (!item.is_inside() || !std::isfinite(item.upper - item.lower)) continue;
      item.is_complemented = !item.is_complemented;
      if (!attempt(best_.divisor, best_.halvings)) item.is_complemented = !item.is_complemented;
    }
    Rational divisor;
    for (const auto& [r, multiplier] : sum_.multipliers)
      divisor += multiplier * program_.rows[r].exact->polynomial.coefficient({items_[best_.divisor].variable});
    if (divisor == 0) return std::nullopt;
    CuttingPlane cut;
    for (const auto& [r, multiplier] : sum_.multipliers) {
      cut.conditions.push_back(program_.rows[r].number);
      cut.multipliers.emplace_back(sign_ * (1 << best_.halvings) * multiplier / abs(divisor));
    }
    for (int i = 0; i < count(items_); ++i) {
      if (best_.complemented[i]) cut.complemented.push_back(items_[i].variable);
    }
    return cut;
  }

 private:
  struct Item {
    int variable;
    bool is_whole;
    double coefficient;
    double unit;
    double value;
    double lower;
    double upper;
    bool is_complemented = false;

    bool is_inside() const { return is_whole && std::min(value - lower, upper - value) > tuning::integrality; }
    double origin() const { return is_complemented ? upper : lower; }
  };

  struct Choice {
    double efficacy = 0;
    int divisor = 0;  ///< the item whose coefficient it is
    int halvings = 0;
    std::vector<bool> complemented;
  };

  /// Returns whether it is the best so far.
  bool attempt(int divisor, int halvings) {
    const double factor = (1 << halvings) / std::abs(items_[divisor].coefficient);
    double right_side = -constant_ * factor;
    for (const Item& item : items_) right_side -= factor * item.coefficient * item.origin();
    const double f = right_side - std::floor(right_side);
    if (!(f > tuning::integrality && f < 1 - tuning::integrality)) return false;
    double violation = f * std::ceil(right_side);
    double squares = 0;
    for (const Item& item : items_) {
      const double a = (item.is_complemented ? -factor : factor) * item.coefficient;
      const double rounded = item.is_whole ? f * std::floor(a) + std::min(f, a - std::floor(a)) : std::max(a, 0.0);
      violation -= rounded * std::abs(item.value - item.origin());
      if (item.lower < item.upper) squares += std::pow(rounded * item.unit, 2);
    }
    const double efficacy = violation / std::max(std::sqrt(squares), tuning::integrality);
    if (!(efficacy > best_.efficacy)) return false;
    best_ = {efficacy, divisor, halvings, {}};
    for (const Item& item : items_) best_.complemented.push_back(item.is_complemented);
    return true;
  }

  void try_divisors() {
    std::vector<double> tried;
    for (int i = 0; i < count(items_) && count(tried) < tuning::most_divisors; ++i) {
      const double divisor = std::abs(items_[i].coefficient);
      if (!items_[i].is_inside() || std::ranges::find(tried, divisor) != tried.end()) continue;
      tried.push_back(divisor);
      attempt(i, 0);
    }
  }

  /// A cover is a set of items that cannot all take their worse end. They count from there, and the divisor is their
  /// largest coefficient.
  void try_cover() {
    double room = constant_;
    std::vector<std::pair<double, int>> order;
    for (int i = 0; i < count(items_); ++i) {
      Item& item = items_[i];
      item.is_complemented = item.coefficient > 0;
      room += item.coefficient * item.origin();
      if (item.is_whole && item.upper - item.lower == 1)
        order.emplace_back((1 - std::abs(item.value - item.origin())) / std::abs(item.coefficient), i);
    }
    if (!std::isfinite(room)) return;
    std::ranges::sort(order);
    int largest = -1;
    for (const auto& [ratio, i] : order) {
      items_[i].is_complemented = !items_[i].is_complemented;
      if (largest < 0 || std::abs(items_[i].coefficient) > std::abs(items_[largest].coefficient)) largest = i;
      if ((room -= std::abs(items_[i].coefficient)) >= 0) continue;
      attempt(largest, 0);
      return;
    }
  }

  const ScaledProgram& program_;
  const RowSum& sum_;
  int sign_;
  double constant_;
  std::vector<Item> items_;
  Choice best_;
};

}  // namespace

void RowSum::add(const ScaledProgram& program, int row, const Rational& multiplier) {
  const double factor = lp::times_power_of_two(multiplier, program.rows[row].exponent);
  multipliers[row] = multiplier;
  factors[row] = factor;
  constant += factor * program.rows[row].form.constant;
  for (const auto& [v, coefficient] : program.rows[row].form.terms) {
    const double term = factor * coefficient;
    if (std::abs(terms[v] += term) <= tuning::negligible_multiplier * std::abs(term)) terms.erase(v);
  }
}

std::optional<CuttingPlane> best_rounding(const ScaledProgram& program, const RowSum& sum, const Vector& point,
                                          const Vector& slacks) {
  Knapsack plain(program, sum, 1, point, slacks);
  Knapsack negated(program, sum, -1, point, slacks);
  std::optional<CuttingPlane> first = plain.best_cut();
  std::optional<CuttingPlane> second = negated.best_cut();
  return negated.efficacy() > plain.efficacy() ? second : first;
}

}  // namespace motzkin::convex
