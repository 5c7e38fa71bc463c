#pragma once

#include <set>
#include <utility>

#include "base/support/control.hpp"
#include "numeric/sdp/problem.hpp"

namespace motzkin::piecewise {

using sdp::Affine;

/// Maximises over rows, second-order cones and semidefinite blocks. It scales itself, and takes the semidefinite solver
/// only for a block above order 2.
class ConicProgram {
 public:
  struct Solution {
    Vector variables;
    Vector units;               ///< the typical size of each variable
    std::vector<Matrix> duals;  ///< of each row or block: the objective plus their products with those is stationary
    double objective = 0;
    double unit = 1;  ///< of the objective
    double error = HUGE_VAL;
    bool touches_box = false;
  };

  /// One that is `boxed` keeps within the box of a solve.
  int add_variable(bool boxed = false);

  // Each returns the number of its dual. A cone has none worth reading.
  int add_row(Affine row, bool equality = false);
  /// Nothing, if this function has added the same row before.
  std::optional<int> add_row_once(Affine row, bool equality);
  int add_cone(const std::vector<Affine>& rows);
  int add_block(sdp::Block block);

  /// From now on, constraints are in the objective's units or not. Those that are set the units of the variables.
  /// Returns what held before.
  bool set_in_cost_units(bool are) { return std::exchange(in_cost_units_, are); }

  /// The row must be at least this share of its unit.
  void tighten(int row, double margin) { constraints_[row].margin = margin; }

  /// The `unit` of the objective is by default read from the data. The box is in units of each variable. Throws
  /// Stopped.
  Solution solve(Affine objective, std::optional<double> unit, double box, int threads, const Control& control) const;

 private:
  /// A row is a block of order 1, and a cone's rows are the first column of its entries.
  struct Constraint {
    enum class Kind { Equality, Cone, Block };

    Kind kind = Kind::Block;
    sdp::Block block;
    bool in_cost_units = false;
    double margin = 0;
  };
  class Scaled;

  std::vector<bool> boxed_;
  std::vector<Constraint> constraints_;
  std::set<std::tuple<std::vector<sdp::Term>, double, bool>> known_rows_;
  bool in_cost_units_ = true;
};

inline Affine term(int variable, double coefficient = 1) { return {{{variable, coefficient}}}; }

}  // namespace motzkin::piecewise
