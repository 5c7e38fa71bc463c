#include "check/quadratic/packing.hpp"

#include <algorithm>
#include <limits>

#include "base/algebra/rounding.hpp"

namespace motzkin::quadratic {
namespace {

membership::CliqueSearch search_of(const Part& part, const FixedForm& cost, const Control& control) {
  std::vector<std::int64_t> weights(part.order());
  for (const auto& [low, high, coefficient] : cost.terms) {
    if (low == 0 || coefficient < 0) weights[high] -= coefficient;
  }
  std::vector<int> places;
  for (int place = 1; place < part.order(); ++place) {
    if (weights[place] > 0) places.push_back(place);
  }
  const auto conflict = [&](int first, int second) {
    return part.program().are_in_conflict(part.coordinate_at(first), part.coordinate_at(second));
  };
  return {std::move(places), weights, conflict, control};
}

}  // namespace

Packing::Packing(const Part& part, const Control& control) : Packing(part, part.cost(), control) {}

Packing::Packing(const Part& part, const FixedForm& cost, const Control& control)
    : constant_(cost.terms[0].coefficient - cost.error), search_(search_of(part, cost, control)) {}

bool packing_reaches(const Part& part, const Rational& level, const Control& control) {
  const UnitProgram& program = part.program();
  Packing packing(part, control);
  // A cost that moves in steps need only pass the last one below the level.
  const Rational spare =
      packing.constant() - (program.raised(level) - program.step() - program.offset()) / program.unit();
  const mpz_class room = program.step() > 0 ? mpz_class(ceiling_of(spare) - 1) : floor_of(spare);
  if (room < 0) return false;
  constexpr std::int64_t endless = std::numeric_limits<std::int64_t>::max();
  return packing.search().run(room.fits_slong_p() ? room.get_si() : endless, endless, control) ==
         membership::CliqueSearch::Outcome::NoneHeavy;
}

}  // namespace motzkin::quadratic
