#include "model/finite/ordering.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "base/support/count.hpp"

namespace motzkin::finite {
namespace {

using Graph = std::vector<std::set<int>>;

Graph interactions(const TableDomain& domain) {
  // A longer rule, or one over all variables, is a running sum whatever the order.
  constexpr std::size_t local_rule = 6;
  Graph graph(domain.sizes.size());
  const auto join = [&](const std::vector<int>& variables) {
    for (const int variable : variables) {
      graph[variable].insert(variables.begin(), variables.end());
      graph[variable].erase(variable);
    }
  };
  for (const Scope& scope : domain.tables.scopes()) join(scope.variables);
  for (const Rule& rule : domain.rules) {
    std::set<int> all;
    for (const Scope& scope : rule.tables.scopes()) {
      join(scope.variables);
      all.insert(scope.variables.begin(), scope.variables.end());
    }
    if (all.size() <= local_rule && all.size() < graph.size()) join({all.begin(), all.end()});
  }
  return graph;
}

/// Follows an order, and tracks the logarithm of the number of assignments of the variables that still wait.
class Frontier {
 public:
  Frontier(const Graph& graph, const std::vector<int>& sizes) : graph_(graph), sizes_(sizes), placed_(graph.size()) {
    for (const std::set<int>& neighbours : graph) waiting_.push_back(count(neighbours));
  }

  double growth(int variable) const {
    double change = waiting_[variable] > 0 ? std::log(sizes_[variable]) : 0;
    for (const int other : graph_[variable])
      change -= placed_[other] && waiting_[other] == 1 ? std::log(sizes_[other]) : 0;
    return change;
  }

  void place(int variable) {
    work_ += std::exp(std::min(width_, 600.0)) * sizes_[variable];
    width_ += growth(variable);
    placed_[variable] = true;
    for (const int other : graph_[variable]) --waiting_[other];
  }

  bool is_placed(int variable) const { return placed_[variable]; }
  int waiting(int variable) const { return waiting_[variable]; }
  double work() const { return work_; }

 private:
  const Graph& graph_;
  const std::vector<int>& sizes_;
  std::vector<bool> placed_;
  std::vector<int> waiting_;  // the neighbours that are not placed yet
  double width_ = 0;
  double work_ = 0;
};

}  // namespace

EliminationOrder elimination_order(const TableDomain& domain) {
  const Graph graph = interactions(domain);
  std::vector<int> stated(graph.size());
  std::iota(stated.begin(), stated.end(), 0);
  Frontier as_stated(graph, domain.sizes);
  for (const int variable : stated) as_stated.place(variable);

  std::vector<int> starts = stated;
  std::stable_sort(starts.begin(), starts.end(), [&](int a, int b) { return graph[a].size() < graph[b].size(); });
  Frontier frontier(graph, domain.sizes);
  // Where even the greedy order is that wide, only the rules can help, and they follow the stated order best.
  constexpr double hopeless = 1e30;
  std::vector<int> greedy;
  for (const int start : starts) {
    std::set<int> reached;
    if (!frontier.is_placed(start)) reached.insert(start);
    while (!reached.empty() && frontier.work() < std::min(as_stated.work(), hopeless)) {
      const auto key = [&](int variable) { return std::pair(frontier.growth(variable), frontier.waiting(variable)); };
      const int next = *std::min_element(reached.begin(), reached.end(), [&](int a, int b) { return key(a) < key(b); });
      reached.erase(next);
      frontier.place(next);
      greedy.push_back(next);
      for (const int other : graph[next]) {
        if (!frontier.is_placed(other)) reached.insert(other);
      }
    }
  }
  constexpr double clear_gain = 0.9;
  if (greedy.size() == stated.size() && frontier.work() < clear_gain * as_stated.work())
    return {greedy, frontier.work()};
  return {stated, as_stated.work()};
}

}  // namespace motzkin::finite
