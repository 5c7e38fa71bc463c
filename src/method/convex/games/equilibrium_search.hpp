#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <utility>

#include "method/convex/box_tree.hpp"
#include "method/convex/games/guarantees.hpp"
#include "method/convex/games/hull_cuts.hpp"
#include "method/convex/games/point_master.hpp"

namespace motzkin::convex {

/// Solves a convex game in which both players may mix. It finds the best means, and splits each into points. Where a
/// mean does not split, cuts tighten that player's set. If they fail too, its points are generated, and branch and cut
/// proves that no other is better.
class EquilibriumSearch {
 public:
  /// Whether the means lose nothing, or can be made to.
  static bool applies(const ConvexGame& game);

  EquilibriumSearch(const ConvexGame& game, double gap, const Control& control)
      : game_(game), gap_(gap), control_(control) {}

  /// The means, a round of points, or a node of a tree. Returns false when it has nothing more to try. Throws Stopped.
  bool step();
  /// Proves what an interrupted tree has shown so far.
  void salvage(double most_effort, const Control& control);

  /// The best of each side.
  const PerRole<std::optional<Checked>>& guarantees() const { return best_; }
  PerRole<std::optional<Checked>> take_guarantees() { return std::exchange(best_, {}); }
  /// The proof that the game is infeasible or unbounded, if it has been found to be.
  const std::vector<Checked>& refutation() const { return refutation_; }
  bool is_generating() const { return pools_.maximizer || pools_.minimizer; }
  bool is_pooled(Role role) const { return pools_[role].has_value(); }
  int rounds() const { return rounds_; }
  int nodes() const { return nodes_; }

 private:
  /// The search for a reply that costs less than it should, or for any point at all.
  struct Challenge {
    Guarantee guarantee;  ///< still without its floor
    ConvexProgram program;
    std::optional<Rational> needed;
    std::unique_ptr<BoxTree> tree;
  };

  const ConvexGame& relaxation() const { return tightened_ ? *tightened_ : game_; }
  Guarantee guarantee_of(Role role, std::vector<ExactAtom> atoms) const;
  void offer(std::optional<Checked> checked);
  std::optional<std::vector<ExactAtom>> atoms_of(Role role, const std::vector<Rational>& mean);
  void secure(Role role, std::vector<ExactAtom> atoms, Means& means);
  bool tighten(Role role, const ExactAtom& rest);
  void solve_exactly();
  void report();
  void advance_challenge();

  const ConvexGame& game_;
  double gap_;
  const Control& control_;
  PerRole<std::optional<Checked>> best_;
  PerRole<std::vector<Rational>> means_;  // the last ones
  std::vector<Checked> refutation_;
  PerRole<std::unique_ptr<HullCuts>> hulls_;
  std::optional<ConvexGame> tightened_;  // with their inequalities
  PerRole<int> hull_tries_;
  Pools pools_;
  std::optional<PointMaster> master_;
  std::deque<Challenge> challenges_;
  bool has_changed_ = false;  // by a cut or a point, since the last exact solve
  double next_report_ = 0;
  int rounds_ = 0;
  int nodes_ = 0;
};

}  // namespace motzkin::convex
