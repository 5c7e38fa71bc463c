#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "base/support/control.hpp"
#include "model/finite/table_domain.hpp"

namespace motzkin::finite {

/// The layered graph of a nonserial dynamic program (Bertele and Brioschi), which assigns one variable a stage. Its
/// paths are the feasible points.
///
/// A state holds the values that unfinished tables still need, and each open rule's sum so far. The sum of the longest
/// rule, the budget, is kept apart: a state has a run of consecutive budgets, and one edge serves them all.
struct DynamicProgram {
  struct Edge {
    int target = 0;
    int value = 0;
    int shift = 0;  ///< of the budget
  };

  struct State {
    int least = 0;  ///< the run of budgets
    int most = 0;
    std::size_t slot = 0;  ///< of the least budget, among those of all states
    int first_edge = 0;
    int end_edge = 0;

    std::size_t slot_of(int budget) const { return slot + (budget - least); }
  };

  struct Stage {
    int variable = 0;
    std::vector<State> states;
    std::vector<Edge> edges;
    std::vector<int> strides;  ///< of the variable, in each cost table that this stage finishes
    std::vector<int> bases;    ///< by state and table: the cell where the variable is at its least

    int cell(std::size_t state, std::size_t table, const Edge& edge) const {
      return bases[state * strides.size() + table] + strides[table] * edge.value;
    }
  };

  /// The last stage has no variable, and its one state is the end. There are no stages when no point is feasible.
  std::vector<Stage> stages;
  std::size_t slots = 0;
  double work = 0;  ///< additions in one pass
};

/// Nothing, when the graph has more than that many edges. Throws OutOfEffort.
std::optional<DynamicProgram> plan_dynamic_program(const TableDomain& domain, double most_edges, const Control& control,
                                                   double most_effort = HUGE_VAL);

/// The least cost from each state and budget to the end.
template <class Number>
class CostsToGo {
 public:
  /// `infinity` must be more than four times the magnitude of any partial sum of costs.
  /// With `reached`, by stage and state, the other states are left out.
  CostsToGo(const DynamicProgram& plan, const std::vector<Number>& costs, const Number& infinity,
            const Control& control, const std::vector<std::vector<bool>>* reached = nullptr)
      : plan_(plan), costs_(costs), finite_(infinity / 2), table_(plan.slots, infinity) {
    if (plan.stages.empty()) return;
    std::fill(table_.begin() + static_cast<std::ptrdiff_t>(plan.stages.back().states[0].slot), table_.end(), costs[0]);
    for (std::size_t t = plan.stages.size() - 1; t-- > 0;) {
      for (std::size_t s = 0; s < plan.stages[t].states.size(); ++s) {
        if (s % 4096 == 0) control.check();
        if (reached == nullptr || (*reached)[t][s]) relax(t, s);
      }
    }
  }

  /// Nothing: no point is feasible.
  std::optional<Number> minimum() const {
    return table_.empty() || table_[0] > finite_ ? std::nullopt : std::optional(table_[0]);
  }

  /// Walks to the end. At each stage `choose` gets what every open edge adds to the least total, and picks one.
  template <class Choose>
  Minimum<Number> walk(Choose choose) const {
    Minimum<Number> point{costs_[0], Assignment(plan_.stages.size() - 1)};
    std::vector<Number> regrets;
    std::vector<const DynamicProgram::Edge*> open;
    std::size_t s = 0;
    int budget = plan_.stages[0].states[0].least;
    for (std::size_t t = 0; t + 1 < plan_.stages.size(); ++t) {
      const DynamicProgram::State& state = plan_.stages[t].states[s];
      regrets.clear();
      open.clear();
      for (int e = state.first_edge; e < state.end_edge; ++e) {
        const DynamicProgram::Edge& edge = plan_.stages[t].edges[e];
        const DynamicProgram::State& next = plan_.stages[t + 1].states[edge.target];
        const int left = budget + edge.shift;
        if (left < next.least || left > next.most || at(next, left) > finite_) continue;
        regrets.push_back(edge_cost(t, s, edge) + at(next, left) - at(state, budget));
        open.push_back(&edge);
      }
      const DynamicProgram::Edge& edge = *open[choose(regrets)];
      point.value += edge_cost(t, s, edge);
      point.assignment[plan_.stages[t].variable] = edge.value;
      budget += edge.shift;
      s = edge.target;
    }
    return point;
  }

  Minimum<Number> best() const {
    return walk([](const std::vector<Number>& regrets) {
      return std::min_element(regrets.begin(), regrets.end()) - regrets.begin();
    });
  }

  const Number& at(const DynamicProgram::State& state, int budget) const { return table_[state.slot_of(budget)]; }

  Number edge_cost(std::size_t t, std::size_t s, const DynamicProgram::Edge& edge) const {
    const DynamicProgram::Stage& stage = plan_.stages[t];
    Number cost = 0;
    for (std::size_t i = 0; i < stage.strides.size(); ++i) cost += costs_[stage.cell(s, i, edge)];
    return cost;
  }

 private:
  void relax(std::size_t t, std::size_t s) {
    const DynamicProgram::State& state = plan_.stages[t].states[s];
    Number sum = 0;
    for (int e = state.first_edge; e < state.end_edge; ++e) {
      const DynamicProgram::Edge& edge = plan_.stages[t].edges[e];
      const DynamicProgram::State& next = plan_.stages[t + 1].states[edge.target];
      const Number cost = edge_cost(t, s, edge);
      const int least = std::max(state.least, next.least - edge.shift);
      const int length = std::min(state.most, next.most - edge.shift) - least + 1;
      Number* __restrict here = &table_[state.slot_of(least)];
      const Number* __restrict there = &at(next, least + edge.shift);
      for (int i = 0; i < length; ++i) {
        sum = cost + there[i];
        if constexpr (std::is_arithmetic_v<Number>) {
          here[i] = sum < here[i] ? sum : here[i];  // without a branch, so that the loop is vectorised
        } else if (sum < here[i]) {
          here[i] = sum;
        }
      }
    }
  }

  const DynamicProgram& plan_;
  const std::vector<Number>& costs_;
  Number finite_;
  std::vector<Number> table_;
};

}  // namespace motzkin::finite
