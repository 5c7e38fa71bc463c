#pragma once

#include "base/support/control.hpp"
#include "model/presolve/presolve.hpp"

// From models to the saddle problem. Each function throws InputError at the first fault, and Stopped at a limit.
namespace motzkin {

/// The problem that is solved and verified: bounded variables only, and with the conditions that the rows imply.
Saddle lower(const Model& model, Presolver& presolver, const Control& control);
Saddle lower(const Model& model, const Control& control = Control());

/// The model word for word, but for the ranges that its constraints imply.
Saddle lower_literally(const Model& model, const Control& control = Control());

Saddle lower_game(const Game& game, Presolver& presolver, const Control& control);
Saddle lower_game(const Game& game, const Control& control = Control());
/// With the ranges as they are declared, even of integers, and without the declared symmetries.
Saddle game_as_stated(const Game& game, const Control& control = Control());
/// Refuses an integer that the conditions do not keep within the limit.
void require_narrow_integers(const Saddle& stated);
Saddle lower_maxmin(const CpMaxMin& model, const Control& control = Control());
Saddle lower_program(const CopCp& program, const Control& control = Control());

/// The range of a binary, integer or real variable as declared.
Interval declared_range(const VariableGroup& group, const std::string& place);

/// Where an entry of a list that is added up stands. A list of one is usually written without brackets.
std::string term_place(const std::string& field, std::size_t index, std::size_t terms);

}  // namespace motzkin
