#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "model/presolve/domain.hpp"

// Correlative sparsity, after Waki, Kim, Kojima and Muramatsu. Two variables are joined when they share a monomial or a
// small constraint, and each clique of a chordal extension of that graph gets a moment matrix of its own.
namespace motzkin::hierarchy {

struct Clique {
  std::vector<int> coordinates;   ///< rising, with all the indicators of each of its integer variables
  std::vector<int> inequalities;  ///< the domain's that lie within it
  std::vector<int> equalities;
  int parent = -1;  ///< an earlier clique, which holds all that this one shares with earlier ones

  bool operator==(const Clique&) const = default;
};

struct CliqueCover {
  std::vector<Clique> cliques;
  std::vector<Clique> linear_variables;  ///< one each, without constraints: they have a mean and no matrix
  /// The constraints within no clique, which hold only for the means of their monomials.
  std::vector<int> mean_inequalities;
  std::vector<int> mean_equalities;
  std::vector<Monomial> used;  ///< rising: those of the payoff, the rows and the constraints

  bool operator==(const CliqueCover&) const = default;
};

struct SideCover {
  std::vector<std::shared_ptr<const CliqueCover>> measures;          ///< null for one that is relaxed densely
  std::shared_ptr<const std::vector<std::vector<Monomial>>> orbits;  ///< the members of each of the side's moments
};

/// One clique of everything.
CliqueCover dense_cover(const Domain& domain);

/// In variables.
struct CliqueWidths {
  int of_constraints = 0;  ///< a constraint on at most so many lies within a clique
  int of_merging = 0;      ///< neighbours are merged up to this
};

/// Cliques that hold the monomials. Nothing where one would be too wide, or on a simplex unless all is linear.
std::optional<CliqueCover> sparse_cover(const Domain& domain, std::vector<Monomial> monomials, CliqueWidths widths);

/// The coordinates of each variable among some rising ones: a real alone, or the indicators of an integer.
std::vector<std::vector<int>> by_variable(const Domain& domain, const std::vector<int>& coordinates);

}  // namespace motzkin::hierarchy
