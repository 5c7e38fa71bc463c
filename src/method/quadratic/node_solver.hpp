#pragma once

#include <set>

#include "method/quadratic/lifting.hpp"
#include "method/reduced/feasible_set.hpp"

namespace motzkin::quadratic {

/// What the children of a node start from.
struct WarmStart {
  Ranges box;
  dnn::Iterate iterate;
  std::vector<std::pair<Cut, double>> cuts;  ///< with their multipliers
  double bound = -HUGE_VAL;

  double bytes() const { return 16.0 * iterate.moments.size() + 48.0 * cuts.size(); }
};

/// The doubly nonnegative relaxation of one box, with cuts that come and go while it is solved. Costs are in the units
/// of Lifting. Each function that takes a control throws Stopped.
class NodeSolver {
 public:
  /// `start` is null at the root.
  NodeSolver(const UnitProgram& program, Ranges box, const std::vector<Axis>& axes, const WarmStart* start,
             const Control& control);
  NodeSolver(const NodeSolver&) = delete;
  NodeSolver& operator=(const NodeSolver&) = delete;

  const Part& part() const { return part_; }
  const Lifting& lifting() const { return lifting_; }
  const dnn::Face& face() const { return face_; }
  const dnn::Admm& admm() const { return admm_; }
  /// One for each row of the polyhedron, and one factor for each equality of the face.
  const std::vector<Cut>& cuts() const { return cuts_; }
  const std::vector<int>& equalities() const { return equalities_; }

  /// Renews the cuts, takes some steps, and returns the bound that the multipliers then give.
  double run_round(double target, Random& random, const Control& control);
  int rounds() const { return static_cast<int>(best_bounds_.size()); }
  /// Whether, at its recent pace, the bound is so far from the target that two children would be there sooner.
  bool has_stalled(double target) const;

  /// Of the program's coordinates, in [0, 1].
  Vector mean() const;
  /// From the normal distribution with the relaxation's moments. Rounded, it is Goemans and Williamson's point.
  Vector draw(Random& random) const;
  /// On the coordinate whose covariances weigh most, with those of its orbit. Nothing, if none can be split.
  std::optional<Split> split(const std::vector<int>& orbits) const;
  WarmStart warm_start() const;

 private:
  dnn::Face reduced_face(const Control& control);
  /// The projections are not exact, so nothing rules that out.
  bool has_diverged() const;
  double shrinkage(const Cut& cut, const Ranges& larger) const;
  void restrict_signs();
  bool is_permanent(const Cut& cut) const;
  /// Returns the number of its terms, or 0 if it is known or idle.
  int add(const Cut& cut, double multiplier);
  void add_first(const std::vector<Cut>& cuts, int most);
  void drop_idle_cuts();
  void separate(double gap, Random& random, const Control& control);
  Vector point_at(const Vector& z) const;

  Part part_;
  Lifting lifting_;
  std::vector<int> equalities_;
  dnn::Face face_;
  dnn::Admm admm_;
  std::vector<Cut> cuts_;
  std::set<Cut> known_;
  bool is_root_;
  double inherited_bound_;
  Vector best_bounds_;  // after each round
};

}  // namespace motzkin::quadratic
