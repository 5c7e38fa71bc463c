#include "method/convex/games/decomposition.hpp"

#include <algorithm>

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "method/convex/dive.hpp"
#include "method/convex/incumbent.hpp"
#include "method/convex/tuning.hpp"

namespace motzkin::convex {
namespace {

/// The least face of the mean, as equalities on a box. Its variables are those that can move, each counted from its
/// origin, and then a slack for each inequality with room. A whole variable stays between two neighbouring values.
struct Face {
  Face(const ConvexProgram& player, const std::vector<Rational>& mean) : origin(mean) {
    std::vector<Symbol> places(player.size(), -1);
    for (int v = 0; v < player.size(); ++v) {
      const auto& [lower, upper] = player.symbols[v].range;
      if (player.is_integer(v) ? is_integer(mean[v]) : lower == mean[v] || upper == mean[v]) continue;
      origin[v] = player.is_integer(v) ? Rational(floor_of(mean[v])) : lower.value_or(0);
      const Interval range = player.is_integer(v)
                                 ? Interval{Rational(0), Rational(1)}
                                 : Interval{lower ? std::optional<Rational>(0) : std::nullopt,
                                            upper ? std::optional<Rational>(*upper - origin[v]) : std::nullopt};
      places[v] = program.symbols.add_variable("", player.is_integer(v), range);
      sources.push_back(v);
      centre.emplace_back(mean[v] - origin[v]);
    }
    for (const Condition& condition : player.conditions) add(condition.polynomial, places);
  }

  void add(const Polynomial& condition, const std::vector<Symbol>& places) {
    Polynomial moved;
    for (const auto& [monomial, coefficient] : condition.terms()) {
      if (!monomial.is_one() && places[monomial[0]] >= 0) moved.add({places[monomial[0]]}, coefficient);
    }
    if (moved.is_zero()) return;
    const bool is_whole =
        std::ranges::all_of(moved.terms(), [&](const auto& term) { return program.is_integer(term.first[0]); });
    moved.add({}, condition.evaluate(origin));
    moved = Rational(IntegerQuadratic(moved).denominator) * moved;
    if (Rational room = moved.evaluate(centre); room != 0) {
      moved.add({program.symbols.add_variable("", is_whole, {Rational(0), std::nullopt})}, -1);
      centre.push_back(std::move(room));
    }
    program.conditions.push_back({std::move(moved), true});
  }

  std::vector<Rational> in_player(const std::vector<Rational>& point) const {
    std::vector<Rational> values = origin;
    for (int v = 0; v < count(sources); ++v) {
      if (point[v] != 0) values[sources[v]] += point[v];
    }
    return values;
  }

  ConvexProgram program;
  std::vector<Rational> origin;
  std::vector<int> sources;
  std::vector<Rational> centre;
};

/// What is left is a mass, and the mass times its mean. Both are kept times a common denominator.
class Caratheodory {
 public:
  Caratheodory(const Face& face, const Control& control)
      : face_(face), control_(control), relaxer_(face.program, {}, control) {
    const IntegerMultiple whole = integer_multiple(face.centre);
    unit_ = mass_ = whole.factor;
    rest_.assign(whole.entries.begin(), whole.entries.end());
  }

  Decomposition run() && {
    Decomposition parts;
    parts.atoms.reserve(rest_.size() + 1);  // growing would copy every rational
    while (has_fractions()) {
      control_.spend(tuning::node_effort(count(rest_)) + tuning::derivation_effort_per_term * count(rest_));
      const std::optional<Vector> found = dive(relaxer_.guide(), tuning::dive_effort, control_);
      const std::optional<std::vector<Rational>> point = found ? completed(relaxer_, *found) : std::nullopt;
      if (!point) break;
      const Rational step = longest_step(*point);
      parts.atoms.push_back({0, step / unit_, face_.in_player(*point)});
      control_.set_aside(tuning::writing_seconds_per_entry * count(parts.atoms) * count(face_.origin));
      take_away(step, *point);
    }
    for (Rational& value : rest_) value /= mass_;
    parts.is_complete = !has_fractions();
    parts.rest = {0, mass_ / unit_, face_.in_player(rest_)};
    if (parts.is_complete) parts.atoms.push_back(parts.rest);
    return parts;
  }

 private:
  bool is_open(int variable) const { return !relaxer_.box()[variable].is_point(); }

  bool has_fractions() const {
    for (int v = 0; v < count(face_.sources); ++v) {
      if (face_.program.is_integer(v) && is_open(v)) return true;
    }
    return false;
  }

  /// An open whole variable keeps it below the mass. Each lower end is 0.
  Rational longest_step(const std::vector<Rational>& point) const {
    Rational step = mass_;
    Rational room;
    const auto limit = [&](const Rational& speed) {
      if (speed != 1) room /= speed;
      if (room < step) step = room;
    };
    for (int v = 0; v < count(point); ++v) {
      if (!is_open(v)) continue;
      const auto& [lower, upper] = relaxer_.box()[v];
      if (lower && point[v] > 0) {
        room = rest_[v];
        limit(point[v]);
      }
      if (upper && point[v] < *upper) {
        room = *upper == 1 ? Rational(mass_ - rest_[v]) : Rational(mass_ * *upper - rest_[v]);
        limit(*upper - point[v]);
      }
    }
    return step;
  }

  void take_away(const Rational& step, const std::vector<Rational>& point) {
    mass_ -= step;
    for (int v = 0; v < count(point); ++v) {
      if (point[v] != 0) rest_[v] -= point[v] == 1 ? step : Rational(step * point[v]);
      if (!is_open(v)) continue;
      const auto& [lower, upper] = relaxer_.box()[v];
      const bool is_low = lower && rest_[v] == 0;
      if (is_low || (upper && rest_[v] == (*upper == 1 ? mass_ : Rational(mass_ * *upper))))
        relaxer_.guide().set_range(v, is_low ? Interval{lower, lower} : Interval{upper, upper});
    }
  }

  const Face& face_;
  const Control& control_;
  Relaxer relaxer_;
  Rational unit_;
  Rational mass_;
  std::vector<Rational> rest_;
};

}  // namespace

Decomposition decompose(const ConvexProgram& player, const std::vector<Rational>& mean, const Control& control) {
  bool is_whole = true;
  for (int v = 0; v < player.size(); ++v) is_whole = is_whole && (!player.is_integer(v) || is_integer(mean[v]));
  if (is_whole) return {{{0, 1, mean}}, true};
  const Face face(player, mean);
  return Caratheodory(face, control).run();
}

}  // namespace motzkin::convex
