#pragma once

#include "model/finite/table_game.hpp"
#include "numeric/linalg/matrix.hpp"

// Costs on one side's cells, in floating point.
namespace motzkin::flow {

/// What a role's cells cost it, for each unit of probability on one of the opponent's cells: `visit` gets each term's
/// factor, its scope, and the numerators that the factor multiplies.
template <class Visit>
void for_terms_against(const finite::TableGame& game, Role role, int opposing_cell, Visit visit) {
  const finite::TableGame::Player& other = game[opponent(role)];
  const int scope = other.domain.tables.scope_of(opposing_cell);
  for (const int t : other.terms[scope]) {
    const finite::TableGame::Term& term = game.terms()[t];
    const finite::TableGame::KernelRow& row =
        game.kernel_row(role, term, opposing_cell - other.domain.tables.scopes()[scope].offset);
    visit(cost_sign(role) * term.coefficient.get_d() / row.denominator.get_d(),
          game[role].domain.tables.scopes()[term.scope[role]], row.numerators);
  }
}

/// As finite::reduced_costs(), against these probabilities of some of the opponent's cells.
Vector reduced_costs(const finite::TableGame& game, Role role, const std::vector<int>& opposing_cells,
                     const Vector& probabilities, const Vector& prices, const Control& control);

}  // namespace motzkin::flow
