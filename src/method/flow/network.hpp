#pragma once

#include <span>
#include <vector>

#include "method/flow/restriction.hpp"

namespace motzkin::flow {

/// A restricted dynamic program, with a node for each state and budget. Its paths from the first node to the last are
/// feasible points, and a mixture of them is a unit flow.
class Network {
 public:
  /// An edge of the dynamic program, which the arcs of all its budgets share.
  struct Move {
    int variable = 0;
    int value = 0;
    int first_cell = 0;
    int end_cell = 0;
  };

  struct Arc {
    int tail = 0;
    int head = 0;
    int move = 0;
  };

  struct Layer {
    int first_node = 0;
    int end_node = 0;
    int arcs = 0;  ///< that enter it
  };

  struct Path {
    finite::Assignment assignment;
    std::vector<int> cells;
    double cost = 0;
  };

  /// Throws Stopped.
  Network(const Restriction& restriction, const Control& control);

  int nodes() const { return nodes_; }
  int stages() const { return stages_; }
  /// Stage by stage. Each lies on a path.
  const std::vector<Arc>& arcs() const { return arcs_; }
  /// The nodes are numbered stage by stage. This lists the heads of each stage's arcs.
  std::vector<Layer> layers() const;
  /// The cells of the tables that it reads, rising. Everywhere else in this class a cell is a position in this list.
  const std::vector<int>& cells() const { return cells_; }
  /// The arcs of the first stage also carry the constant.
  std::span<const int> cells_of(const Arc& arc) const { return cells_of(moves_[arc.move]); }

  /// The probability of each cell, on a walk that picks each arc in proportion to its flow, which is positive.
  Vector marginals(const Vector& flows) const;
  /// Drops the arcs that lie on no path of positive flows, from both.
  void keep_support(Vector& flows);
  /// There must be a path.
  Path shortest_path(const Vector& costs) const;

 private:
  std::span<const int> cells_of(const Move& move) const {
    return {move_cells_.begin() + move.first_cell, move_cells_.begin() + move.end_cell};
  }

  void add_arcs(const Restriction& restriction, int t, std::vector<int>& node_of_slot);
  void number_cells(int all_cells);

  int nodes_ = 1;
  int stages_;
  std::vector<Arc> arcs_;
  std::vector<Move> moves_;
  std::vector<int> move_cells_;
  std::vector<int> cells_;
};

}  // namespace motzkin::flow
