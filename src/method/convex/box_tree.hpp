#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "method/convex/dive.hpp"
#include "method/convex/incumbent.hpp"
#include "method/convex/pseudocosts.hpp"
#include "method/tree/tree.hpp"

namespace motzkin::convex {

/// Branch and cut over the integer variables of a convex program: presolve and cuts at the root, and then best bound
/// first, with dives. Every bound and point in it is exact. Without integers the root is all.
class BoxTree {
 public:
  /// `convexity` comes from proof_of_convexity(). Within the relative gap, a slow exact solve is left out.
  BoxTree(const ConvexProgram& program, ProgramProof convexity, double gap, const Control& control);

  /// Works on one box. Returns false when none is left. Throws Stopped, and then still has a proof.
  bool step();
  /// The same, but it also ends soon after it is settled. Until then a little more work often gives the exact value.
  bool step_until_settled();

  int nodes() const { return solved_; }
  /// Of every point that the tree has not ruled out.
  LeastCost least() const;
  /// Whether that meets the best cost within the gap, or shows that there is no point.
  bool is_settled() const;
  Incumbent& best() { return best_; }
  const Incumbent& best() const { return best_; }
  /// Of the root, if that has no bound.
  const std::vector<Rational>& ray() const { return ray_; }

  /// The smallest part of the tree that proves its bound. If that would take more effort to check than is allowed, a
  /// smaller part with a weaker bound.
  ProgramProof proof(double most_effort = HUGE_VAL) const;

 private:
  /// A node keeps its parent's combination until it has a better one.
  struct Node {
    std::shared_ptr<const Combination> combination;
    LeastCost least;
    std::shared_ptr<const lp::Basis> start;
    std::unique_ptr<ProgramNode> narrowing;  ///< comes before the split
    std::optional<Fractional> split;
    double guessed_cost = 0;
  };

  void enter(int index);
  void narrow(const ProgramNode& narrowing);
  bool meets_best(const LeastCost& least, double unit) const;
  bool is_closed(const Node& node) const;
  bool is_nearly_closed(const Node& node) const;
  void adopt(Node& node, const Relaxed& relaxed);
  std::vector<Fractional> fractionals(const Guess& guess, const std::vector<Rational>& exact_point) const;
  bool presolve();
  Guess strengthen_root(Guess guess);
  void seek_point();
  std::vector<Fractional> bound(int index, const Guess& guess, std::optional<Relaxed>& relaxed);
  void fix_by_reduced_costs(Node& node, Relaxed relaxed, std::vector<Fractional>& candidates);
  void work_on(int index);
  void branch(int index, const Fractional& split, const Guess& guess);

  const ConvexProgram& program_;
  double gap_;
  const Control& control_;
  ProgramProof frame_;  // the steps and the curvatures
  Relaxer relaxer_;
  RangeTrail trail_;  // from the root's box to that of the node entered_
  Incumbent best_;
  Pseudocosts pseudocosts_;
  Tree<Node, LeastCost> nodes_;
  int entered_ = 0;
  int next_ = 0;  // open too, unless it is -1: the end of a dive
  LeastCost abandoned_{.infeasible = true};
  std::vector<Rational> ray_;
  int solved_ = 0;
  int next_search_ = 0;
  std::optional<int> last_node_;
  double bytes_ = 0;
};

}  // namespace motzkin::convex
