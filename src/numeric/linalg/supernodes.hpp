#pragma once

#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include "base/support/control.hpp"
#include "numeric/linalg/symmetric_pattern.hpp"

namespace motzkin {

/// Where the factor of a sparse symmetric matrix has its entries. Neighbouring columns with nearly the same rows form
/// a supernode, which is stored as one dense panel (Ashcraft and Grimes's relaxed supernodes). Rows and columns are
/// numbered by their turn in the elimination.
class Supernodes {
 public:
  struct Node {
    int first = 0;  ///< column
    int width = 0;
    int height = 0;  ///< its own columns included
    std::size_t first_row = 0;
    std::size_t first_entry = 0;
  };

  /// Follows an order of elimination, up to changes that keep its fill. Throws Stopped at a limit, and as soon as the
  /// factor in double precision passes the memory budget. Once effort() passes `most_effort` it gives up, and is of no
  /// other use.
  Supernodes(const SymmetricPattern& pattern, const std::vector<int>& order, const Control& control,
             double most_effort = HUGE_VAL);

  /// The matrix's row that is eliminated in each turn.
  const std::vector<int>& order() const { return order_; }
  int turn(int row) const { return turn_[row]; }
  const std::vector<Node>& nodes() const { return nodes_; }
  int node_of(int column) const { return node_of_[column]; }
  /// Rising, and so with the node's own columns first.
  std::span<const int> rows(const Node& node) const { return std::span(rows_).subspan(node.first_row, node.height); }
  /// Of all panels together.
  std::size_t entries() const { return entries_; }
  /// Where in the panels each of some places of the pattern lies.
  std::vector<std::size_t> offsets(const std::vector<MatrixPlace>& places) const;
  /// The modelled seconds of one factorisation in double precision.
  double effort() const { return effort_; }

 private:
  void add_node(int first, int end, std::vector<int> rows);

  std::vector<int> order_;
  std::vector<int> turn_;  // the inverse of order_
  std::vector<Node> nodes_;
  std::vector<int> node_of_;
  std::vector<int> rows_;
  std::size_t entries_ = 0;
  double effort_ = 0;
};

}  // namespace motzkin
