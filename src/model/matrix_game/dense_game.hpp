#pragma once

#include <memory>
#include <optional>

#include "base/support/control.hpp"
#include "model/language/rational_array.hpp"
#include "model/lowering/saddle.hpp"

namespace motzkin {

/// A game in which each player mixes over the vertices of a simplex.
struct DenseGame {
  Saddle players;                                ///< as they are stated, and without the payoff
  std::shared_ptr<const RationalArray> payoffs;  ///< by the maximizer's vertex, and then the minimizer's

  int strategies(Role role) const { return role == Role::Maximizer ? payoffs->rows() : payoffs->columns(); }
};

/// Takes a game of two mixing players, each of whom has nonnegative variables that add up to 1 and no other constraint,
/// with a payoff that is linear in each player. Throws InputError at a fault of such a game, and Stopped.
std::optional<DenseGame> as_dense_game(const Model& model, const Control& control);

}  // namespace motzkin
