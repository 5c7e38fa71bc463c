#pragma once

#include "method/piecewise/stages/rounded_problem.hpp"
#include "numeric/lp/sparse_program.hpp"

namespace motzkin::piecewise {

/// The committed side's least worst cost against some scenarios, each with its own response, as one linear program.
/// Its whole variables are fixed or relaxed, and each solve starts from the last basis. Its functions throw Stopped.
class ScenarioProgram {
 public:
  /// Both outlive it.
  ScenarioProgram(const StatedGame& game, const Control& control);

  /// False: the side's problem against it is not linear.
  bool add(const Point& scenario);
  const std::vector<Point>& scenarios() const { return scenarios_; }
  /// At their values in this point.
  void fix_whole_variables(const Point& point);

  /// Whether there is an optimum. Without scenarios, any feasible point is one.
  bool solve();
  double value() const;
  /// As floating point has it, so that it may miss a condition by rounding.
  Point near_point() const;
  std::optional<Point> exact_point() const;
  /// Those that alone give the same value.
  std::vector<Point> binding_scenarios() const;

  /// Whether the side's own conditions are linear.
  bool is_linear() const { return is_linear_; }

 private:
  bool add_row(const Symbols& symbols, const Condition& condition, std::map<Symbol, int>& columns);
  void load();
  void load_range(int column);

  const StatedGame& game_;
  const Party& party_;
  const Control& control_;
  std::map<Symbol, int> own_columns_;  // the column after them is the worst cost
  lp::SparseProgram program_;
  lp::Simplex simplex_{true};
  int loaded_columns_ = 0;
  int loaded_rows_ = 0;
  std::vector<Point> scenarios_;
  std::vector<int> first_rows_;  // of each scenario, and then the end
  bool is_linear_ = true;
};

}  // namespace motzkin::piecewise
