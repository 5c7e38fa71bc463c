#include "method/flow/restriction.hpp"

#include <algorithm>
#include <climits>
#include <cmath>

#include "base/support/count.hpp"
#include "method/flow/tuning.hpp"

namespace motzkin::flow {

Restriction::Restriction(const finite::Tables& tables, const finite::DynamicProgram& plan)
    : tables_(tables), plan_(plan), cells_(tables_.cells()), windows_(plan_.stages.size(), {INT_MAX, INT_MIN}) {}

void Restriction::allow_budgets_of(const finite::Assignment& point) {
  int s = 0;
  int budget = plan_.stages[0].states[0].least;
  for (int t = 0;; ++t) {
    windows_[t] = {std::min(windows_[t].least, budget), std::max(windows_[t].most, budget)};
    if (t == count(point)) return;
    const finite::DynamicProgram::Stage& stage = plan_.stages[t];
    const auto edge = std::ranges::lower_bound(stage.edges.begin() + stage.states[s].first_edge,
                                               stage.edges.begin() + stage.states[s].end_edge, point[stage.variable],
                                               {}, &finite::DynamicProgram::Edge::value);
    budget += edge->shift;
    s = edge->target;
  }
}

void Restriction::widen_windows(double share) {
  for (int t = 0; t < count(windows_); ++t) {
    const std::vector<finite::DynamicProgram::State>& states = plan_.stages[t].states;
    const Window all{std::ranges::min(states, {}, &finite::DynamicProgram::State::least).least,
                     std::ranges::max(states, {}, &finite::DynamicProgram::State::most).most};
    Window& window = windows_[t];
    const int margin = static_cast<int>(std::ceil(share / 2 * (window.most - window.least + 1)));
    window = {std::max(window.least - margin, all.least), std::min(window.most + margin, all.most)};
    if (window.most - window.least > tuning::widest_window * (all.most - all.least)) window = all;
  }
}

/// For each cell, the least cost of a feasible point that uses it, or infinity.
Vector Restriction::least_costs_through(const Vector& costs, const Control& control) const {
  const finite::CostsToGo<double> to_go(plan_, costs, HUGE_VAL, control);
  Vector so_far(plan_.slots, HUGE_VAL);
  so_far[0] = 0;
  Vector through(costs.size(), HUGE_VAL);
  through[0] = to_go.minimum().value_or(HUGE_VAL);
  for (int t = 0; t + 1 < count(plan_.stages); ++t) {
    const finite::DynamicProgram::Stage& stage = plan_.stages[t];
    for (int s = 0; s < count(stage.states); ++s) {
      if (s % 4096 == 0) control.check();
      const finite::DynamicProgram::State& state = stage.states[s];
      for (int e = state.first_edge; e < state.end_edge; ++e) {
        const finite::DynamicProgram::Edge& edge = stage.edges[e];
        const finite::DynamicProgram::State& next = plan_.stages[t + 1].states[edge.target];
        const double cost = to_go.edge_cost(t, s, edge);
        double least = HUGE_VAL;
        const int most = std::min(state.most, next.most - edge.shift);
        for (int budget = std::max(state.least, next.least - edge.shift); budget <= most; ++budget) {
          const double sum = so_far[state.slot_of(budget)] + cost;
          double& there = so_far[next.slot_of(budget + edge.shift)];
          there = std::min(there, sum);
          least = std::min(least, sum + to_go.at(next, budget + edge.shift));
        }
        for (int i = 0; i < count(stage.strides); ++i)
          through[stage.cell(s, i, edge)] = std::min(through[stage.cell(s, i, edge)], least);
      }
    }
  }
  control.spend(2 * tuning::pass_effort_per_step * plan_.work);
  return through;
}

void Restriction::allow_best_cells(const Vector& costs, double least_share, const Control& control) {
  const Vector through = least_costs_through(costs, control);
  std::vector<std::pair<double, int>> regrets;
  for (const finite::Scope& scope : tables_.scopes()) {
    // A gain in one table lowers the cost through every cell of the others, so each table has its own mark.
    double mark = HUGE_VAL;
    for (int cell = scope.offset; cell < scope.offset + scope.size; ++cell) {
      if (cells_[cell]) mark = std::min(mark, through[cell]);
    }
    for (int cell = scope.offset; cell < scope.offset + scope.size; ++cell) {
      if (!cells_[cell] && std::isfinite(through[cell])) regrets.emplace_back(through[cell] - mark, cell);
    }
  }
  std::ranges::sort(regrets);
  const auto present = static_cast<double>(std::ranges::count(cells_, true));
  for (int i = 0; i < count(regrets) && i < tuning::most_growth * present; ++i) {
    if (i < least_share * present || regrets[i].first < 0) cells_[regrets[i].second] = true;
  }
}

double Restriction::least_cost(Vector costs, bool all_cells, const Control& control) const {
  for (int cell = 0; cell < count(costs); ++cell) {
    if (!all_cells && !cells_[cell]) costs[cell] = HUGE_VAL;
  }
  control.spend(tuning::pass_effort_per_step * plan_.work);
  return finite::CostsToGo<double>(plan_, costs, HUGE_VAL, control).minimum().value();
}

}  // namespace motzkin::flow
