#include "method/convex/incumbent.hpp"

#include <cmath>

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "method/convex/dive.hpp"
#include "method/convex/tuning.hpp"

namespace motzkin::convex {
namespace {

bool meets_conditions(const CombinationBounds& bounds, const std::vector<Rational>& point) {
  const IntegerMultiple whole = integer_multiple(point);
  for (int c = 0; c < count(bounds.program().conditions); ++c) {
    if (const int sign = bounds.conditions()[c].sign(whole); sign < 0 || (sign > 0 && bounds.is_equality(c)))
      return false;
  }
  return true;
}

}  // namespace

std::optional<std::vector<Rational>> completed(Relaxer& relaxer, const Vector& point) {
  const ConvexProgram& program = relaxer.bounds().program();
  std::vector<Rational> exact(point.size());
  bool has_reals = false;
  for (int v = 0; v < count(point); ++v) {
    const Interval& range = relaxer.box()[v];
    if (!std::isfinite(point[v])) return std::nullopt;
    if (program.is_integer(v)) {
      if (!range.contains(exact[v] = std::round(point[v]))) return std::nullopt;
    } else {
      range.is_point() ? void(exact[v] = *range.lower) : void(has_reals = true);
    }
  }
  if (!has_reals) return meets_conditions(relaxer.bounds(), exact) ? std::optional(std::move(exact)) : std::nullopt;
  RangeTrail trail(relaxer.guide());
  for (int v = 0; v < count(point); ++v) {
    if (program.is_integer(v) && !relaxer.box()[v].is_point()) trail.set_range(v, {exact[v], exact[v]});
  }
  const Guess guess = relaxer.guide().solve();
  if (guess.kind == Guess::Kind::Infeasible) return std::nullopt;
  exact = relaxer.is_quick_to_settle(guess) ? relaxer.settle(guess).exact_point : std::vector<Rational>();
  return exact.empty() ? relaxer.point_near(guess) : std::move(exact);
}

void Incumbent::offer(const std::optional<std::vector<Rational>>& point) {
  if (!point || count(*point) != bounds_.program().size()) return;
  for (int v = 0; v < count(*point); ++v) {
    if (bounds_.program().is_integer(v) && !is_integer((*point)[v])) return;
  }
  Rational cost = bounds_.cost().value(integer_multiple(*point));
  if (cost_ && *cost_ <= cost) return;
  cost_ = std::move(cost);
  point_ = *point;
}

std::vector<Presolve::Range> Incumbent::ranges_left(const Minorant& minorant, const Box& box) const {
  const std::optional<Rational> least = cost_ && !minorant.is_conflict ? minorant.least_in(box) : std::nullopt;
  if (!least) return {};
  const Rational& step = bounds_.cost_step();
  const Rational room = (*cost_ - step) * minorant.denominator - *least;
  const mpz_class longest_rise = step == 0 ? mpz_class(ceiling_of(room) - 1) : floor_of(room);
  std::vector<Presolve::Range> ranges;
  for (int v = 0; v < count(box) && longest_rise >= 0; ++v) {
    const mpz_class& slope = minorant.slopes[v];
    if (slope == 0 || !bounds_.program().is_integer(v) || box[v].is_point() ||
        (!minorant.curvatures.empty() && minorant.curvatures[v] != 0))
      continue;
    const Rational end = (slope > 0 ? box[v].lower : box[v].upper).value().get_num() + longest_rise / slope;
    if (abs(end) > tuning::farthest_fixing || !box[v].contains(end + sgn(slope))) continue;
    Presolve::Range& range = ranges.emplace_back(Presolve::Range{v});
    (slope > 0 ? range.upper : range.lower) = end;
  }
  return ranges;
}

}  // namespace motzkin::convex
