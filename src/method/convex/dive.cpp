#include "method/convex/dive.hpp"

#include <cmath>

#include "base/support/count.hpp"
#include "method/convex/pseudocosts.hpp"
#include "method/convex/tuning.hpp"

namespace motzkin::convex {
namespace {

/// The one that is nearest to rounding up, since that tends to settle others.
std::optional<Fractional> next_to_round(const ConvexProgram& program, const Box& box, const Vector& point) {
  std::optional<Fractional> best;
  for (int v = 0; v < count(point); ++v) {
    const std::optional<Fractional> split = program.is_integer(v) ? Fractional::of(v, point[v], box[v]) : std::nullopt;
    if (split && (!best || split->fraction > best->fraction)) best = split;
  }
  return best;
}

}  // namespace

std::optional<Vector> dive(Guide& guide, double effort, const Control& control, double cutoff) {
  const double deadline = control.effort() + effort;
  RangeTrail trail(guide);
  Guess guess = guide.solve();
  while (guess.kind == Guess::Kind::Optimal && guess.cost < cutoff && control.effort() < deadline) {
    const Vector point = guide.scaled().unscaled(guess.point);
    const std::optional<Fractional> split = next_to_round(guide.scaled().program, guide.box(), point);
    if (!split) return point;
    const Interval range = guide.box()[split->variable];
    for (const bool up : {true, false}) {
      trail.set_range(split->variable, split->side(range, up));
      guess = guide.solve();
      control.spend(tuning::dive_step_effort(count(point)));
      if (guess.kind == Guess::Kind::Optimal && guess.cost < cutoff) break;
    }
  }
  return std::nullopt;
}

}  // namespace motzkin::convex
