#include "method/piecewise/cells/paths.hpp"

#include <cmath>

#include "base/support/count.hpp"

namespace motzkin::piecewise {

std::span<const Arc> exits_of(const Diagram& diagram, int node) {
  return {std::ranges::lower_bound(diagram.arcs, node, {}, &Arc::from),
          std::ranges::upper_bound(diagram.arcs, node, {}, &Arc::from)};
}

void keep_whole_paths(const Diagram& diagram, std::vector<bool>& is_marked) {
  std::vector<bool> is_reached(diagram.nodes);
  std::vector<bool> leads_on(diagram.nodes);
  is_reached.front() = leads_on.back() = true;
  for (int a = 0; a < count(diagram.arcs); ++a) {
    is_marked[a] = is_marked[a] && is_reached[diagram.arcs[a].from];
    if (is_marked[a]) is_reached[diagram.arcs[a].to] = true;
  }
  for (int a = count(diagram.arcs) - 1; a >= 0; --a) {
    is_marked[a] = is_marked[a] && leads_on[diagram.arcs[a].to];
    if (is_marked[a]) leads_on[diagram.arcs[a].from] = true;
  }
}

ShortestPaths::ShortestPaths(const Diagram& diagram, Vector lengths)
    : diagram_(diagram),
      lengths_(std::move(lengths)),
      before_(diagram.nodes, HUGE_VAL),
      after_(before_),
      entry_(diagram.nodes, -1),
      exit_(entry_) {
  before_.front() = after_.back() = 0;
  for (int a = 0, b = count(lengths_) - 1; b >= 0; ++a, --b) {
    const Arc& forth = diagram.arcs[a];
    const Arc& back = diagram.arcs[b];
    if (const double length = before_[forth.from] + lengths_[a]; length < before_[forth.to])
      std::tie(before_[forth.to], entry_[forth.to]) = std::pair(length, a);
    if (const double length = after_[back.to] + lengths_[b]; length < after_[back.from])
      std::tie(after_[back.from], exit_[back.from]) = std::pair(length, b);
  }
}

std::vector<int> ShortestPaths::path_through(int arc) const {
  std::vector<int> path;
  for (int a = arc; a >= 0; a = entry_[diagram_.arcs[a].from]) path.push_back(a);
  for (int a = exit_[diagram_.arcs[arc].to]; a >= 0; a = exit_[diagram_.arcs[a].to]) path.push_back(a);
  return path;
}

}  // namespace motzkin::piecewise
