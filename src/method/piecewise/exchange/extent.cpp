#include "method/piecewise/exchange/extent.hpp"

#include <cmath>
#include <set>

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "method/piecewise/exchange/tuning.hpp"
#include "model/piecewise/feasibility.hpp"
#include "model/piecewise/plain_program.hpp"

namespace motzkin::piecewise {
namespace {

/// Mends one condition after another, each by a secant step of one real variable that no earlier equality holds.
class Mending {
 public:
  Mending(Symbols& symbols, const Party& party, const Extent& extent, Point point)
      : symbols_(symbols), party_(party), extent_(extent), point_(std::move(point)) {}

  std::optional<Point> run() && {
    bool has_moved = false;
    for (const bool equality : {true, false}) {
      for (const Condition& condition : party_.conditions) {
        if (condition.equality != equality) continue;
        const std::optional<Rational> miss = miss_of(condition);
        if (miss && !mend(condition, *miss)) return std::nullopt;
        has_moved = has_moved || miss;
        if (equality) std::ranges::copy(symbols_.variables_in(condition.polynomial), std::inserter(held_, held_.end()));
      }
    }
    if (has_moved && breach(symbols_, party_, point_)) return std::nullopt;
    return std::move(point_);
  }

 private:
  Interval value_of(const Condition& condition) {
    Substitution at(symbols_);
    at.set(party_.variables, point_);
    return at.value(condition.polynomial);
  }

  std::optional<Rational> miss_of(const Condition& condition) {
    const Interval value = value_of(condition);
    if (holds_throughout(condition, value)) return std::nullopt;
    return value.lower;
  }

  bool mend(const Condition& condition, const Rational& miss) {
    std::vector<int> movable;
    for (const Symbol variable : symbols_.variables_in(condition.polynomial)) {
      if (!symbols_[variable].integer && !held_.contains(variable)) movable.push_back(variable - party_.variables[0]);
    }
    // A variable that took no simple fraction is the likely cause.
    std::ranges::stable_sort(movable, [&](int a, int b) { return point_[a].get_den() > point_[b].get_den(); });
    constexpr int most_tried = 6;
    movable.resize(std::min(count(movable), most_tried));
    return std::ranges::any_of(
        movable, [&](int v) { return mend_by(v, 1, condition, miss) || mend_by(v, -1, condition, miss); });
  }

  bool mend_by(int v, int side, const Condition& condition, const Rational& miss) {
    constexpr int trial_bits = 20;
    const Interval range = symbols_.ranges()[party_.variables[v]];
    const Rational start = point_[v];
    const Rational trial = side * power_of_two(std::ilogb(extent_.units[v]) - trial_bits);
    point_[v] = start + trial;
    const Rational rise = range.contains(point_[v]) ? Rational(value_of(condition).lower.value() - miss) : Rational(0);
    if (const Rational share = rise == 0 ? rise : Rational(-miss / rise); sgn(share) > 0 && share <= 1) {
      // A curved inequality falls short of its secant.
      const bool is_straight = condition.equality || condition.polynomial.degree() == 1;
      for (const Rational& step : {is_straight ? share : power_of_two_above(share), power_of_two_above(2 * share)}) {
        point_[v] = start + step * trial;
        if (range.contains(point_[v]) && !miss_of(condition)) return true;
      }
    }
    point_[v] = start;
    return false;
  }

  Symbols& symbols_;
  const Party& party_;
  const Extent& extent_;
  Point point_;
  std::set<Symbol> held_;
};

}  // namespace

Extent::Extent(const Symbols& symbols, const Party& party) {
  const int size = count(party.variables);
  Box ranges = symbols.ranges();
  add_implied_ends(party.conditions, ranges);
  std::vector<std::optional<double>> means(size);
  Vector spreads(size);
  for (const Expectation& row : party.rows) {
    const std::vector<Symbol> held = row.integrand.symbols();
    if (held.size() != 1 || !symbols[held[0]].is_variable()) continue;
    const int v = held[0] - party.variables[0];
    const double root = -to_double(row.integrand.constant() / row.integrand.terms().rbegin()->second);
    if (row.integrand.degree() == 1) means[v] = root;
    spreads[v] = std::max(spreads[v], std::pow(std::abs(root), 1.0 / row.integrand.degree()));
  }
  for (int v = 0; v < size; ++v) {
    if (party.moments && party.moments->covariance[v][v] > 0)
      spreads[v] = std::sqrt(to_double(party.moments->covariance[v][v]));
    for (const Point& sample : party.samples) {
      means[v] = to_double(party.samples[0][v]);
      spreads[v] = std::max(spreads[v], std::abs(to_double(sample[v] - party.samples[0][v])));
    }
    const Interval& range = ranges[party.variables[v]];
    lower.push_back(range.lower ? to_double(*range.lower) : -HUGE_VAL);
    upper.push_back(range.upper ? std::max(lower[v], to_double(*range.upper)) : HUGE_VAL);
    centre.push_back(std::clamp(means[v].value_or(0), lower[v], upper[v]));
    const double width = upper[v] - lower[v];
    double unit = spreads[v] > 0 ? std::min(spreads[v], width) : width;
    if (unit == 0 || std::isinf(unit)) unit = std::max(1.0, std::abs(centre[v]));
    units.push_back(symbols[party.variables[v]].integer ? std::max(unit, 1.0) : unit);
  }
}

bool Extent::is_bounded() const {
  return std::ranges::all_of(all_indices(count(lower)), [&](int v) { return std::isfinite(upper[v] - lower[v]); });
}

double Extent::remoteness(const Vector& point) const {
  double distance = 0;
  for (int v = 0; v < count(point); ++v) {
    if (std::isinf(point[v] > centre[v] ? upper[v] : lower[v]))
      distance = std::max(distance, std::abs(point[v] - centre[v]) / units[v]);
  }
  return distance;
}

Rational tidy_number(double number, double unit, int bits) {
  const double size = std::max(unit, std::abs(number));
  if (size == 0 || !std::isfinite(size)) return 0;
  const double reach = exchange_tuning::simple_reach * size;
  const double fine = std::min<double>(exchange_tuning::simple_denominator, 0.03 / std::sqrt(reach));
  if (std::optional<Rational> simple = simple_fraction_near(number, reach, std::max(1L, std::lround(fine))))
    return *std::move(simple);
  const int exponent = std::ilogb(size) - bits;
  return Rational(std::round(std::ldexp(number, -exponent))) * power_of_two(exponent);
}

std::optional<Point> exact_point(Symbols& symbols, const Party& party, const Extent& extent, const Vector& point) {
  Point rounded;
  for (int v = 0; v < count(point); ++v) {
    const Symbol variable = party.variables[v];
    if (!std::isfinite(point[v])) return std::nullopt;
    Rational number = symbols[variable].integer
                          ? Rational(std::round(point[v]))
                          : tidy_number(point[v], extent.units[v], exchange_tuning::coordinate_bits);
    const auto& [lower, upper] = symbols.ranges()[variable];
    const double reach = exchange_tuning::simple_reach * extent.units[v];
    if (lower && (number < *lower || point[v] < to_double(*lower) + reach)) number = *lower;
    if (upper && (number > *upper || point[v] > to_double(*upper) - reach)) number = *upper;
    rounded.push_back(std::move(number));
  }
  return Mending(symbols, party, extent, std::move(rounded)).run();
}

}  // namespace motzkin::piecewise
