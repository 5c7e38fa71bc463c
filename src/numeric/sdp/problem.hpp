#pragma once

#include <vector>

#include "motzkin/role.hpp"
#include "numeric/linalg/matrix.hpp"

// A saddle point of two semidefinite programs:
//
//     max over y, min over z, of    offset - cost_max'y + cost_min'z + y' K z
//
// where each side keeps its own blocks positive semidefinite and meets its own rows. With an empty maximizer this is an
// ordinary semidefinite program.
namespace motzkin::sdp {

struct Term {
  int variable = 0;
  double coefficient = 0;

  auto operator<=>(const Term&) const = default;
};

struct Affine {
  std::vector<Term> terms;
  double constant = 0;

  void add_multiple(double factor, const Affine& other);
  /// Sorts the terms, adds up those of one variable, and drops those that cancel.
  void merge();
  double evaluate(const Vector& values) const;
};

inline constexpr int constant_term = -1;

/// Stands for its mirror image too. Entries at one place add up.
struct Entry {
  int variable = constant_term;
  int row = 0;
  int column = 0;
  double value = 0;
};

struct Block {
  int size = 0;
  std::vector<Entry> entries;
};

struct Side {
  Vector cost;  ///< one for each variable
  std::vector<Block> blocks;
  std::vector<Affine> inequalities;  ///< >= 0
  std::vector<Affine> equalities;    ///< == 0

  int variables() const { return static_cast<int>(cost.size()); }
  /// Returns the first of the new variables.
  int add_variables(int number);
};

/// An entry of K. Entries at one place add up.
struct Coupling {
  PerRole<int> variable;
  double value = 0;
};

struct Problem {
  PerRole<Side> sides;
  std::vector<Coupling> coupling;
  double offset = 0;
};

/// At a solution, the gradient of a side's cost is the sum of each dual times its block or row.
struct SideSolution {
  Vector variables;
  std::vector<Matrix> block_duals;
  Vector inequality_duals;
  Vector equality_duals;
};

enum class Status {
  Solved,
  Stalled,  ///< the solution is the best iterate, and its errors say how good it is
  Stopped,  ///< likewise, at a limit
  Falls,    ///< the iterate is a ray: the minimizer gains without limit, or the maximizer is infeasible
  Rises,    ///< the iterate is a ray: the maximizer gains without limit, or the minimizer is infeasible
};

/// Objectives and relative errors of an iterate.
struct Quality {
  double lower = 0;
  double upper = 0;
  double gap = 0;
  double primal_error = 0;
  double dual_error = 0;
  /// Neither group has shown an interior, and the iterate is as large as the reciprocal of its residual. Small errors
  /// then prove nothing: this is how a duality gap looks.
  bool ill_posed = false;

  double error() const { return std::max({gap, primal_error, dual_error}); }
};

struct Solution {
  Status status = Status::Stalled;
  Quality quality;
  int iterations = 0;
  PerRole<SideSolution> sides;
};

struct Settings {
  /// The aim for each of: |residual| / (1 + |data|), and gap / max(unit, |objective|).
  double tolerance = 1e-8;
  /// A stall with a larger error is worth finishing in extended precision even where that is slow.
  double acceptable = 1e-6;
  double unit = 1;
  /// Multiplies the starting matrices. The default suits data scaled to about 1, and 1 is safe for any.
  double start_scale = 0.1;
  int threads = 1;
  /// A ray counts when |its residual| |data| <= ray_tolerance * its gain. No solution is then within the reciprocal of
  /// this, in units of the data.
  double ray_tolerance = 1e-13;
  /// Whether the variables lie in [-1, 1], and the duals are to prove a bound. Their error is then also what their
  /// residual takes off that bound, which in a large problem is far more than its relative length.
  bool charges_residual = false;
  /// By default the modelled cost chooses between the dense Newton system and the sparse one.
  bool insists_on_sparse = false;
};

}  // namespace motzkin::sdp
