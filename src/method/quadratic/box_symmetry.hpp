#pragma once

#include "check/quadratic/unit_program.hpp"

namespace motzkin::quadratic {

/// Permutations of the coordinates that keep a program and one of its boxes as they are.
class BoxSymmetry {
 public:
  /// The identity alone.
  BoxSymmetry() = default;
  /// Throws Stopped.
  BoxSymmetry(const UnitProgram& program, const Ranges& box, const Control& control);

  bool is_trivial() const { return generators_.empty(); }
  bool keeps(const Ranges& box) const;
  /// For each coordinate, the least one of its orbit.
  std::vector<int> orbits(int size) const;
  /// Enough of the generators to take a coordinate through its orbit.
  std::vector<Permutation> spanning(int coordinate) const;

 private:
  std::vector<Permutation> generators_;
};

}  // namespace motzkin::quadratic
