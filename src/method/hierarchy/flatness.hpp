#pragma once

#include <optional>
#include <vector>

#include "method/hierarchy/moments.hpp"
#include "method/reduced/feasible_set.hpp"

namespace motzkin::hierarchy {

/// Nie's flat truncation test: rank M_t = rank M_(t-d), where 2d covers the constraints' degrees. By Curto and
/// Fialkow's theorem, the moments up to degree 2t are then those of a measure with that many atoms.
struct Flatness {
  std::vector<int> ranks;       ///< of M_0, ..., M_k
  std::vector<Vector> spectra;  ///< their falling eigenvalues
  std::optional<int> degree;    ///< the least t that passes
};

/// The rank at the widest gap of a falling spectrum, among those that leave out only noise.
/// Moments that are right to `accuracy` may have stray eigenvalues up to about its square root.
int numerical_rank(const Vector& eigenvalues, double accuracy);

/// Only a t of at least `lowest` covers the moments in use.
Flatness test_flatness(const MomentSequence& moments, int lowest, double accuracy, const Control& control);

/// Henrion and Lasserre's extraction: the joint eigenvalues of the multiplication matrices on the range of M_(t-1),
/// which has that rank. When M_t is flat, they are the atoms of the one measure with these moments. They list
/// the coordinates of the clique.
std::vector<Vector> extract_atoms(const MomentSequence& moments, int t, int rank, Random& random,
                                  const Control& control);

}  // namespace motzkin::hierarchy
