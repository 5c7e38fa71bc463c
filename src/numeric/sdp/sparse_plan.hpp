#pragma once

#include <memory>
#include <vector>

#include "numeric/linalg/supernodes.hpp"
#include "numeric/sdp/problem.hpp"

namespace motzkin::sdp {

struct Layout;

/// The Newton equations of both sides as one sparse quasi-definite matrix. A side's part is
///
///         [ H   A'      E' ]
///     s * [ A   -S / X     ]
///         [ E           0  ]
///
/// with s = 1 for the maximizer and -1 for the minimizer, and -K joins the two H. A row whose outer product adds
/// little fill is *folded* into H. That leaves in A only the other inequalities.
struct SparsePlan {
  static constexpr int none = -1;

  /// The numbers of a side's unknowns.
  struct Unknowns {
    int first_variable = 0;
    int first_equality = 0;
    std::vector<int> of_inequality;  ///< none for a folded one
    std::vector<bool> folds_equality;
  };

  /// An entry of A, E or K, which stays the same in every iteration.
  struct Link {
    MatrixPlace place;
    double value = 0;
  };

  PerRole<Unknowns> sides;
  std::vector<int> signs;
  /// Whether the unknown has no diagonal entry of its own: an equality's, or a variable in no block or folded row.
  std::vector<bool> is_hollow;
  std::vector<Link> links;
  std::unique_ptr<const Supernodes> shape;
  /// In the factor: of the diagonal, of the links, and then for each side of the lower triangle, column by column, of
  /// each block, folded inequality and folded equality.
  std::vector<std::size_t> offsets;
  /// Rough processor cycles, as Layout counts them.
  double system_cost = 0;
  double solve_cost = 0;

  double bytes() const;
};

/// Null where the dense system, of that cost, is about as fast. Throws Stopped.
std::shared_ptr<const SparsePlan> plan_sparse_system(const Layout& layout, double dense_cost, const Control& control);

}  // namespace motzkin::sdp
