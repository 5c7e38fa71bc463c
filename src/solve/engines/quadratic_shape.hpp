#pragma once

#include "model/lowering/convex_program.hpp"
#include "model/lowering/saddle.hpp"

namespace motzkin {

/// The pairs of whole variables that stand in a linear inequality with room for only one of them.
struct Conflicts {
  double pairs = 0;
  /// Whether there are no other constraints, and the rows hold few pairs each. The linear relaxation is then weak.
  bool are_graph = false;

  Conflicts() = default;
  Conflicts(const SymbolTable& symbols, const std::vector<Condition>& conditions);
};

/// What can be seen of a lone player's problem before it is expanded.
struct QuadraticShape {
  Role role = Role::Minimizer;
  double coordinates = 0;
  double products = 0;
  Conflicts conflicts;
  double switches = 0;  ///< linear inequalities between one real and one whole variable
  bool has_constrained_reals = false;
  bool is_on_simplex = false;  ///< in any units, and under no other constraint but an epigraph

  bool has_many_conflicts() const;
  /// Whether moments bound it far better than its continuous relaxation does, even if that is convex. So it is among
  /// many conflicts, and where the cost multiplies reals that can be switched off.
  bool gains_from_moments() const;
};

/// The effort for which branch and cut runs before a convex program's tree, whose first solve is modelled to take
/// `root_effort`. It is 0, unless the constraints are a graph of many conflicts.
double head_start_on_graph(const ConvexProgram& program, double root_effort);

/// Nothing, unless the problem is one for branch and cut: of its size, and with products or many conflicts.
std::optional<QuadraticShape> quadratic_shape(const Saddle& saddle);

}  // namespace motzkin
