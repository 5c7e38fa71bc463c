#pragma once

#include <optional>
#include <vector>

#include "motzkin/rational.hpp"

namespace motzkin::piecewise {

/// What to subtract from the cost of a cell before it is bounded.
struct CellProof {
  /// Of one factor, or of a product of two. The factors are the cell's conditions, and then for each of its variables
  /// the distances from its lower and from its upper end.
  struct Multiple {
    int first = 0;
    int second = -1;
    Rational multiplier;
  };

  int measure = 0;
  int cell = 0;
  std::vector<Multiple> multiples;
  RationalMatrix cones;           ///< none, or a vector of each cone, to multiply its entries with
  std::optional<Rational> level;  ///< the terms in the variables of products then add up to at least this
};

/// The shortest path of a diagram. A cell that has no proof is bounded as it stands.
struct CellFloor {
  std::vector<CellProof> cells;  ///< by rising measure, and then cell
  std::vector<CellProof> rays;
};

}  // namespace motzkin::piecewise
