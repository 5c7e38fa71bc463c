#pragma once

#include "check/piecewise/cells/cell_floor.hpp"
#include "method/piecewise/cells/cell_master.hpp"

namespace motzkin::piecewise {

/// Proves each cell of one path problem at the exact point and prices of a reply problem, which lie near the master's.
/// It adds the proofs to a list. Returns false at a cell that it cannot bound. Throws Stopped.
bool prove_cells(const ReplyProblem& reply, const CellMaster& master, const Frame& frame, const PathProblem& problem,
                 const PathSolution& path, bool with_products, std::vector<CellProof>& proofs, const Control& control);

}  // namespace motzkin::piecewise
