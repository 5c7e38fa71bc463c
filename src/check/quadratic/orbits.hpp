#pragma once

#include <array>
#include <set>

#include "check/quadratic/unit_program.hpp"

namespace motzkin::quadratic {

/// Confirms permutations of the coordinates that map a program onto itself, as it stands in fixed point.
class SymmetryCheck {
 public:
  explicit SymmetryCheck(const UnitProgram& program);

  /// The box must stay as it is too. Throws Refuted.
  void require(const Permutation& image, const Ranges& box) const;

 private:
  /// A constraint in a spelling that does not depend on the order of its terms.
  using Spelling = std::vector<std::array<std::int64_t, 3>>;

  static Spelling spelling(const FixedForm& constraint, const Permutation& image);
  std::int64_t cost(int first, int second) const { return costs_[first * program_.size() + second]; }
  bool keeps_coordinate(const Permutation& image, int c, const Ranges& box) const;

  const UnitProgram& program_;
  std::vector<std::int64_t> costs_;  // of each product
  std::vector<std::int64_t> slopes_;
  std::set<Spelling> constraints_;
};

/// The coordinates that some permutations can take one to, itself first.
std::vector<int> orbit_of(int coordinate, const std::vector<Permutation>& generators);

}  // namespace motzkin::quadratic
