#pragma once

#include "method/piecewise/cells/float_cell.hpp"

namespace motzkin::piecewise {

/// A proof of a cell in floating point, as CellProof describes it.
struct Multipliers {
  struct Multiple {
    int first = 0;
    int second = -1;
    double multiplier = 0;
  };

  std::vector<Multiple> multiples;
  std::vector<Vector> cones;
};

/// The moments of a measure on a cell, in its places.
struct CellMoments {
  double mass = 0;
  Vector first;
  /// Variables that products link, and their second moments. Any other variable has no spread.
  std::vector<std::pair<std::vector<int>, Matrix>> second;
};

/// The Lagrangian dual of a cell, within a conic program: Shor's relaxation, with the product of each variable's
/// distances from its two ends. It is exact for a convex cell, and on a line.
class CellDual {
 public:
  /// `with_products` adds those of all linear factors, which gives the doubly nonnegative relaxation.
  CellDual(const FloatCell& cell, bool with_products, ConicProgram& program);

  /// A lower bound on the cell's minimum, which the program can raise to that of the relaxation.
  const Affine& value() const { return value_; }

  Multipliers multipliers(const ConicProgram::Solution& solution) const;

  /// Where the value has that weight in the program.
  CellMoments moments(const ConicProgram::Solution& solution, double mass) const;

 private:
  struct Multiple {
    int first = 0;
    int second = -1;
    int variable = 0;
  };

  /// A variable that is in no product lies at `end`, plus `direction` times the dual of a row over the mass.
  struct Flat {
    int variable = 0;
    int row = -1;
    double end = 0;
    double direction = 1;
  };

  void subtract(const FloatCell& cell, int first, int second, Quadratic& rest, ConicProgram& program);
  void subtract_products(const FloatCell& cell, const std::vector<bool>& is_curved, Quadratic& rest,
                         ConicProgram& program);
  void add_flat(const FloatCell& cell, int v, Affine slope, ConicProgram& program);
  void add_curved(const std::vector<bool>& is_curved, const Quadratic& rest, ConicProgram& program);

  int size_;
  Affine value_;
  std::vector<Multiple> multiples_;
  std::vector<std::vector<int>> cones_;
  std::vector<Flat> flats_;
  std::vector<std::pair<std::vector<int>, int>> curved_;  // linked variables, and their block
};

}  // namespace motzkin::piecewise
