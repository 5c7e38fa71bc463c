#include "method/hierarchy/formulation.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "base/support/count.hpp"
#include "method/hierarchy/tuning.hpp"

namespace motzkin::hierarchy {
namespace {

/// Each moment in `wanted` over the variables that the coupling is to touch. When the moments involve many variables,
/// each moment gets one of its own, which keeps the coupling small.
std::vector<std::vector<sdp::Term>> choose_coupled(sdp::Side& side, const std::vector<sdp::Affine>& moments,
                                                   const std::set<int>& wanted) {
  std::vector<bool> is_involved(side.variables());
  std::vector<std::vector<sdp::Term>> coupled(moments.size());
  for (const int moment : wanted) {
    coupled[moment] = moments[moment].terms;
    for (const sdp::Term& term : coupled[moment]) is_involved[term.variable] = true;
  }
  if (std::ranges::count(is_involved, true) <= 2L * count(wanted)) return coupled;
  for (const int moment : wanted) {
    const int own = side.add_variables(1);
    side.equalities.push_back({std::exchange(coupled[moment], {{own, 1}}), 0});
    side.equalities.back().terms.push_back({own, -1});
  }
  return coupled;
}

/// The coupling, from each of the maximizer's variables as a combination of the minimizer's moments.
std::vector<sdp::Coupling> multiplied(const std::vector<std::vector<sdp::Term>>& rows,
                                      const std::vector<std::vector<sdp::Term>>& moments, int columns) {
  std::vector<sdp::Coupling> coupling;
  std::vector<int> places(columns, -1);
  for (int row = 0; row < count(rows); ++row) {
    const int first = count(coupling);
    for (const sdp::Term& moment : rows[row]) {
      for (const auto& [column, coefficient] : moments[moment.variable]) {
        if (places[column] < first) {
          places[column] = count(coupling);
          coupling.push_back({{row, column}});
        }
        coupling[places[column]].value += moment.coefficient * coefficient;
      }
    }
  }
  return coupling;
}

}  // namespace

void Formulation::add_rows(const std::vector<ReducedRow>& rows, const Vector& allowances) {
  for (int r = 0; r < count(rows); ++r) {
    sdp::Affine row{{}, rows[r].excess.constant + (allowances.empty() ? 0 : allowances[r])};
    for (const sdp::Term& term : rows[r].excess.terms) row.add_multiple(term.coefficient, moments[term.variable]);
    row.merge();
    const double violation = rows[r].equality ? std::abs(row.constant) : -row.constant;
    const bool idle =
        row.terms.empty() && violation <= tuning::constant_row_tolerance * std::abs(rows[r].excess.constant);
    std::vector<sdp::Affine>& list = rows[r].equality ? program.equalities : program.inequalities;
    places_.push_back({rows[r].equality, idle ? -1 : count(list)});
    if (!idle) list.push_back(std::move(row));
  }
}

Vector Formulation::moments_at(const sdp::SideSolution& solution) const {
  Vector values;
  for (const sdp::Affine& moment : moments) values.push_back(moment.evaluate(solution.variables));
  return values;
}

Vector Formulation::prices_at(const sdp::SideSolution& solution, double scale) const {
  Vector prices;
  for (const Place& place : places_) {
    const Vector& duals = place.equality ? solution.equality_duals : solution.inequality_duals;
    prices.push_back(place.index < 0 ? 0 : scale * duals[place.index]);
  }
  return prices;
}

sdp::Problem couple(const ReducedProblem& reduced, const PerRole<const Formulation*>& sides) {
  const auto form = [&](Role role, const ReducedProblem::Entry& entry) -> const sdp::Affine& {
    return sides[role]->moments[entry.moment[role]];
  };
  PerRole<std::set<int>> wanted;
  for (const ReducedProblem::Entry& entry : reduced.payoff) {
    if (form(Role::Maximizer, entry).terms.empty() || form(Role::Minimizer, entry).terms.empty()) continue;
    for (const Role role : both_roles) wanted[role].insert(entry.moment[role]);
  }
  sdp::Problem problem{.sides = {sides.maximizer->program, sides.minimizer->program}};
  PerRole<std::vector<std::vector<sdp::Term>>> coupled;
  for (const Role role : both_roles)
    coupled[role] = choose_coupled(problem.sides[role], sides[role]->moments, wanted[role]);
  std::vector<std::vector<sdp::Term>> rows(problem.sides.maximizer.variables());

  for (const ReducedProblem::Entry& entry : reduced.payoff) {
    const double coefficient = entry.coefficient / reduced.scale;
    problem.offset += coefficient * form(Role::Maximizer, entry).constant * form(Role::Minimizer, entry).constant;
    for (const Role role : both_roles) {
      const double factor = cost_sign(role) * coefficient * form(opponent(role), entry).constant;
      if (factor == 0) continue;
      for (const sdp::Term& term : form(role, entry).terms)
        problem.sides[role].cost[term.variable] += factor * term.coefficient;
    }
    for (const sdp::Term& term : coupled.maximizer[entry.moment.maximizer])
      rows[term.variable].push_back({entry.moment.minimizer, coefficient * term.coefficient});
  }
  problem.coupling = multiplied(rows, coupled.minimizer, problem.sides.minimizer.variables());
  return problem;
}

}  // namespace motzkin::hierarchy
