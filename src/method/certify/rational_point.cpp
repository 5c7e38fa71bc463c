#include "method/certify/rational_point.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/algebra/elimination.hpp"
#include "base/algebra/existence.hpp"
#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "method/certify/tuning.hpp"
#include "model/presolve/homogenise.hpp"

namespace motzkin::certify {
namespace {

using Values = std::vector<Rational>;

/// The constraints on the reals, once the integer variables have their values.
class RealConstraints {
 public:
  RealConstraints(const Domain& domain, const Measure& measure, const Values& point, bool at_infinity)
      : domain_(domain) {
    const auto fixed = [&](const Polynomial& polynomial) {
      if (domain.choices().empty()) return polynomial;
      return polynomial.substituted(
          [&](Symbol c) { return domain[c].is_indicator() ? Polynomial(point[c]) : Polynomial::symbol(c); });
    };
    if (measure.projection) {
      const Polynomial divisor = fixed(domain.form(measure.projection->divisor));
      at_infinity ? equalities_.push_back(divisor)
                  : inequalities_.push_back(divisor - Polynomial(power_of_two(-tuning::divisor_bits)));
    }
    for (const Inequality& inequality : domain.inequalities()) {
      if (inequality.kind == Inequality::Kind::Regular) inequalities_.push_back(fixed(inequality.polynomial));
    }
    for (const Polynomial& equality : domain.equalities()) equalities_.push_back(fixed(equality));
  }

  /// A point that is feasible, or next to one that is. With `keeps_ties`, equal reals stay equal where they can.
  std::optional<Values> settle(const Values& start, const Rational& reach, bool keeps_ties,
                               const Control& control) const {
    std::optional<Values> point = meet_linear_constraints(start, reach, control);
    if (point) point = meet_equalities(*std::move(point), control);
    if (!point || meets_equalities(*point)) return point;

    std::optional<Enclosure> box = keeps_ties ? enclose_solution(with_ties(*point), *point, control) : std::nullopt;
    if (!box) box = enclose_solution({equalities_, inequalities_}, *point, control);
    if (!box) return std::nullopt;
    Values corrected = *point;
    for (const int real : domain_.reals()) {
      const Rational correction = box->centre[real] - corrected[real];
      if (abs(correction) > tuning::largest_correction) return std::nullopt;
      corrected[real] += floor_of(correction << tuning::corrected_bits) * power_of_two(-tuning::corrected_bits);
    }
    if (meets_equalities(box->centre) && broken_inequality(box->centre) == nullptr) return box->centre;
    // The last bits may break a nonlinear inequality that is tight.
    return meet_linear_constraints(corrected, power_of_two(-tuning::corrected_bits / 2), control).value_or(*point);
  }

  bool meets_equalities(const Values& point) const { return equalities_met(point) == count(equalities_); }

 private:
  PolynomialSystem with_ties(const Values& point) const {
    PolynomialSystem system{equalities_, inequalities_};
    std::map<Rational, int> first_at;
    for (const int real : domain_.reals()) {
      const auto [first, is_new] = first_at.try_emplace(point[real], real);
      if (!is_new) system.equalities.push_back(Polynomial::symbol(real) - Polynomial::symbol(first->second));
    }
    return system;
  }

  /// Solves the linear equalities, the linear inequalities within `reach` of tight, and then each that this breaks.
  std::optional<Values> meet_linear_constraints(const Values& start, const Rational& reach,
                                                const Control& control) const {
    const auto is_settled = [&](const Polynomial& inequality) {
      const Rational value = inequality.evaluate(start);
      return value == 0 || (value > 0 && (value >= reach || inequality.degree() != 1));
    };
    if (meets_equalities(start) && std::ranges::all_of(inequalities_, is_settled)) return start;

    Elimination elimination;
    for (const Polynomial& inequality : inequalities_) {
      control.check();
      if (inequality.degree() == 1 && inequality.evaluate(start) < reach) impose(elimination, inequality, start);
    }
    for (const Polynomial& equality : equalities_) {
      if (equality.degree() == 1) impose(elimination, equality, start);
    }
    for (std::size_t round = 0; round <= domain_.reals().size(); ++round) {
      control.check();
      Values point = start;
      for (const int real : domain_.reals()) {
        if (elimination.is_solved(real)) point[real] = elimination.apply(Polynomial::symbol(real)).evaluate(start);
      }
      const Polynomial* broken = broken_inequality(point);
      if (broken == nullptr) return point;
      if (broken->degree() != 1 || !impose(elimination, *broken, start)) break;
    }
    return std::nullopt;
  }

  bool impose(Elimination& elimination, const Polynomial& linear, const Values& point) const {
    const Polynomial equation = elimination.apply(linear);
    const auto is_inside = [&](Symbol c) {
      return domain_[c].kind == Coordinate::Kind::Barycentric ? point[c] > 0 : abs(point[c]) < 1;
    };
    std::optional<Symbol> pivot = largest_pivot(equation, is_inside);
    if (!pivot) pivot = largest_pivot(equation, [](Symbol) { return true; });
    if (pivot) elimination.solve_for(*pivot, equation);
    return pivot.has_value();
  }

