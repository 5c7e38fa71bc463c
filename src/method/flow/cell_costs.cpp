#include "method/flow/cell_costs.hpp"

#include <cmath>

#include "base/support/count.hpp"
#include "method/flow/tuning.hpp"

namespace motzkin::flow {

Vector reduced_costs(const finite::TableGame& game, Role role, const std::vector<int>& opposing_cells,
                     const Vector& probabilities, const Vector& prices, const Control& control) {
  Vector costs(game[role].domain.tables.cells());
  for (int i = 0; i < count(opposing_cells); ++i) {
    control.check();
    for_terms_against(game, role, opposing_cells[i],
                      [&](double factor, const finite::Scope& scope, const std::vector<long>& numerators) {
                        const double weight = factor * probabilities[i];
                        for (int local = 0; local < scope.size; ++local)
                          costs[scope.offset + local] += weight * static_cast<double>(numerators[local]);
                        control.spend(tuning::pass_effort_per_step * scope.size);
                      });
  }
  for (int r = 0; r < count(prices); ++r) {
    for (const auto& [cell, coefficient] : game[role].rows[r]) costs[cell] -= prices[r] * coefficient.get_d();
  }
  return costs;
}

}  // namespace motzkin::flow
