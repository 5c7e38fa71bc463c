#include "method/quadratic/branch_and_cut.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "base/support/count.hpp"
#include "method/quadratic/complements.hpp"
#include "method/quadratic/tuning.hpp"

namespace motzkin::quadratic {

BranchAndCut::BranchAndCut(const FeasibleSet& feasible_set, const Polynomial& cost, std::uint64_t seed,
                           const Control& control)
    : program_(feasible_set.domain(), cost, control, chosen_complements(feasible_set.domain(), cost, control)),
      axes_(chosen_axes(program_)),
      random_(seed),
      points_(feasible_set, cost, program_),
      tree_(Node{program_.root()}),
      target_(std::ldexp(program_.cost().ceiling(1), -UnitProgram::cost_bits) + tuning::least_room),
      slack_(tuning::least_room) {
  control.require_memory(tuning::bytes_per_entry * program_.size() * program_.size(), "the first-order solver");
  control.spend(tuning::program_effort(program_.size(), count(cost.terms())));
  tree_.open(tree_.root, -HUGE_VAL);
  if (!PackingSearch::applies(program_)) return;
  if (std::optional<Ranges> box = propagated(program_, program_.root(), control))
    packing_.emplace(program_, *std::move(box), control);
}

void BranchAndCut::aim_at(const Rational& target, const Rational& slack) {
  target_ = std::min(target_, in_cost_units(program_, target - program_.offset()));
  slack_ = std::clamp(in_cost_units(program_, slack), tuning::least_room, 1.0);
}

bool BranchAndCut::step(const Control& control) {
  const bool packs = packing_ && packing_->effort() <= tuning::packing_head_start + effort_;
  return packs ? step_in_packing(control) : step_in_tree(control);
}

/// A set that breaks a constraint shows that the conflicts alone prove too little.
bool BranchAndCut::step_in_packing(const Control& control) {
  const std::optional<Vector> corner = packing_.value().step(target_, control);
  const std::optional<bool> has_gained = corner ? points_.take(*corner) : false;
  if (!has_gained) packing_.reset();
  if (is_packed()) {
    nodes_ = std::max(nodes_, 1);
    settle(tree_.root, packing_.value().leaf().value());
  }
  return has_gained.value_or(false);
}

bool BranchAndCut::step_in_tree(const Control& control) {
  const double start = control.effort();
  if (!node_) open_next(control);
  if (!node_) return false;
  const double bound = bound_.emplace(node_->run_round(target_, random_, control));
  bool has_gained = false;
  if (!try_to_close(bound, control)) {
    has_gained = search_points(control);
    if (!has_gained) has_gained = divide_if_due(bound, control);
  }
  effort_ += control.effort() - start;
  return has_gained;
}

/// Returns whether it found a better point instead.
bool BranchAndCut::divide_if_due(double bound, const Control& control) {
  if (!node_->has_stalled(target_)) {
    const unsigned rounds = node_->rounds();
    if (rounds >= tuning::first_fixing_round && std::has_single_bit(rounds))
      try_to_fix(bound, tuning::least_early_fixed_share, control);
    return false;
  }
  const bool rounds_mean = points_.effort() <= tuning::rounding_share * effort_ || node_->part().order() <= 2;
  if (rounds_mean && points_.round(node_->mean(), random_, control)) return true;
  if (!try_to_fix(bound, tuning::least_fixed_share, control)) branch(bound, control);
  return false;
}

void BranchAndCut::open_next(const Control& control) {
  index_ = tree_.weakest();
  Node& node = tree_[index_];
  const int parent = tree_.parent(index_);
  if (parent < 0 || tree_[parent].leaf.value().floor < target_) {
    if (std::optional<Ranges> box = propagated(program_, node.box, control)) {
      node_ = std::make_unique<NodeSolver>(program_, *std::move(box), axes_, node.start.get(), control);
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

/// Of the node in progress. Once a box has none, none is sought within it.
const BoxSymmetry& BranchAndCut::symmetry(const Control& control) {
  std::shared_ptr<const BoxSymmetry>& known = tree_[index_].symmetry;
  const Ranges& box = node_->part().box();
  if (!known || !known->keeps(box)) known = std::make_shared<const BoxSymmetry>(program_, box, control);
  return *known;
}

bool BranchAndCut::try_to_fix(double bound, double least_share, const Control& control) {
  if (!std::isfinite(bound) || bound >= target_) return false;
  const Part& part = node_->part();
  const double room = std::max(slack_, tuning::fixing_room_share * (target_ - bound));
  Fixing fixing = fixing_by_reduced_costs(*node_, room, target_, control);
  if (fixing.worth(part) < least_share * part.order()) return false;
  fixing.keep_whole_orbits(part, symmetry(control).orbits(program_.size()));
  if (fixing.worth(part) < least_share * part.order()) return false;
  fixed_floor_ = target_;
  division_effort_ += tuning::leaf_effort(part.order(), 0) + tuning::fixing_effort(part.order(), count(fixing.slabs));
  const Ranges box = part.without(fixing.slabs);
  divide(std::move(fixing).with_zeros(part), {box}, bound, control);
  return true;
}

void BranchAndCut::branch(double bound, const Control& control) {
  const BoxSymmetry& group = symmetry(control);
  QuadraticNode division{node_->split(group.orbits(program_.size()))};
  std::vector<Ranges> boxes;
  if (const std::optional<Split>& split = division.split) {
    if (program_.is_binary(split->variable)) division.symmetries = group.spanning(split->variable);
    division_effort_ += count(division.symmetries) * tuning::symmetry_check_effort(program_.size());
    const auto [lower, upper] = halves(program_, node_->part().box(), *split, division.symmetries);
    boxes = {lower, upper};
  }
  divide(std::move(division), boxes, bound, control);
}

/// Ends the node in progress. Its own leaf stands in for its children until they are bounded.
void BranchAndCut::divide(QuadraticNode division, const std::vector<Ranges>& boxes, double bound,
                          const Control& control) {
  settle(index_, rounded_leaf(*node_, room_at(bound), control));
  const std::unique_ptr<NodeSolver> solved = std::move(node_);
  if (boxes.empty()) return;
  Node& node = tree_[index_];
  numbers_ += numbers_in(division);
  node.division = std::move(division);
  const auto start = std::make_shared<const WarmStart>(solved->warm_start());
  warm_bytes_ += start->bytes();
  std::vector<Node> children;
  children.reserve(boxes.size());
  for (const Ranges& box : boxes) children.push_back({box, start, node.symmetry});
  const int first = tree_.divide(index_, std::move(children));
  for (int child = first; child < tree_.size(); ++child) tree_.open(child, node.leaf.value().floor);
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
  const int last = tree_[parent].division.split ? first + 1 : first;
  if (tree_[first].is_bounded && tree_[last].is_bounded) set_leaf(parent, std::nullopt);
}

template <class Visit>
void BranchAndCut::walk_proof(Visit visit) const {
  tree_.walk([&](int index) { return tree_[index].leaf.has_value(); }, [&](int index, bool) { visit(tree_[index]); });
}

double BranchAndCut::least_floor() const {
  double least = is_packed() ? HUGE_VAL : fixed_floor_;
  walk_proof([&](const Node& node) { least = node.leaf ? std::min(least, node.leaf->floor) : least; });
  return least;
}

std::optional<Rational> BranchAndCut::level(const Control& control) {
  if (!is_root_bounded()) {
    if (!bound_) return std::nullopt;
    set_leaf(tree_.root, rounded_leaf(*node_, room_at(*bound_), control));
  }
  const double least = least_floor();
  return std::isfinite(least) ? std::optional(program_.raised(true_cost(program_, least))) : std::nullopt;
}

QuadraticFloor BranchAndCut::proof() const {
  QuadraticFloor floor{.level = program_.raised(true_cost(program_, least_floor())),
                       .complements = program_.complements()};
  walk_proof([&](const Node& node) { floor.tree.push_back(node.leaf ? node.leaf->proof : node.division); });
  return floor;
}

double BranchAndCut::checking_effort() const {
  const double of_program =
      tuning::program_effort(program_.size(), count(program_.cost().terms) + count(program_.exclusions()));
  if (is_packed()) return of_program + packing_.value().effort();
  return of_program + division_effort_ + tuning::leaf_effort(program_.size(), 0) * (leaves_ + 2) +
         tuning::leaf_effort(0, numbers_);
}

double BranchAndCut::closing_seconds() const {
  return tuning::checking_margin * checking_effort() + tuning::writing_seconds_per_number * numbers_;
}

}  // namespace motzkin::quadratic
