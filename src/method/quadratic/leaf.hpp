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

/// Between true costs and the units of Lifting.
double in_cost_units(const UnitProgram& program, const Rational& difference);
Rational true_cost(const UnitProgram& program, double cost);

/// How many integers a node lists.
double numbers_in(const QuadraticNode& node);

}  // namespace motzkin::quadratic