  const Polynomial* broken_inequality(const Values& point) const {
    const auto broken = std::find_if(inequalities_.begin(), inequalities_.end(),
                                     [&](const Polynomial& inequality) { return inequality.evaluate(point) < 0; });
    return broken == inequalities_.end() ? nullptr : &*broken;
  }

  int equalities_met(const Values& point) const {
    return static_cast<int>(std::count_if(equalities_.begin(), equalities_.end(),
                                          [&](const Polynomial& equality) { return equality.evaluate(point) == 0; }));
  }

  /// A nonlinear equality that is linear in one real can still be solved for that real. One that few equalities
  /// use is best, since along a chain of them the digits double at each link.
  void solve_for_one_real(const Polynomial& equality, const std::vector<int>& uses, Values& point) const {
    std::vector<Symbol> reals = equality.symbols();
    std::ranges::stable_sort(reals, {}, [&](Symbol c) { return uses[c]; });
    for (const int real : reals) {
      const Polynomial line =
          equality.substituted([&](Symbol c) { return c == real ? Polynomial::symbol(c) : Polynomial(point[c]); });
      if (line.degree() != 1) continue;
      Values moved = point;
      moved[real] = -line.constant() / line.coefficient({real});
      if (mpz_sizeinbase(moved[real].get_den_mpz_t(), 2) > tuning::most_solved_bits) continue;
      const bool near = abs(moved[real] - point[real]) < tuning::largest_correction;
      if (!near || broken_inequality(moved) != nullptr || equalities_met(moved) <= equalities_met(point)) continue;
      point = std::move(moved);
      return;
    }
  }

  std::optional<Values> meet_equalities(Values point, const Control& control) const {
    std::vector<int> uses(point.size());
    for (const Polynomial& equality : equalities_) {
      for (const Symbol c : equality.symbols()) ++uses[c];
    }
    for (const Polynomial& equality : equalities_) {
      control.check();
      if (equality.evaluate(point) != 0) solve_for_one_real(equality, uses, point);
    }
    for (const Polynomial& equality : equalities_) {
      if (abs(equality.evaluate(point)) > (equality.degree() > 1 ? tuning::largest_residual : 0)) return std::nullopt;
    }
    return point;
  }

  const Domain& domain_;
  std::vector<Polynomial> inequalities_;
  std::vector<Polynomial> equalities_;
};

std::optional<Values> rounded_coordinates(const ReducedSide& side, int measure, const Vector& point, double reach,
                                          bool at_infinity, const Control& control) {
  const Domain& domain = side.domain(measure);
  Values values;
  for (const double coordinate : point) values.push_back(rounded(coordinate, 1, reach));
  if (domain.is_finite()) return values;
  if (domain[0].kind == Coordinate::Kind::Barycentric) {
    // Scaling keeps equal coordinates equal.
    const Rational sum = std::accumulate(values.begin(), values.end(), Rational(0));
    if (sum <= 0) return std::nullopt;
    // It also gives each point a denominator of its own, and a sum over many points the product of them all.
    if (side.permutations(measure).empty() && abs(sum - 1) < count(values) * tuning::fine_reach) {
      *std::ranges::max_element(values) += 1 - sum;
    } else {
      for (Rational& value : values) value /= sum;
    }
  }
  if (side.measure(measure).projection)
    values = domain.coordinates_of(with_one_sign(side.measure(measure), {.point = domain.point_at(values)}).point);
  const RealConstraints constraints(domain, side.measure(measure), values, at_infinity);
  const bool keeps_ties = !side.permutations(measure).empty();  // that keeps an orbit short
  std::optional<Values> settled = constraints.settle(values, reach, keeps_ties, control);
  return settled ? settled : constraints.settle(values, -1, keeps_ties, control);
}

}  // namespace

Rational rounded(double number, double unit, double reach) {
  const auto simple = tuning::simple_denominator(reach);
  if (const std::optional<Rational> near = simple_fraction_near(number, reach, simple)) return *near;
  return dyadic(number, tuning::rounded_bits - std::ilogb(std::max({unit, std::abs(number), tuning::least_unit})));
}

bool is_far(const ReducedSide& side, const Point& point) {
  const std::optional<Projection>& projection = side.measure(point.measure).projection;
  return projection && RealPolynomial(side.domain(point.measure).form(projection->divisor))(point.coordinates) <
                           tuning::least_near_divisor;
}

std::optional<ExactPoint> rational_point(const ReducedSide& side, const Point& point, double reach, bool at_infinity,
                                         const Control& control) {
  const FeasibleSet& feasible_set = side.feasible_set(point.measure);
  Vector near = point.coordinates;
  if (!side.permutations(point.measure).empty()) feasible_set.equalise(near, tuning::tie_distance);
  std::optional<Values> values = rounded_coordinates(side, point.measure, near, reach, at_infinity, control);
  for (const double margin : tuning::projection_margins) {
    if (!values && feasible_set.project(near, margin, &control))
      values = rounded_coordinates(side, point.measure, near, 0, at_infinity, control);
  }
  if (!values) return std::nullopt;
  Values moments = side.moments_at(point.measure, *values);
  const bool is_feasible =
      std::ranges::all_of(side.domain(point.measure).equalities(),
                          [&](const Polynomial& equality) { return equality.evaluate(*values) == 0; });
  return ExactPoint{point.measure, std::move(*values), std::move(moments), is_feasible};
}

}  // namespace motzkin::certify
