#pragma once

#include "method/quadratic/node_solver.hpp"

namespace motzkin::quadratic {

struct Leaf {
  QuadraticNode proof;
  /// In the units of Lifting. The checker finds at least this, even where its floating point rounds otherwise.
  double floor = HUGE_VAL;
};

/// A node's multipliers, in as few digits as lose less than `room` of its bound. Throws Stopped.
Leaf rounded_leaf(const NodeSolver& node, double room, const Control& control);

/// Multipliers, and the parts of the node's box in which they prove a target.
struct Fixing {
  QuadraticNode proof;  ///< without its zeros
  std::vector<Slab> slabs;

  /// How many coordinates they fix. A real counts with the share of its range that it loses.
  double worth(const Part& part) const;
  /// So that the box keeps its symmetry.
  void keep_whole_orbits(const Part& part, const std::vector<int>& orbits);
  QuadraticNode with_zeros(const Part& part) &&;
};

/// Throws Stopped.
Fixing fixing_by_reduced_costs(const NodeSolver& node, double room, double target, const Control& control);

/// Between true costs and the units of Lifting.
double in_cost_units(const UnitProgram& program, const Rational& difference);
Rational true_cost(const UnitProgram& program, double cost);

/// How many integers a node lists.
double numbers_in(const QuadraticNode& node);

}  // namespace motzkin::quadratic
