#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "model/presolve/domain.hpp"

namespace motzkin::quadratic {

/// The minimisation of a quadratic over a domain, in one spelling and with each coordinate moved to [0, 1]. Its minimum
/// is at most the true one. They are equal unless a constraint has a higher degree, or an epigraph's range binds.
struct Restatement {
  /// polynomial >= 0, or == 0
  struct Constraint {
    Polynomial polynomial;
    bool is_equality = false;
  };

  /// A real that only carried a constraint into the cost, and its value where that constraint is tight.
  struct Epigraph {
    int coordinate = 0;
    Polynomial value;
  };

  Polynomial cost;  ///< without the square of a binary
  std::vector<Constraint> constraints;
  std::vector<std::pair<int, int>> exclusions;  ///< of binaries that are not both 1, in rising order
  std::vector<bool> is_binary;
  std::optional<Epigraph> epigraph;
};

/// Each x of `complements` stands for 1 - x. The cost has a degree of at most 2. Throws Refuted, and Stopped.
Restatement restated(const Domain& domain, const Polynomial& cost, const std::vector<int>& complements,
                     const Control& control);

}  // namespace motzkin::quadratic
