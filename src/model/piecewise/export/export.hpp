#pragma once

#include "model/piecewise/game.hpp"

// A piecewise game as a model of another kind. Each function throws InputError when it has no such form.
namespace motzkin::piecewise {

/// A game in polynomials, of the same value. The players keep their variables, and get further ones.
Game as_polynomial_game(const Game& game);

/// The committed side's decision and the prices of nature's rows as scalars, with one copositive matrix for each sample
/// and each robust constraint. Nothing, where both sides mix or the decision is not linear.
std::optional<CopCp> as_copositive_program(const Game& game);

/// The first of these two that exists.
Model as_ordinary_model(const Game& game);

}  // namespace motzkin::piecewise
