#include "method/quadratic/branch_and_cut.hpp"

#include <algorithm>
#include <cmath>

#include "base/support/count.hpp"
#include "method/quadratic/tuning.hpp"

namespace motzkin::quadratic {

BranchAndCut::BranchAndCut(const FeasibleSet& feasible_set, const Polynomial& cost, std::uint64_t seed,
                           const Control& control)
    : program_(feasible_set.domain(), cost, control),
      random_(seed),
      points_(feasible_set, cost, program_),
      tree_(Node{program_.root()}),
      target_(std::ldexp(program_.cost().ceiling(1), -UnitProgram::cost_bits) + tuning::least_room),
      slack_(tuning::least_room) {
  control.require_memory(tuning::bytes_per_entry * program_.size() * program_.size(), "the first-order solver");
  control.spend(tuning::program_effort(program_.size(), count(cost.terms())));
  for (int c = 0; c < program_.size(); ++c)
    is_rare_.push_back(!program_.conflicts(c).empty() ||
                       feasible_set.domain()[c].kind == Coordinate::Kind::Barycentric);
  tree_.open(tree_.root, -HUGE_VAL);
}

void BranchAndCut::aim_at(const Rational& target, const Rational& slack) {
  target_ = std::min(target_, in_cost_units(program_, target - program_.offset()));
  slack_ = std::clamp(in_cost_units(program_, slack), tuning::least_room, 1.0);
}

bool BranchAndCut::step(const Control& control) {
  const double start = control.effort();
  if (!node_) open_next(control);
  if (!node_) return false;
  const double bound = bound_.emplace(node_->run_round(target_, random_, control));
  bool has_gained = false;
  if (!try_to_close(bound, control)) {
    has_gained = search_points(control);
    if (!has_gained && node_->has_stalled(target_)) {
      has_gained = points_.round(node_->mean(), random_, control);
      if (!has_gained) branch(bound, control);
    }
  }
  effort_ += control.effort() - start;
  return has_gained;
}

void BranchAndCut::open_next(const Control& control) {
  index_ = tree_.weakest();
  Node& node = tree_[index_];
  const int parent = tree_.parent(index_);
  if (parent < 0 || tree_[parent].leaf.value().floor < target_) {
    if (std::optional<Ranges> box = propagated(program_, node.box, control)) {
      node_ = std::make_unique<NodeSolver>(program_, *std::move(box), is_rare_, node.start.get(), control);
      bound_.reset();
      ++nodes_;
    } else {
      settle(index_, {});
    }
  }
  tree_.take_weakest();
  if (node.start.use_count() == 1) warm_bytes_ -= node.start->bytes();
  node.start.reset();
  node.box = Ranges();
}

bool BranchAndCut::search_points(const Control& control) {
  const double share = is_root_bounded() ? tuning::search_share : tuning::root_search_share;
  bool has_gained = false;
  while (points_.effort() <= share * effort_) {
    has_gained |= random_() % tuning::draws_per_mean == 0 ? points_.round(node_->mean(), random_, control)
                                                          : points_.explore(node_->draw(random_), random_, control);
  }
  return has_gained;
}

/// A bound that closes its box may lose all that it has to spare.
double BranchAndCut::room_at(double bound) const {
  const double room = bound > target_ ? bound - target_ : tuning::open_room_share * (target_ - bound);
  return std::isfinite(room) ? std::max(room, slack_) : slack_;
}

bool BranchAndCut::try_to_close(double bound, const Control& control) {
  if (!(bound >= target_ + slack_)) return false;
  Leaf leaf = rounded_leaf(*node_, room_at(bound), control);
  if (leaf.floor < target_) return false;
  settle(index_, std::move(leaf));
  node_.reset();
  return true;
}

void BranchAndCut::branch(double bound, const Control& control) {
  settle(index_, rounded_leaf(*node_, room_at(bound), control));
  const std::unique_ptr<NodeSolver> solved = std::move(node_);
  Node& node = tree_[index_];
  node.split = solved->split();
  if (!node.split) return;
  const auto start = std::make_shared<const WarmStart>(solved->warm_start());
  warm_bytes_ += start->bytes();
  const auto [lower, upper] = halves(program_, start->box, *node.split);
  const int first = tree_.divide(index_, {{lower, start}, {upper, start}});
  for (const int child : {first, first + 1}) tree_.open(child, node.leaf.value().floor);
  control.require_memory(warm_bytes_ + tuning::bytes_per_number * numbers_, "the tree of branch and cut");
}

void BranchAndCut::set_leaf(int index, std::optional<Leaf> leaf) {
  const auto tally = [&](const std::optional<Leaf>& counted, int sign) {
    leaves_ += counted ? sign : 0;
    numbers_ += counted ? sign * numbers_in(counted->proof) : 0;
  };
  tally(tree_[index].leaf, -1);
  tally(leaf, 1);
  tree_[index].leaf = std::move(leaf);
}

void BranchAndCut::settle(int index, Leaf leaf) {
  set_leaf(index, std::move(leaf));
  tree_[index].is_bounded = true;
  const int parent = tree_.parent(index);
  if (parent < 0) return;
  const int first = tree_.first_child(parent);
  if (tree_[first].is_bounded && tree_[first + 1].is_bounded) set_leaf(parent, std::nullopt);
}

template <class Visit>
void BranchAndCut::walk_proof(Visit visit) const {
  tree_.walk([&](int index) { return tree_[index].leaf.has_value(); }, [&](int index, bool) { visit(tree_[index]); });
}

double BranchAndCut::least_floor() const {
  double least = HUGE_VAL;
  walk_proof([&](const Node& node) { least = node.leaf ? std::min(least, node.leaf->floor) : least; });
  return least;
}

std::optional<Rational> BranchAndCut::level(const Control& control) {
  if (!is_root_bounded()) {
    if (!bound_) return std::nullopt;
    set_leaf(tree_.root, rounded_leaf(*node_, room_at(*bound_), control));
  }
  const double least = least_floor();
  return std::isfinite(least) ? std::optional(true_cost(program_, least)) : std::nullopt;
}

QuadraticFloor BranchAndCut::proof() const {
  QuadraticFloor floor{true_cost(program_, least_floor())};
  walk_proof([&](const Node& node) { floor.tree.push_back(node.leaf ? node.leaf->proof : QuadraticNode{node.split}); });
  return floor;
}

double BranchAndCut::checking_effort() const {
  return tuning::program_effort(program_.size(), count(program_.cost().terms)) +
         tuning::leaf_effort(program_.size(), 0) * (leaves_ + 2) + tuning::leaf_effort(0, numbers_);
}

double BranchAndCut::closing_seconds() const {
  return tuning::checking_margin * checking_effort() + tuning::writing_seconds_per_number * numbers_;
}

}  // namespace motzkin::quadratic
