#pragma once

#include "method/piecewise/cells/worst_case.hpp"

// A distribution with exactly a given mean and covariance, in short fractions and without a linear program.
namespace motzkin::piecewise {

/// Whether those are all of the player's rows.
bool has_only_exact_moments(const Party& party);

/// The atoms after the affine map that gives them the mean, and the covariance less a sliver of its diagonal.
/// Nothing: a covariance is singular.
std::optional<std::vector<FloatAtom>> with_moments_fitted(const Moments& moments, std::vector<FloatAtom> atoms);

/// What such a mixture lacks is diagonally dominant. So light atoms that differ from one of its own in one or two
/// variables make up for it. `means` are those of the rows. Nothing: they do not, or have no room.
std::optional<Mixture> with_moments_filled(Symbols& symbols, const Party& party, const Frame& frame, Mixture mixture,
                                           const std::vector<Interval>& means);

}  // namespace motzkin::piecewise
