#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "check/membership/core.hpp"

namespace motzkin::membership {

/// Let M + c v v' have no negative entry, and give index i the weight c v_i^2 / (m_ii + c v_i^2). On a support, M is
/// then at least a diagonal matrix less c v v', which is positive semidefinite just when the weights add up to at most
/// 1, and definite when to less. So a least support is a heavy clique in the graph of the pairs without a conflict.
class Cliques {
 public:
  struct Outcome {
    bool none_heavy = false;
    std::vector<int> heavy;  ///< empty also when the nodes ran out
    std::int64_t nodes = 0;
  };

  /// Throws Refuted unless the term covers the negative entries, and the diagonal is positive.
  Cliques(const Core& core, const RankOne& cover, const Control& control);

  /// Branch and bound over a family.
  Outcome search(const Family& family, bool strict, const Control& control,
                 std::int64_t most_nodes = std::numeric_limits<std::int64_t>::max()) const;

  /// In integer units, rounded up where they are too fine.
  const std::vector<std::int64_t>& weights() const { return weights_; }
  /// A clique of more units is heavy.
  std::int64_t capacity(bool strict) const { return strict ? strict_capacity_ : capacity_; }

 private:
  const Core& core_;
  std::vector<std::int64_t> weights_;
  std::int64_t capacity_ = 0;
  std::int64_t strict_capacity_ = 0;
};

}  // namespace motzkin::membership
