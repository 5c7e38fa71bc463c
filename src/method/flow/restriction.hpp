#pragma once

#include <vector>

#include "model/finite/dynamic_program.hpp"
#include "numeric/linalg/matrix.hpp"

namespace motzkin::flow {

/// The part of a dynamic program that a side may use for now: some cells, and a window of budgets at each stage.
class Restriction {
 public:
  /// It allows nothing yet. The tables and the plan must outlive it.
  Restriction(const finite::Tables& tables, const finite::DynamicProgram& plan);

  const finite::DynamicProgram& plan() const { return plan_; }
  int all_cells() const { return static_cast<int>(cells_.size()); }
  bool allows_cell(int cell) const { return cells_[cell]; }
  bool allows_budget(int stage, int budget) const {
    return windows_[stage].least <= budget && budget <= windows_[stage].most;
  }

  void allow_cell(int cell) { cells_[cell] = true; }
  /// Stretches the windows over a feasible point's path.
  void allow_budgets_of(const finite::Assignment& point);
  /// By a share of their widths. One that would leave out little opens fully.
  void widen_windows(double share);
  /// Takes in the cells that come closest to a best reply: those that beat all allowed cells of their table,
  /// but no fewer than `least_share` of the present number. Throws Stopped, like least_cost().
  void allow_best_cells(const Vector& costs, double least_share, const Control& control);

  /// Of a point with any budgets, and with the allowed cells or with all.
  double least_cost(Vector costs, bool all_cells, const Control& control) const;

 private:
  struct Window {
    int least = 0;
    int most = 0;
  };

  Vector least_costs_through(const Vector& costs, const Control& control) const;

  const finite::Tables& tables_;
  const finite::DynamicProgram& plan_;
  std::vector<bool> cells_;
  std::vector<Window> windows_;
};

}  // namespace motzkin::flow
