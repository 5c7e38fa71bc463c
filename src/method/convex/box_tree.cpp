#include "method/convex/box_tree.hpp"

#include <algorithm>
#include <cmath>

#include "base/algebra/integers.hpp"
#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "check/saddle/verified_result.hpp"
#include "method/convex/cuts/cut_round.hpp"
#include "method/convex/tuning.hpp"
#include "numeric/lp/scaling.hpp"

namespace motzkin::convex {
namespace {

double bytes_of(const Combination& combination) {
  double bytes = 500;
  for (const std::vector<Rational>* numbers : {&combination.multipliers, &combination.tangent}) {
    for (const Rational& number : *numbers)
      bytes += 100 + 0.3 * (bit_length(number.get_num()) + bit_length(number.get_den()));
  }
  return bytes;
}

}  // namespace

BoxTree::BoxTree(const ConvexProgram& program, ProgramProof convexity, double gap, const Control& control)
    : program_(program),
      gap_(gap),
      control_(control),
      frame_(std::move(convexity)),
      relaxer_(program, frame_.curvatures, control),
      trail_(relaxer_.guide()),
      best_(relaxer_.bounds()),
      pseudocosts_(program.size()),
      nodes_({.combination = std::make_shared<Combination>()}) {
  if (!frame_.steps.empty()) presolve();
}

void BoxTree::narrow(const ProgramNode& narrowing) {
  for (const auto& [v, lower, upper] : narrowing.ranges) {
    const Interval& range = relaxer_.box()[v];
    trail_.set_range(v, {lower ? lower : range.lower, upper ? upper : range.upper});
  }
}

/// A child of the last node goes on from its box and its basis.
void BoxTree::enter(int index) {
  const bool is_child = index > 0 && nodes_.parent(index) == entered_;
  std::vector<int> path;
  for (int node = index; node > 0 && (!is_child || node == index); node = nodes_.parent(node)) path.push_back(node);
  if (!is_child) trail_.undo();
  for (auto child = path.rbegin(); child != path.rend(); ++child) {
    const int parent = nodes_.parent(*child);
    if (nodes_[parent].narrowing && !is_child) narrow(*nodes_[parent].narrowing);
    const Fractional& split = nodes_[parent].split.value();
    trail_.set_range(split.variable, split.side(relaxer_.box()[split.variable], *child != nodes_.first_child(parent)));
  }
  entered_ = index;
  if (const auto start = std::exchange(nodes_[index].start, nullptr); start && !is_child)
    relaxer_.guide().start_from(*start);
}

bool BoxTree::meets_best(const LeastCost& least, double unit) const {
  return least.infeasible || (least.cost && best_.cost() && bounds_meet(*least.cost, *best_.cost(), gap_, unit));
}

/// While a box is open the gap is relative alone, so that units do not matter.
bool BoxTree::is_settled() const {
  const bool has_ended = next_ < 0 && !nodes_.has_open_nodes();
  return meets_best(least(), has_ended ? std::ldexp(1, std::min(relaxer_.cost_exponent(), 0)) : 0);
}

bool BoxTree::is_closed(const Node& node) const {
  return node.least.infeasible || (best_.cost() && node.least.cost >= best_.cost());
}

/// Whether rounding alone may be what keeps it open.
bool BoxTree::is_nearly_closed(const Node& node) const {
  if (!best_.cost() || !node.least.cost) return false;
  return (*best_.cost() - *node.least.cost) * tuning::rounding_share < abs(*best_.cost() - program_.cost.constant());
}

void BoxTree::adopt(Node& node, const Relaxed& relaxed) {
  if (!(node.least < relaxed.least)) return;
  node.combination = std::make_shared<Combination>(relaxed.combination);
  node.least = relaxed.least;
  bytes_ += bytes_of(relaxed.combination);
}

std::vector<Fractional> BoxTree::fractionals(const Guess& guess, const std::vector<Rational>& exact_point) const {
  const Vector point = relaxer_.unscaled(guess);
  std::vector<Fractional> found;
  for (int v = 0; v < std::max(count(point), count(exact_point)); ++v) {
    if (!program_.is_integer(v)) continue;
    if (!exact_point.empty()) {
      const Rational& value = exact_point[v];
      if (!is_integer(value)) found.push_back({v, floor_of(value), to_double(value - floor_of(value))});
    } else if (std::optional<Fractional> split = Fractional::of(v, point[v], relaxer_.box()[v])) {
      found.push_back(std::move(*split));
    }
  }
  return found;
}

/// Returns false if it shows that no point is feasible.
bool BoxTree::presolve() {
  if (frame_.steps.empty()) frame_.steps = program_.narrowing_steps();
  std::optional<Box> box = program_.narrowed(frame_.steps);
  if (!box) nodes_[0].least.infeasible = true;
  for (int v = 0; box && v < count(*box); ++v) {
    if ((*box)[v] != relaxer_.box()[v]) relaxer_.guide().set_range(v, std::move((*box)[v]));
  }
  return box.has_value();
}

void BoxTree::seek_point() {
  const double cutoff =
      best_.cost() ? lp::times_power_of_two(*best_.cost() - program_.cost.constant(), -relaxer_.cost_exponent())
                   : HUGE_VAL;
  if (const std::optional<Vector> point = dive(relaxer_.guide(), tuning::dive_effort, control_, cutoff))
    best_.offer(completed(relaxer_, *point));
}

/// Rounds of cuts go on while the last few have raised the bound by a fair share of what all have.
Guess BoxTree::strengthen_root(Guess guess) {
  Guide& guide = relaxer_.guide();
  const auto is_open = [&] {
    if (const std::optional<Relaxed> relaxed = relaxer_.estimate(guess)) adopt(nodes_[0], *relaxed);
    return guess.kind == Guess::Kind::Optimal && !is_closed(nodes_[0]) && !fractionals(guess, {}).empty();
  };
  if (!is_open() || !presolve()) return guess;
  seek_point();
  guide.start_from(guess.basis);
  guess = guide.solve();
  for (Vector costs{guess.cost}; is_open(); costs.push_back(guess.cost)) {
    const int rounds = count(costs) - 1;
    const bool has_stalled = rounds >= tuning::stalled_rounds && guess.cost - costs[rounds - tuning::stalled_rounds] <=
                                                                     tuning::stalled_share * (guess.cost - costs[0]);
    const bool goes_on = !has_stalled && rounds < tuning::most_cut_rounds && add_cut_round(relaxer_, guess, control_);
    drop_idle_cuts(guide, guess);
    guess = guide.solve();
    if (!goes_on) break;
  }
  return guess;
}

/// Returns the variables to split on.
std::vector<Fractional> BoxTree::bound(int index, const Guess& guess, std::optional<Relaxed>& relaxed) {
  Node& node = nodes_[index];
  std::vector<Fractional> candidates;
  const bool is_exact_anyway =
      !program_.has_integers() && relaxer_.guide().is_linear() && guess.kind == Guess::Kind::Optimal;
  if (!is_exact_anyway && (relaxed = relaxer_.estimate(guess))) {
    adopt(node, *relaxed);
    if (is_closed(node)) return {};
    candidates = fractionals(guess, {});
    if (candidates.empty())
      best_.offer(program_.has_integers() ? completed(relaxer_, relaxer_.unscaled(guess)) : relaxer_.point_near(guess));
    if (is_closed(node) || (!candidates.empty() && !is_nearly_closed(node))) return candidates;
    if (meets_best(node.least, std::ldexp(1, std::min(relaxer_.cost_exponent(), 0))) &&
        !relaxer_.is_quick_to_settle(guess))
      return {};
  }
  const Relaxed settled = relaxer_.settle(guess);
  adopt(node, settled);
  best_.offer(settled.exact_point);
  if (index == 0) ray_ = settled.ray;
  if (settled.exact_point.empty() && !relaxed && ray_.empty() && !is_closed(node))
    best_.offer(relaxer_.point_near(guess));
  return ray_.empty() ? fractionals(guess, settled.exact_point) : std::vector<Fractional>();
}

void BoxTree::fix_by_reduced_costs(Node& node, Relaxed relaxed, std::vector<Fractional>& candidates) {
  std::vector<Presolve::Range> ranges = best_.ranges_left(relaxed.minorant, relaxer_.box());
  int open = 0;
  for (int v = 0; v < program_.size(); ++v) open += program_.is_integer(v) && !relaxer_.box()[v].is_point() ? 1 : 0;
  const auto is_candidate = [&](const Presolve::Range& range) {
    return std::ranges::count(candidates, range.variable, &Fractional::variable) > 0;
  };
  std::erase_if(ranges, is_candidate);
  if (count(ranges) <= tuning::least_fixed_share * open) return;
  bytes_ += bytes_of(relaxed.combination) + 150.0 * count(ranges);
  node.narrowing =
      std::make_unique<ProgramNode>(ProgramNode{std::nullopt, std::move(relaxed.combination), std::move(ranges)});
  narrow(*node.narrowing);
}

void BoxTree::branch(int index, const Fractional& split, const Guess& guess) {
  const LeastCost& own = nodes_[index].least;
  const auto start = std::make_shared<const lp::Basis>(guess.basis);
  std::vector<Node> children(2);
  for (Node& child : children) child = {nodes_[index].combination, own, start};
  const int first = nodes_.divide(index, std::move(children));
  nodes_[index].split = split;
  // Rounding up tends to settle more of the other variables.
  const int preferred = split.fraction > tuning::least_rounded_up ? 1 : 0;
  nodes_.open(first + 1 - preferred, own);
  const std::optional<Rational>& lowest = nodes_[nodes_.weakest()].least.cost;
  const bool dives = !best_.cost() || !lowest || !own.cost || 2 * *own.cost <= *lowest + *best_.cost();
  if (!dives) nodes_.open(first + preferred, own);
  next_ = dives ? first + preferred : -1;
}

void BoxTree::work_on(int index) {
  Node& node = nodes_[index];
  enter(index);
  Guess guess = relaxer_.guide().solve();
  if (index == 0 && program_.has_integers()) guess = strengthen_root(std::move(guess));
  control_.spend(tuning::node_effort(program_.size()));
  node.guessed_cost = guess.cost;
  if (index > 0 && guess.kind == Guess::Kind::Optimal) {
    const Node& parent = nodes_[nodes_.parent(index)];
    pseudocosts_.learn(parent.split.value(), index != nodes_.first_child(nodes_.parent(index)),
                       guess.cost - parent.guessed_cost);
  }
  std::optional<Relaxed> relaxed;
  std::vector<Fractional> candidates = is_closed(node) ? std::vector<Fractional>() : bound(index, guess, relaxed);
  if (!is_closed(node) && !candidates.empty() && solved_ >= next_search_) {
    next_search_ = solved_ + tuning::nodes_between_dives + solved_ / 8;
    seek_point();
    relaxer_.guide().start_from(guess.basis);
  }
  if (is_closed(node) || candidates.empty() || nodes_.depth(index) > program_.size() + tuning::spare_depth) {
    if (!is_closed(node)) abandoned_ = std::min(abandoned_, node.least);
    next_ = -1;
    return;
  }
  if (relaxed) fix_by_reduced_costs(node, *std::move(relaxed), candidates);
  branch(index, pseudocosts_.choose(std::move(candidates), guess, relaxer_.guide()), guess);
}

bool BoxTree::step() {
  if (next_ < 0) {
    if (!nodes_.has_open_nodes() || is_closed(nodes_[nodes_.weakest()])) return false;
    next_ = nodes_.take_weakest();
  }
  control_.check();
  control_.require_memory(2 * bytes_, "the tree of the program");
  if (bytes_ > tuning::most_tree_bytes) throw Stopped("the proof would be too long for a result file");
  work_on(next_);
  ++solved_;
  return true;
}

bool BoxTree::step_until_settled() {
  if (!last_node_ && is_settled()) last_node_ = solved_ + solved_ / 4 + tuning::spare_nodes;
  return solved_ != last_node_ && step();
}

LeastCost BoxTree::least() const {
  LeastCost least = abandoned_;
  if (best_.cost()) least = std::min(least, {.cost = best_.cost()});
  if (next_ >= 0) least = std::min(least, nodes_[next_].least);
  return !nodes_.has_open_nodes() ? least : std::min(least, nodes_[nodes_.weakest()].least);
}

/// Bounds never fall on the way down, so the nodes below a level form a tree.
ProgramProof BoxTree::proof(double most_effort) const {
  LeastCost level = least();
  std::vector<const LeastCost*> inner;
  for (int index = 0; index < nodes_.size(); ++index) {
    const Node& node = nodes_[index];
    if (node.split && node.least < level) inner.push_back(&node.least);
  }
  if (const double most_nodes = most_effort / (2 * relaxer_.bounds().effort()); count(inner) > most_nodes) {
    const auto cut = inner.begin() + static_cast<int>(most_nodes);
    std::nth_element(inner.begin(), cut, inner.end(),
                     [](const auto* first, const auto* second) { return *first < *second; });
    level = **cut;
  }
  ProgramProof proof = frame_;
  proof.cuts = relaxer_.cuts();
  std::vector<std::pair<int, bool>> order;
  nodes_.walk([&](int index) { return !(nodes_[index].least < level); },
              [&](int index, bool is_leaf) { order.emplace_back(index, is_leaf); });
  proof.tree.reserve(2 * order.size());  // growing would copy every rational
  for (const auto& [index, is_leaf] : order) {
    const Node& node = nodes_[index];
    if (!is_leaf && node.narrowing) proof.tree.push_back(*node.narrowing);
    proof.tree.push_back(is_leaf ? ProgramNode{std::nullopt, *node.combination}
                                 : ProgramNode{Split{node.split.value().variable, node.split->below}});
  }
  drop_unused_cuts(count(program_.conditions), proof);
  return proof;
}

}  // namespace motzkin::convex
