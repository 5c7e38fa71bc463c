#pragma once

#include <map>
#include <vector>

#include "method/hierarchy/flatness.hpp"

namespace motzkin::hierarchy {

/// A distribution on a few points of one clique, in groups by their values on what it shares with its parent.
struct Marginal {
  struct Outcome {
    Vector values;  ///< of the clique's coordinates
    double probability = 0;
  };

  const Clique* clique = nullptr;
  std::vector<int> shared;  ///< coordinates
  std::map<Vector, std::vector<Outcome>> outcomes;
};

/// Distributions on the cliques of a sparse relaxation that agree where they overlap, and have nearly its moments.
struct Marginals {
  std::vector<Marginal> all;  ///< of the cliques, and then of the linear variables
  Flatness flatness;          ///< of the clique of the highest rank; with a degree only if every clique is flat
  bool is_loose = false;      ///< whether some clique has no distribution near its moments
};

/// Goes down the clique tree, one variable at a time. A real's values are the nodes of Gauss's quadrature for its own
/// moments, or those of a flat clique's atoms. Nonnegative least squares shares each point so far among them.
/// Where every clique is flat that finds its atoms, and it also bears moments that the problem leaves free.
/// The fit favours the `priced` monomials, which must be rising.
Marginals find_marginals(const MomentIndex& index, const Vector& solution, const std::vector<Monomial>& priced,
                         int lowest_order, double accuracy, Random& random, const Control& control);

}  // namespace motzkin::hierarchy
