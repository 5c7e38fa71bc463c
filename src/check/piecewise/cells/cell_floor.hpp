#pragma once

#include "check/piecewise/cells/cell_bound.hpp"

namespace motzkin::piecewise {

/// The diagram at the opposing point, the prices and one sample.
ExactDiagram at_parameters(const Diagram& diagram, const ReplyProblem& problem, int measure);

/// The mean over the measures of the least cost. Throws Refuted, and Stopped.
LeastCost check_cells(const ReplyProblem& problem, const CellFloor& floor, const Control& control);

}  // namespace motzkin::piecewise
