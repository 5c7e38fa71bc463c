#include "numeric/linalg/supernodes.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "base/support/count.hpp"
#include "numeric/linalg/tuning.hpp"

namespace motzkin {
namespace {

constexpr int no_column = -1;

std::vector<int> inverse_of(const std::vector<int>& permutation) {
  std::vector<int> inverse(permutation.size());
  for (int k = 0; k < count(permutation); ++k) inverse[permutation[k]] = k;
  return inverse;
}

/// Each turn's parent, by Liu's algorithm. A root has the matrix's order.
std::vector<int> elimination_tree(const SymmetricPattern& pattern, const std::vector<int>& order) {
  const int n = pattern.order();
  const std::vector<int> turn = inverse_of(order);
  std::vector<int> parent(n, n);
  std::vector<int> ancestor(n, n);
  for (int j = 0; j < n; ++j) {
    for (const int neighbour : pattern.neighbours(order[j])) {
      for (int i = turn[neighbour]; i < j;) {
        const int next = std::exchange(ancestor[i], j);
        if (next == n) parent[i] = j;
        i = next;
      }
    }
  }
  return parent;
}

/// Each vertex's number when every subtree is numbered in one run, with its root last.
std::vector<int> postorder_numbers(const std::vector<int>& parent) {
  const int n = count(parent);
  std::vector<int> size(n + 1, 1);
  for (int j = 0; j < n; ++j) size[parent[j]] += size[j];
  std::vector<int> number(n + 1, n);
  std::vector<int> free_end(n + 1, n);  // of the numbers that are left for a vertex's children
  for (int j = n - 1; j >= 0; --j) {
    free_end[j] = number[j] = free_end[parent[j]] - 1;
    free_end[parent[j]] -= size[j];
  }
  return number;
}

/// The supernode that is being widened, column by column.
class OpenNode {
 public:
  explicit OpenNode(int order) : owner_(order, no_column) {}

  int first() const { return first_; }

  /// Takes the next column unless that stores too many zeros. `rows` are the column's own, itself included, apart
  /// from those that it inherits from this node.
  bool absorb(int column, const std::vector<int>& rows) {
    const double width = column - first_;
    const int added = static_cast<int>(std::ranges::count_if(rows, [&](int row) { return owner_[row] != first_; }));
    const double height = count(rows_) + added;
    const bool inherits = owner_[column] == first_;
    const double zeros = zeros_ + width * added + (inherits ? 0 : height - width - count(rows));
    const double entries = (width + 1) * (height - width / 2);
    if (width >= tuning::widest_supernode || zeros > tuning::free_zeros + tuning::share_of_zeros * entries)
      return false;
    zeros_ = zeros;
    add(rows);
    return true;
  }

  /// Returns the rows, and begins an empty node.
  std::vector<int> restart_at(int column) {
    first_ = column;
    zeros_ = 0;
    return std::exchange(rows_, {});
  }

  void add(std::span<const int> rows) {
    for (const int row : rows) {
      if (std::exchange(owner_[row], first_) != first_) rows_.push_back(row);
    }
  }

 private:
  int first_ = 0;
  double zeros_ = 0;
  std::vector<int> rows_;
  std::vector<int> owner_;  // the first column of the last node that had each row
};

}  // namespace

Supernodes::Supernodes(const SymmetricPattern& pattern, const std::vector<int>& order, const Control& control,
                       double most_effort)
    : order_(order.size()), node_of_(order.size()) {
  const int n = pattern.order();
  const std::vector<int> tree = elimination_tree(pattern, order);
  const std::vector<int> number = postorder_numbers(tree);
  std::vector<int> parent(n);
  for (int j = 0; j < n; ++j) {
    order_[number[j]] = order[j];
    parent[number[j]] = number[tree[j]];
  }
  turn_ = inverse_of(order_);

  // A finished node hands its rows to the first of them that lies below it. Those nodes form a list for each column.
  std::vector<int> first_child(n, no_column);
  std::vector<int> next_child;
  const auto below = [&](int node) { return rows(nodes_[node]).subspan(nodes_[node].width); };
  OpenNode open(n);
  std::vector<int> own;
  std::vector<int> seen_in(n, no_column);
  std::size_t checked = 0;
  const auto finish = [&](int end) {
    const int first = open.first();
    add_node(first, end, open.restart_at(end));
    const int node = count(nodes_) - 1;
    next_child.push_back(below(node).empty() ? no_column : std::exchange(first_child[below(node)[0]], node));
    if (static_cast<double>(entries_ - checked) < tuning::entries_between_checks) return;
    checked = entries_;
    control.check();
    control.require_memory(sizeof(double) * static_cast<double>(entries_), "the sparse factor");
  };
  for (int j = 0; j < n; ++j) {
    const auto note = [&](int row) {
      if (row >= j && std::exchange(seen_in[row], j) != j) own.push_back(row);
    };
    own.clear();
    note(j);
    for (const int neighbour : pattern.neighbours(order_[j])) note(turn_[neighbour]);
    for (int child = first_child[j]; child != no_column; child = next_child[child])
      std::ranges::for_each(below(child), note);
    if (j > 0) {
      // Joining a parent or a sibling adds no fill further up the tree.
      if ((parent[j - 1] == j || parent[j - 1] == parent[j]) && open.absorb(j, own)) continue;
      finish(j);
      if (effort_ > most_effort) return;
      if (first_child[j] == count(nodes_) - 1) open.add(below(first_child[j]));
    }
    open.add(own);
  }
  if (n > 0) finish(n);
  control.require_memory(sizeof(double) * static_cast<double>(entries_), "the sparse factor");
}

void Supernodes::add_node(int first, int end, std::vector<int> rows) {
  std::ranges::sort(rows);
  std::fill(node_of_.begin() + first, node_of_.begin() + end, count(nodes_));
  const Node& node = nodes_.emplace_back(Node{first, end - first, count(rows), rows_.size(), entries_});
  rows_.insert(rows_.end(), rows.begin(), rows.end());
  entries_ += rows.size() * node.width;
  effort_ += tuning::supernode_effort(node.width, node.height - node.width);
}

std::vector<std::size_t> Supernodes::offsets(const std::vector<MatrixPlace>& places) const {
  std::vector<std::size_t> offsets;
  offsets.reserve(places.size());
  for (const MatrixPlace& place : places) {
    const auto [column, row] = std::minmax(turn_[place.row], turn_[place.column]);
    const Node& node = nodes_[node_of_[column]];
    const std::span<const int> all = rows(node);
    // Rows rise by at least one, which leaves no search at all in a dense panel.
    const int highest = std::min(row - node.first, node.height - 1);
    const int lowest = std::max(0, node.height - 1 - (all.back() - row));
    const auto found = std::lower_bound(all.begin() + lowest, all.begin() + highest, row);
    offsets.push_back(node.first_entry + all.size() * (column - node.first) + (found - all.begin()));
  }
  return offsets;
}

}  // namespace motzkin
