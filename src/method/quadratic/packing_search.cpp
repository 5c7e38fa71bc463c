#include "method/quadratic/packing_search.hpp"

#include <algorithm>
#include <cmath>

#include "base/algebra/rounding.hpp"
#include "method/quadratic/tuning.hpp"

namespace motzkin::quadratic {

bool PackingSearch::applies(const UnitProgram& program) {
  bool has_conflicts = false;
  for (int c = 0; c < program.size(); ++c) {
    if (!program.is_binary(c)) return false;
    has_conflicts = has_conflicts || !program.conflicts(c).empty();
  }
  return has_conflicts && program.cost().is_linear();
}

PackingSearch::PackingSearch(const UnitProgram& program, Ranges box, const Control& control)
    : part_(program, std::move(box)), packing_(part_, control) {}

double PackingSearch::effort() const {
  return tuning::packing_effort(static_cast<double>(packing_.search().nodes()), packing_.search().work());
}

Vector PackingSearch::corner() const {
  Vector point;
  for (const Range& range : part_.box()) point.push_back(range.lower == 0 ? 0 : 1);
  for (const int place : packing_.search().chosen()) point[part_.coordinate_at(place)] = 1;
  return point;
}

std::optional<Vector> PackingSearch::step(double target, const Control& control) {
  using Outcome = membership::CliqueSearch::Outcome;
  membership::CliqueSearch& search = packing_.search();
  const double before = effort();
  const double wanted = std::ceil(std::ldexp(std::clamp(target, -2.0, 2.0), UnitProgram::cost_bits));
  room_ = std::max(room_, packing_.constant() - static_cast<std::int64_t>(wanted));
  std::optional<Vector> best;
  Outcome outcome = search.run(room_, tuning::packing_nodes, control);
  for (; outcome == Outcome::Heavy; outcome = search.run(room_, tuning::packing_nodes, control)) {
    room_ = search.weight();
    best = corner();
  }
  control.spend(effort() - before);
  if (outcome == Outcome::NoneHeavy)
    leaf_ = {{.packing = true}, round_down((packing_.constant() - room_) * power_of_two(-UnitProgram::cost_bits))};
  return best;
}

}  // namespace motzkin::quadratic
