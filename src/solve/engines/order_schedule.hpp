#pragma once

#include <optional>
#include <string>

#include "method/hierarchy/relaxed_game.hpp"
#include "method/hierarchy/sparse_ladder.hpp"

namespace motzkin {

/// Decides which relaxation comes next. Each side climbs through the dense orders. Before each, it takes the sparse
/// relaxations that cost much less.
class OrderSchedule {
 public:
  /// An order in the options that the problem does not allow is an InputError if `strict`, and is raised otherwise.
  OrderSchedule(const ReducedProblem& reduced, const Options& options, bool strict);

  const PerRole<hierarchy::RelaxationSpec>& specs() const { return specs_; }
  bool is_sparse() const { return specs_.maximizer.sparse || specs_.minimizer.sparse; }
  hierarchy::Precision precision() const;
  /// The modelled seconds of the relaxation, as if a dense side had at least that order.
  double effort(int least_order) const;
  double effort(Role role, int least_order) const;
  /// The effort over that of the dense relaxation that it stands in for.
  double share_of_dense() const;

  /// Moves on from a relaxation that left a gap. A side is `loose` when no true strategy had its moments.
  /// Returns false when the options allow nothing more; `ending()` then says why.
  bool climb(const PerRole<bool>& loose, const PerRole<int>& moments, const Control& control);
  const std::string& ending() const { return ending_; }

 private:
  bool add_products(const PerRole<bool>& loose);
  bool raise(const PerRole<bool>& loose, const PerRole<int>& moments, const Control& control);
  double dense_effort(Role role, int order) const;
  void choose(Role role);

  const ReducedProblem& reduced_;
  PerRole<hierarchy::RelaxationSpec> specs_;
  PerRole<hierarchy::RelaxationSpec> dense_;  // the one in hand, or else the next
  PerRole<double> share_kept_{1, 1};          // of the monomials, by presolve and symmetry in the last dense one
  PerRole<std::optional<hierarchy::SparseLadder>> ladders_;
  PerRole<int> highest_;
  hierarchy::Precision precision_;
  double sparse_tolerance_;
  bool fixed_;
  bool allows_sparse_;
  int tight_failures_ = 0;
  std::string ending_;
};

}  // namespace motzkin
