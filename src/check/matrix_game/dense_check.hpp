#pragma once

#include <optional>

#include "model/matrix_game/dense_game.hpp"
#include "motzkin/result.hpp"
#include "motzkin/verify.hpp"

// The checker of matrix games. It works on the array, and reads the same guarantees as the general checker.
namespace motzkin {

/// What a strategy secures against each of the opponent's vertices, and so against every reply. Throws Refuted.
Rational secured_payoff(const DenseGame& game, const Guarantee& guarantee, const Control& control);

/// The status, the bounds and the strategies, where the guarantees have been found to secure these payoffs.
Result verified_dense_result(const DenseGame& game, const std::vector<Guarantee>& guarantees,
                             const PerRole<Rational>& secured, double gap);

/// Nothing, unless the model is a matrix game, and the certificate holds no more than an exhaustive guarantee a side.
std::optional<Verdict> audit_dense_game(const Model& model, const Result& result);

}  // namespace motzkin
