#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "base/support/control.hpp"
#include "numeric/sdp/block_layout.hpp"
#include "numeric/sdp/sparse_plan.hpp"

// A problem rearranged for the interior-point method.
namespace motzkin::sdp {

/// Rows scaled to unit length.
struct Rows {
  std::vector<Affine> rows;
  std::vector<int> source;  ///< the row's number in the problem
  Vector scale;             ///< the factor that was applied
};

/// Variables are renumbered: first the interior ones, densest first, then the border, which is coupled or in no cone.
struct SideLayout {
  int interior = 0;
  std::vector<int> source;  ///< each variable's number in the problem
  Vector cost;
  Vector lengths;              ///< of each variable's coefficients in all blocks and rows
  double constant_length = 0;  ///< likewise, of the constants
  std::vector<BlockLayout> blocks;
  std::vector<std::optional<Factoring>> factorings;  ///< by block
  Rows inequalities;
  Rows equalities;  ///< independent, unless the Newton system is sparse
  /// Duals of the problem's equalities that add up to 0 == a nonzero constant, if they contradict each other.
  std::optional<Vector> contradiction;
  double assembly_cost = 0;  ///< of the Schur matrix

  int variables() const { return static_cast<int>(cost.size()); }
  /// Whether the row's outer product is faster by BLAS.
  bool is_dense(const Affine& row) const { return 4 * static_cast<int>(row.terms.size()) > variables() + 16; }
};

struct Layout {
  /// Throws Stopped at a limit, or if solving would not fit the memory budget.
  Layout(const Problem& problem, const Settings& settings, const Control& control);

  /// Rough processor cycles: for forming and factoring the Newton system, and for finding one step with it.
  double system_cost() const;
  double step_cost() const;
  /// Of the Newton system, in double precision.
  double system_bytes() const;

  PerRole<SideLayout> sides;
  std::vector<Coupling> coupling;
  double offset;
  std::shared_ptr<const SparsePlan> sparse;  ///< null where the Newton system is dense
};

}  // namespace motzkin::sdp
