#pragma once

#include "method/piecewise/cells/cell_master.hpp"

namespace motzkin::piecewise {

struct FloatAtom {
  int measure = 0;
  double weight = 0;
  Vector point;
};

/// What becomes of the covariance within a cell.
enum class Spread {
  Dropped,
  Pooled,  ///< among the cells of a block, which takes far fewer atoms, and loses nothing while no wall is near
  Kept,
};

/// The distribution that the flows and moments of some path problems of one diagram describe, each with a mass of
/// about 1. Paths are split off the flow, and each takes its share of the atoms of its cells. Mass at infinity moves to
/// a cell that has weight, or else to a far point. Throws Stopped.
std::vector<FloatAtom> worst_case(const Party& nature, const CellMaster& master, const Frame& frame,
                                  const CellProposal& proposal, const std::vector<int>& problems, double noise,
                                  Spread spread, const Control& control);

}  // namespace motzkin::piecewise
