#pragma once

#include <memory>

#include "method/quadratic/box_symmetry.hpp"
#include "method/quadratic/packing_search.hpp"
#include "method/quadratic/point_search.hpp"
#include "method/tree/tree.hpp"

namespace motzkin::quadratic {

/// Minimises a quadratic over a domain by branch and cut on the doubly nonnegative relaxation, as BiqBin and MADAM do
/// for max-cut. It pauses after each round of a node, and has a proof of its bound at any time. Where the cost is
/// linear and there are conflicts, a search over the sets without one takes turns with the tree.
class BranchAndCut {
 public:
  /// Above, one step would outlast a limit's grace.
  static constexpr int most_coordinates = 1000;

  /// The cost has a degree of at most 2. Throws Stopped.
  BranchAndCut(const FeasibleSet& feasible_set, const Polynomial& cost, std::uint64_t seed, const Control& control);

  /// A box is closed by a floor of `target`, and its proof may lose `slack`. The target must never rise.
  void aim_at(const Rational& target, const Rational& slack);
  /// Before the first step.
  void forgo_symmetry() { tree_[tree_.root].symmetry = std::make_shared<const BoxSymmetry>(); }
  bool has_ended() const { return is_packed() || (!node_ && !tree_.has_open_nodes()); }
  /// Returns whether it found a better point. After Stopped, it can still give a proof.
  bool step(const Control& control);

  const UnitProgram& program() const { return program_; }
  const PointSearch& points() const { return points_; }
  int nodes() const { return nodes_; }
  bool is_root_bounded() const { return tree_[tree_.root].is_bounded; }

  /// What proof() would have as its level. Nothing, before the first round or without a feasible point. Throws Stopped.
  std::optional<Rational> level(const Control& control);
  /// After level().
  QuadraticFloor proof() const;
  /// What the checker is modelled to take for it, and the time to leave before a limit for that and for writing it.
  double checking_effort() const;
  double closing_seconds() const;

 private:
  struct Node {
    Ranges box;
    std::shared_ptr<const WarmStart> start;
    std::shared_ptr<const BoxSymmetry> symmetry;  ///< of this box or a larger one; null until it is sought
    QuadraticNode division;
    std::optional<Leaf> leaf;  ///< kept until both children are bounded
    bool is_bounded = false;
  };

  void open_next(const Control& control);
  bool search_points(const Control& control);
  bool try_to_close(double bound, const Control& control);
  bool step_in_tree(const Control& control);
  bool step_in_packing(const Control& control);
  bool is_packed() const { return packing_ && packing_->leaf(); }
  const BoxSymmetry& symmetry(const Control& control);
  bool divide_if_due(double bound, const Control& control);
  bool try_to_fix(double bound, double least_share, const Control& control);
  void branch(double bound, const Control& control);
  void divide(QuadraticNode division, const std::vector<Ranges>& boxes, double bound, const Control& control);
  double room_at(double bound) const;
  void set_leaf(int index, std::optional<Leaf> leaf);
  void settle(int index, Leaf leaf);
  double least_floor() const;
  template <class Visit>
  void walk_proof(Visit visit) const;

  UnitProgram program_;
  std::vector<Axis> axes_;
  Random random_;
  PointSearch points_;
  std::optional<PackingSearch> packing_;
  Tree<Node, double> tree_;
  std::unique_ptr<NodeSolver> node_;  // the one in progress
  int index_ = 0;
  std::optional<double> bound_;  // of its last round
  double target_;
  double slack_;
  double effort_ = 0;  // of the tree
  int nodes_ = 0;
  int leaves_ = 0;
  double fixed_floor_ = HUGE_VAL;  // of all that fixings have cut off
  double division_effort_ = 0;     // to check them and the symmetries
  double numbers_ = 0;
  double warm_bytes_ = 0;
};

}  // namespace motzkin::quadratic
