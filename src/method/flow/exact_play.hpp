#pragma once

#include <optional>
#include <vector>

#include "method/flow/path_mixture.hpp"
#include "model/finite/table_game.hpp"
#include "numeric/lp/matrix_game.hpp"

namespace motzkin::flow {

/// What holds with equality at each optimal strategy of one side.
struct Face {
  std::vector<finite::Assignment> replies;  ///< which all cost the opponent the same, less its priced rows
  PerRole<std::vector<bool>> tight_rows;    ///< the side meets its own exactly, and prices only these of the opponent's
};

/// Weights for the mixture's points, and prices for the opponent's rows, that lie exactly in the affine hull of the
/// face. They are these, rounded, with a small change of the prices and the spanning points' weights. Some may be
/// negative. Nothing: none were found.
std::optional<lp::Play> exact_play(const finite::TableGame& game, Role role, const PathMixture& mixture,
                                   const Vector& prices, Face face, const Control& control);

}  // namespace motzkin::flow
