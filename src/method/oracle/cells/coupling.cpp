#include "method/oracle/cells/coupling.hpp"

#include <algorithm>

#include "base/support/count.hpp"

namespace motzkin::oracle {
namespace {

using Features = PerRole<std::vector<std::vector<sdp::Term>>>;
using Vertex = std::pair<Role, int>;

/// Each vertex in turn takes its entries that are still there. `partners` lists them by the opposing moment.
Features covered_in_order(const std::vector<Vertex>& vertices, const Features& partners) {
  Features features;
  PerRole<std::vector<bool>> is_taken{std::vector<bool>(partners.maximizer.size()),
                                      std::vector<bool>(partners.minimizer.size())};
  for (const auto& [role, moment] : vertices) {
    const Role other = opponent(role);
    std::vector<sdp::Term> rest = partners[role][moment];
    std::erase_if(rest, [&](const sdp::Term& term) { return is_taken[other][term.variable]; });
    if (rest.empty() || is_taken[role][moment]) continue;
    is_taken[role][moment] = true;
    features[role].push_back({{moment, 1}});
    features[other].push_back(std::move(rest));
  }
  return features;
}

}  // namespace

Features coupled_features(const ReducedProblem& reduced) {
  Features partners;
  std::vector<Vertex> by_degree;
  for (const Role role : both_roles) {
    partners[role].resize(reduced.sides[role].moments());
    for (int moment = 0; moment < count(partners[role]); ++moment) by_degree.emplace_back(role, moment);
  }
  for (const ReducedProblem::Entry& entry : reduced.payoff) {
    for (const Role role : both_roles)
      partners[role][entry.moment[role]].push_back({entry.moment[opponent(role)], entry.coefficient / reduced.scale});
  }
  std::ranges::stable_sort(by_degree, std::greater(),
                           [&](const Vertex& vertex) { return partners[vertex.first][vertex.second].size(); });

  // The greedy cover, or all of one side, or that after the masses of the other.
  Features best = covered_in_order(by_degree, partners);
  for (const Role role : both_roles) {
    for (const bool masses_first : {false, true}) {
      std::vector<Vertex> order = by_degree;
      std::ranges::stable_sort(order, {}, [&](const Vertex& vertex) {
        if (vertex.first == role) return 1;
        return masses_first && vertex.second < reduced.sides[vertex.first].measures() ? 0 : 2;
      });
      if (Features other = covered_in_order(order, partners); other.maximizer.size() < best.maximizer.size())
        best = std::move(other);
    }
  }
  return best;
}

}  // namespace motzkin::oracle
