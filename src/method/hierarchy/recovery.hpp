#pragma once

#include <vector>

#include "method/hierarchy/flatness.hpp"
#include "method/hierarchy/moment_tolerance.hpp"
#include "method/hierarchy/relaxed_game.hpp"

namespace motzkin::hierarchy {

/// A true strategy near one side's relaxed moments.
struct Recovery {
  std::vector<int> ranks;       ///< added up over the side's measures
  std::vector<Vector> spectra;  ///< of the block-diagonal matrices with those ranks
  bool flat = true;
  Mixture mixture;
  std::vector<Point> spares;  ///< other feasible points that the moments suggest, the most promising first
  bool loose = false;         ///< whether the mismatch is beyond both the tolerance and the accuracy of the moments
  double misfit = 0;          ///< between the mixture's moments and the relaxation's, relative to their size
  bool is_glued = false;      ///< whether a measure was sparse. Its moments are too many for dense fits.

  void add(const Flatness& flatness);
};

/// Extracts atoms where the moments are flat. Where they are not, searches the support of the integer variables, and
/// rounds and descends for the reals.
Recovery recover(const RelaxedGame& game, Role role, const MomentTolerance& moment_tolerance, Random& random,
                 const Control& control);

/// The mixture without the atoms that are too light to matter.
Mixture without_light_atoms(const ReducedSide& side, Mixture mixture, const MomentTolerance& moment_tolerance);

/// A mixture of these points, moved and tidied, with the given moments.
Mixture mixture_with(const ReducedSide& side, const Vector& moments, const std::vector<Point>& points,
                     const MomentTolerance& moment_tolerance, const Control& control);

}  // namespace motzkin::hierarchy
