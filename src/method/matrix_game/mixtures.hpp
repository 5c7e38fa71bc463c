#pragma once

#include <optional>
#include <vector>

#include "base/support/control.hpp"
#include "method/matrix_game/scaled_payoffs.hpp"
#include "model/matrix_game/dense_game.hpp"
#include "motzkin/certificate.hpp"

// From floating point to weights in rationals.
namespace motzkin::matrix_games {

/// A weight for each of a player's strategies.
using Mixture = std::vector<Rational>;

/// The weights under which each player is indifferent between its strategies in the basis. Nothing, if one is negative,
/// or if the system is singular modulo the prime of this attempt. Throws Stopped if a result could not hold them.
std::optional<PerRole<Mixture>> equalising_mixtures(const RationalArray& payoffs, const Supports& basis, int attempt,
                                                    const Control& control);

/// An atom for each strategy, the heaviest first. A player whose variables are real plays the mean.
Guarantee guarantee_of(const DenseGame& game, Role role, Mixture mixture);

}  // namespace motzkin::matrix_games
