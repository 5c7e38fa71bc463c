#pragma once

#include <span>

#include "model/piecewise/cells/diagram.hpp"
#include "numeric/linalg/matrix.hpp"

namespace motzkin::piecewise {

std::span<const Arc> exits_of(const Diagram& diagram, int node);

/// Unmarks each arc that lies on no marked path from the first node to the last.
void keep_whole_paths(const Diagram& diagram, std::vector<bool>& is_marked);

/// The shortest path through each arc.
class ShortestPaths {
 public:
  ShortestPaths(const Diagram& diagram, Vector lengths);

  double least() const { return after_[0]; }
  double through(int arc) const {
    return before_[diagram_.arcs[arc].from] + lengths_[arc] + after_[diagram_.arcs[arc].to];
  }
  std::vector<int> path_through(int arc) const;

 private:
  const Diagram& diagram_;
  Vector lengths_;
  Vector before_;  // by node, like the rest
  Vector after_;
  std::vector<int> entry_;
  std::vector<int> exit_;
};

}  // namespace motzkin::piecewise
