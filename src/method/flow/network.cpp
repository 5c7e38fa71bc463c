#include "method/flow/network.hpp"

#include <algorithm>
#include <cmath>

#include "base/support/count.hpp"
#include "method/flow/tuning.hpp"

namespace motzkin::flow {
namespace {

constexpr int absent = -1;

/// Replaces each mark but `absent` by the next number. Returns how many there are.
int number_in_order(std::vector<int>& marks) {
  int next = 0;
  for (int& mark : marks) mark = mark == absent ? absent : next++;
  return next;
}

}  // namespace

Network::Network(const Restriction& restriction, const Control& control)
    : stages_(count(restriction.plan().stages) - 1) {
  const finite::DynamicProgram& plan = restriction.plan();
  std::vector<int> node_of_slot(plan.slots, absent);
  node_of_slot[0] = 0;
  for (int t = 0; t < stages_; ++t) {
    control.check();
    control.require_memory(tuning::bytes_per_arc * count(arcs_), "the flows of a dynamic program");
    add_arcs(restriction, t, node_of_slot);
  }
  ++nodes_;
  control.spend(tuning::network_effort_per_arc * count(arcs_) + tuning::pass_effort_per_step * plan.work);
  Vector flows(arcs_.size(), 1);
  keep_support(flows);
  number_cells(restriction.all_cells());
}

void Network::add_arcs(const Restriction& restriction, int t, std::vector<int>& node_of_slot) {
  const finite::DynamicProgram& plan = restriction.plan();
  const finite::DynamicProgram::Stage& stage = plan.stages[t];
  std::vector<int> cells;
  for (int s = 0; s < count(stage.states); ++s) {
    const finite::DynamicProgram::State& state = stage.states[s];
    for (int e = state.first_edge; e < state.end_edge; ++e) {
      const finite::DynamicProgram::Edge& edge = stage.edges[e];
      cells.assign(t == 0 ? 1 : 0, 0);
      for (int i = 0; i < count(stage.strides); ++i) cells.push_back(stage.cell(s, i, edge));
      if (!std::ranges::all_of(cells, [&](int cell) { return restriction.allows_cell(cell); })) continue;
      const finite::DynamicProgram::State& next = plan.stages[t + 1].states[edge.target];
      const std::size_t before = arcs_.size();
      const int most = std::min(state.most, next.most - edge.shift);
      for (int budget = std::max(state.least, next.least - edge.shift); budget <= most; ++budget) {
        const int tail = node_of_slot[state.slot_of(budget)];
        int& head = node_of_slot[next.slot_of(budget + edge.shift)];
        if (tail == absent || !restriction.allows_budget(t + 1, budget + edge.shift)) continue;
        // Whatever is left of the budget, the paths end in one node.
        if (head == absent) head = t + 1 < stages_ ? nodes_++ : nodes_;
        arcs_.push_back({tail, head, count(moves_)});
      }
      if (arcs_.size() == before) continue;
      moves_.push_back({stage.variable, edge.value, count(move_cells_), count(move_cells_) + count(cells)});
      move_cells_.insert(move_cells_.end(), cells.begin(), cells.end());
    }
  }
}

void Network::number_cells(int all_cells) {
  std::vector<int> positions(all_cells, absent);
  for (const Move& move : moves_) {
    for (const int cell : cells_of(move)) positions[cell] = 0;
  }
  number_in_order(positions);
  for (int cell = 0; cell < all_cells; ++cell) {
    if (positions[cell] != absent) cells_.push_back(cell);
  }
  for (int& cell : move_cells_) cell = positions[cell];
}

void Network::keep_support(Vector& flows) {
  std::vector<bool> reached(nodes_);
  reached[0] = true;
  for (int a = 0; a < count(arcs_); ++a) {
    if (!reached[arcs_[a].tail]) flows[a] = 0;
    if (flows[a] > 0) reached[arcs_[a].head] = true;
  }
  std::vector<int> nodes(nodes_, absent);
  std::vector<int> moves(moves_.size(), absent);
  nodes.front() = nodes.back() = 0;
  for (int a = count(arcs_) - 1; a >= 0; --a) {
    if (nodes[arcs_[a].head] == absent) flows[a] = 0;
    if (flows[a] > 0) nodes[arcs_[a].tail] = moves[arcs_[a].move] = 0;
  }
  nodes_ = number_in_order(nodes);
  const int moves_kept = number_in_order(moves);
  for (int m = 0; m < count(moves); ++m) {
    if (moves[m] != absent) moves_[moves[m]] = moves_[m];
  }
  moves_.resize(moves_kept);
  int kept = 0;
  for (int a = 0; a < count(arcs_); ++a) {
    if (flows[a] <= 0) continue;
    arcs_[kept] = {nodes[arcs_[a].tail], nodes[arcs_[a].head], moves[arcs_[a].move]};
    flows[kept++] = flows[a];
  }
  arcs_.resize(kept);
  flows.resize(kept);
}

std::vector<Network::Layer> Network::layers() const {
  std::vector<Layer> layers{{1, 1}};
  for (const Arc& arc : arcs_) {
    if (arc.tail >= layers.back().first_node) layers.push_back({layers.back().end_node});
    layers.back().end_node = std::max(layers.back().end_node, arc.head + 1);
    ++layers.back().arcs;
  }
  return layers;
}

Vector Network::marginals(const Vector& flows) const {
  Vector outflows(nodes_);
  for (int a = 0; a < count(arcs_); ++a) outflows[arcs_[a].tail] += flows[a];
  Vector visits(nodes_);
  visits[0] = 1;
  Vector marginals(cells_.size());
  for (int a = 0; a < count(arcs_); ++a) {
    const Arc& arc = arcs_[a];
    const double probability = visits[arc.tail] * flows[a] / outflows[arc.tail];
    visits[arc.head] += probability;
    for (const int cell : cells_of(arc)) marginals[cell] += probability;
  }
  return marginals;
}

Network::Path Network::shortest_path(const Vector& costs) const {
  Vector lengths(moves_.size());
  for (int m = 0; m < count(moves_); ++m) {
    for (const int cell : cells_of(moves_[m])) lengths[m] += costs[cell];
  }
  Vector distances(nodes_, HUGE_VAL);
  distances[0] = 0;
  for (const Arc& arc : arcs_)
    distances[arc.head] = std::min(distances[arc.head], distances[arc.tail] + lengths[arc.move]);
  Path path{finite::Assignment(stages_), {}, distances.back()};
  int node = nodes_ - 1;
  for (auto arc = arcs_.rbegin(); node != 0 && arc != arcs_.rend(); ++arc) {
    if (arc->head != node || distances[arc->tail] + lengths[arc->move] > distances[node]) continue;
    const Move& move = moves_[arc->move];
    path.assignment[move.variable] = move.value;
    std::ranges::copy(cells_of(move), std::back_inserter(path.cells));
    node = arc->tail;
  }
  return path;
}

}  // namespace motzkin::flow
