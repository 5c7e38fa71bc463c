#include "check/quadratic/orbits.hpp"

#include <algorithm>

#include "base/support/count.hpp"
#include "base/support/refuted.hpp"

namespace motzkin::quadratic {

SymmetryCheck::SymmetryCheck(const UnitProgram& program)
    : program_(program), costs_(static_cast<std::size_t>(program.size()) * program.size()), slopes_(program.size()) {
  const int n = program.size();
  for (const auto& [low, high, coefficient] : program.cost().terms) {
    if (low > 0) costs_[(low - 1) * n + high - 1] = costs_[(high - 1) * n + low - 1] = coefficient;
    if (low == 0 && high > 0) slopes_[high - 1] = coefficient;
  }
  const Permutation identity = all_indices(n);
  for (const FixedForm& constraint : program.constraints()) constraints_.insert(spelling(constraint, identity));
}

/// An equality may also change its sign.
SymmetryCheck::Spelling SymmetryCheck::spelling(const FixedForm& constraint, const Permutation& image) {
  const auto moved = [&](int place) { return place == 0 ? 0 : image[place - 1] + 1; };
  Spelling terms;
  for (const auto& [low, high, coefficient] : constraint.terms) {
    if (coefficient != 0)
      terms.push_back({std::min(moved(low), moved(high)), std::max(moved(low), moved(high)), coefficient});
  }
  std::ranges::sort(terms);
  if (constraint.is_equality && !terms.empty() && terms[0][2] < 0) {
    for (std::array<std::int64_t, 3>& term : terms) term[2] = -term[2];
  }
  terms.push_back({-1, constraint.is_equality ? 1 : 0, constraint.error});
  return terms;
}

bool SymmetryCheck::keeps_coordinate(const Permutation& image, int c, const Ranges& box) const {
  const int d = image[c];
  if (box[c] != box[d] || program_.is_binary(c) != program_.is_binary(d) || slopes_[c] != slopes_[d]) return false;
  for (int other = 0; other < program_.size(); ++other) {
    if (cost(c, other) != cost(d, image[other]) ||
        program_.are_in_conflict(c, other) != program_.are_in_conflict(d, image[other]))
      return false;
  }
  return true;
}

void SymmetryCheck::require(const Permutation& image, const Ranges& box) const {
  Permutation sorted = image;
  std::ranges::sort(sorted);
  if (sorted != all_indices(program_.size())) throw Refuted("a symmetry is no permutation of the coordinates");
  for (int c = 0; c < program_.size(); ++c) {
    if (image[c] != c && !keeps_coordinate(image, c, box))
      throw Refuted("a symmetry changes the cost, the conflicts or the box");
  }
  const auto moves = [&](int place) { return place > 0 && image[place - 1] != place - 1; };
  for (const FixedForm& constraint : program_.constraints()) {
    if (std::ranges::any_of(constraint.terms, [&](const auto& term) { return moves(term.low) || moves(term.high); }) &&
        !constraints_.contains(spelling(constraint, image)))
      throw Refuted("a symmetry changes the constraints");
  }
}

std::vector<int> orbit_of(int coordinate, const std::vector<Permutation>& generators) {
  std::vector<int> orbit{coordinate};
  std::set<int> known{coordinate};
  for (int k = 0; k < count(orbit); ++k) {
    for (const Permutation& image : generators) {
      if (known.insert(image[orbit[k]]).second) orbit.push_back(image[orbit[k]]);
    }
  }
  return orbit;
}

}  // namespace motzkin::quadratic
