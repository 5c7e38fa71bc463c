#pragma once

#include <memory>
#include <optional>
#include <set>
#include <vector>

#include "method/convex/relaxer.hpp"
#include "model/lowering/convex_game.hpp"

namespace motzkin::convex {

using Points = std::vector<std::vector<Rational>>;
/// The points found so far of each player whose relaxed set is too wide.
using Pools = PerRole<std::optional<Points>>;

/// The linear game in which those players only mix their points. Such a player's variables are its means, and then the
/// weights of the points.
ConvexGame pooled_game(const ConvexGame& game, const Pools& pools);

/// Dantzig and Wolfe's column generation on that game, in floating point. The other player keeps its compact form.
class PointMaster {
 public:
  /// Each pool has a point, and grows. Points are first sought near the best replies to the given means.
  PointMaster(const ConvexGame& game, Pools& pools, const PerRole<std::vector<Rational>>& means,
              const Control& control);

  /// Solves the game, and seeks better points by diving and then by a short tree. Returns whether it found any.
  bool round();
  /// Returns whether it is new.
  bool add(Role role, std::vector<Rational> point);

 private:
  struct Pricer {
    std::unique_ptr<Relaxer> relaxer;
    std::set<std::vector<Rational>> known;
    Vector centre;
  };

  /// The scaled entry that links a point to one mean, or to the sum of the weights.
  double link(Role role, int mean, double value) const;
  /// The cost of each mean, and then that of the master's own points.
  Vector slopes(Role role) const;
  bool offer(Role role, const Vector& slopes, std::optional<std::vector<Rational>> point);
  bool price_by_diving(Role role, const Vector& slopes);
  bool price_by_branching(Role role, const Vector& slopes);

  const ConvexGame& game_;
  Pools& pools_;
  const Control& control_;
  ConvexProgram program_;  // the maximizer's counterpart at the start
  int first_multiplier_ = 0;
  std::optional<ScaledProgram> scaled_;
  lp::Simplex simplex_{false};
  PerRole<Pricer> pricers_;
};

}  // namespace motzkin::convex
