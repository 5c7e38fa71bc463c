#include "solve/piecewise/plain_solve.hpp"

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "motzkin/error.hpp"
#include "solve/inner_solve.hpp"
#include "solve/piecewise/tuning.hpp"

namespace motzkin::piecewise {
namespace {

/// The certificate has the exact points, unless they are homogenised. The result has them as decimals in any case.
std::vector<Point> candidates_of(const Result& result) {
  const Certificate& certificate = result.certificate;
  if (certificate.program) return {certificate.program->point};
  std::vector<Point> points;
  if (!result.strategies.minimizer) return points;
  for (const Atom& atom : result.strategies.minimizer->atoms) {
    const auto is_shown = [&](const ExactAtom& exact) {
      return std::ranges::equal(exact.point, atom.point, {}, to_double);
    };
    const int known = count(points);
    for (const Guarantee& guarantee : certificate.guarantees) {
      const auto exact = std::ranges::find_if(guarantee.atoms, is_shown);
      if (exact != guarantee.atoms.end() && count(points) == known) points.push_back(exact->point);
    }
    if (count(points) > known) continue;
    Point& point = points.emplace_back();
    for (const double entry : atom.point) {
      point.push_back(
          simple_fraction_near(entry, tuning::decimal_rounding * std::abs(entry), tuning::simple_denominator)
              .value_or(Rational(entry)));
    }
    if (count(points) >= tuning::most_plain_points) break;
  }
  return points;
}

}  // namespace

PlainAnswer solve_plainly(const Program& program, const std::optional<Focus>& focus, const Options& options, double gap,
                          double most_effort, const Control& control) {
  Options inner = options;
  inner.gap = gap;
  const Control early = control.with_reserve(
      std::clamp(tuning::reserved_share * control.seconds_left(), 0.0, tuning::most_reserved_seconds));
  const double start = control.effort();
  Result result;
  try {
    result = solve_within(as_plain_program(program, focus, control).model, inner, most_effort, early);
  } catch (const InputError& error) {
    return {.is_final = true, .message = error.cause()};
  }
  PlainAnswer answer{
      .status = result.status, .least = result.exact_lower, .cost = result.upper, .message = result.message};
  answer.is_final = result.status != Status::Limit || (control.effort() - start < most_effort && !early.expired());
  answer.nodes = result.oracle ? result.oracle->nodes : 0;
  for (Point& point : candidates_of(result)) {
    if (point.size() < program.variables.size()) continue;
    point.resize(program.variables.size());
    answer.points.push_back(std::move(point));
  }
  answer.certificate = std::move(result.certificate);
  return answer;
}

}  // namespace motzkin::piecewise
