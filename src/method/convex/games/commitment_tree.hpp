#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "method/convex/box_tree.hpp"
#include "method/convex/games/guarantees.hpp"

namespace motzkin::convex {

/// Branch and cut for a pure player with whole variables. Against a linear opponent it is one tree on the robust
/// counterpart. Against any other it plays the worst cases found so far, and starts again with those of its new points:
/// the cutting-set method of Mutapcic and Boyd.
class CommitmentTree {
 public:
  static bool applies(const ConvexGame& game);

  /// `equilibrium` may hold the opponent's best strategy against mixtures.
  CommitmentTree(const ConvexGame& game, const std::optional<Checked>& equilibrium, double gap, const Control& control);

  /// Works on one box. Returns false when it has nothing more to try, and has then secured its best point.
  bool step();
  /// Finds the worst case of the tree's best point, unless that is known.
  void secure_best(const Control& control);

  int nodes() const { return nodes_; }
  bool is_settled() const;
  PerRole<std::optional<Rational>> bounds() const;
  /// The guarantee of the best point and the reply to it, and then the scenarios of the proof.
  std::vector<Checked> evidence() const;
  ProgramProof proof(double most_effort) const;

 private:
  struct Attempt {
    ConvexProgram program;
    int scenarios = 0;
    std::unique_ptr<BoxTree> tree;  ///< null if the program is not convex
    std::optional<Rational> secured_cost;

    LeastCost least() const { return tree ? tree->least() : LeastCost(); }
  };

  void begin_attempt();
  const Attempt& strongest() const { return earlier_ && present_->least() < earlier_->least() ? *earlier_ : *present_; }

  const ConvexGame& game_;
  Role role_;
  double gap_;
  const Control& control_;
  bool is_dualised_;
  std::vector<std::vector<ExactAtom>> scenarios_;
  std::unique_ptr<Attempt> present_;
  std::unique_ptr<Attempt> earlier_;  // the one with the best bound
  std::vector<Checked> secured_;
  std::optional<Rational> best_cost_;  // of that
  int nodes_ = 0;
  std::optional<int> restart_node_;
};

}  // namespace motzkin::convex
