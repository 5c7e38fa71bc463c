#include "method/hierarchy/cliques.hpp"

#include <algorithm>

#include "base/support/count.hpp"
#include "method/hierarchy/tuning.hpp"
#include "numeric/linalg/minimum_degree.hpp"

namespace motzkin::hierarchy {
namespace {

template <class Item>
void sort_uniquely(std::vector<Item>& items) {
  std::ranges::sort(items);
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

/// Visits each constraint with its number, and whether it is an equality. The ball would join all the reals.
template <class Visit>
void for_each_constraint(const Domain& domain, Visit visit) {
  for (int i = 0; i < count(domain.inequalities()); ++i) {
    if (domain.inequalities()[i].kind != Inequality::Kind::Ball) visit(domain.inequalities()[i].polynomial, i, false);
  }
  for (int e = 0; e < count(domain.equalities()); ++e) visit(domain.equalities()[e], e, true);
}

/// The graph on a domain's variables.
class VariableGraph {
 public:
  explicit VariableGraph(const Domain& domain)
      : domain_(domain), variables_(by_variable(domain, all_indices(domain.size()))), is_nonlinear_(variables_.size()) {
    for (int v = 0; v < count(variables_); ++v) variable_of_.resize(variable_of_.size() + variables_[v].size(), v);
  }

  void join(const std::vector<Monomial>& monomials, int width) {
    for (const Monomial& monomial : monomials) {
      if (monomial.degree() > 1) join(support(monomial.factors()));
    }
    const std::vector<bool> in_products = is_nonlinear_;
    const auto gains = [&](int v) { return in_products[v] || domain_[variables_[v][0]].is_indicator(); };
    for_each_constraint(domain_, [&](const Polynomial& polynomial, int /*number*/, bool /*equality*/) {
      const std::vector<int> members = support(polynomial.symbols());
      const int most = polynomial.degree() > 1 ? std::max(width, tuning::small_support) : width;
      if (count(members) > 1 && count(members) <= most && std::ranges::any_of(members, gains)) join(members);
    });
  }

  /// Goes backwards through an elimination. A variable and its later neighbours form a clique, which either extends
  /// that of the first of them, or is a child of it.
  std::optional<CliqueCover> cliques(int width) const {
    if (count(edges_) > 1.0 * tuning::most_joins_per_variable * count(variables_)) return std::nullopt;
    const SymmetricPattern pattern(count(variables_), edges_);
    const std::vector<int> order = minimum_degree_order(pattern);
    const std::optional<std::vector<std::vector<int>>> later = later_neighbours(pattern, order);
    if (!later) return std::nullopt;
    CliqueCover cover;
    std::vector<int> clique_at(order.size());
    std::vector<int> sizes;
    for (int turn = count(order) - 1; turn >= 0; --turn) {
      if (!is_nonlinear_[order[turn]]) {
        cover.linear_variables.push_back({variables_[order[turn]]});
        continue;
      }
      const std::vector<int>& shared = (*later)[turn];
      int& own = clique_at[turn] = shared.empty() ? -1 : clique_at[shared[0]];
      if (own < 0 || sizes[own] > std::max(count(shared), width - 1)) {
        Clique& clique = cover.cliques.emplace_back(Clique{.parent = own});
        for (const int other : shared) add(order[other], clique);
        own = count(sizes);
        sizes.push_back(count(shared));
      }
      add(order[turn], cover.cliques[own]);
      ++sizes[own];
    }
    for (Clique& clique : cover.cliques) std::ranges::sort(clique.coordinates);
    return cover;
  }

 private:
  std::vector<int> support(std::vector<int> coordinates) const {
    for (int& c : coordinates) c = variable_of_[c];
    sort_uniquely(coordinates);
    return coordinates;
  }

  void join(const std::vector<int>& members) {
    for (int i = 0; i < count(members); ++i) {
      is_nonlinear_[members[i]] = true;
      for (int j = 0; j < i; ++j) edges_.push_back({members[i], members[j]});
    }
  }

  void add(int variable, Clique& clique) const {
    clique.coordinates.insert(clique.coordinates.end(), variables_[variable].begin(), variables_[variable].end());
  }

  /// In the chordal extension, and all by their turns.
  static std::optional<std::vector<std::vector<int>>> later_neighbours(const SymmetricPattern& pattern,
                                                                       const std::vector<int>& order) {
    std::vector<int> turns(order.size());
    for (int turn = 0; turn < count(order); ++turn) turns[order[turn]] = turn;
    std::vector<std::vector<int>> later(order.size());
    for (int turn = 0; turn < count(order); ++turn) {
      std::vector<int>& own = later[turn];
      for (const int neighbour : pattern.neighbours(order[turn])) {
        if (turns[neighbour] > turn) own.push_back(turns[neighbour]);
      }
      sort_uniquely(own);
      if (count(own) >= tuning::widest_clique) return std::nullopt;
      if (!own.empty()) later[own[0]].insert(later[own[0]].end(), own.begin() + 1, own.end());
    }
    return later;
  }

  const Domain& domain_;
  std::vector<std::vector<int>> variables_;
  std::vector<int> variable_of_;  // by coordinate
  std::vector<bool> is_nonlinear_;
  std::vector<MatrixPlace> edges_;
};

void assign_constraints(const Domain& domain, CliqueCover& cover) {
  std::vector<std::vector<Clique*>> cliques_of(domain.size());
  for (Clique& clique : cover.cliques) {
    for (const int c : clique.coordinates) cliques_of[c].push_back(&clique);
  }
  for_each_constraint(domain, [&](const Polynomial& polynomial, int number, bool equality) {
    const std::vector<int> support = polynomial.symbols();
    const auto rarest = std::ranges::min_element(support, {}, [&](int c) { return cliques_of[c].size(); });
    bool is_held = false;
    for (Clique* clique : support.empty() ? std::vector<Clique*>() : cliques_of[*rarest]) {
      if (!std::ranges::includes(clique->coordinates, support)) continue;
      (equality ? clique->equalities : clique->inequalities).push_back(number);
      is_held = true;
    }
    if (!is_held) (equality ? cover.mean_equalities : cover.mean_inequalities).push_back(number);
  });
}

}  // namespace

CliqueCover dense_cover(const Domain& domain) {
  return {{{all_indices(domain.size()), all_indices(count(domain.inequalities())),
            all_indices(count(domain.equalities()))}}};
}

std::optional<CliqueCover> sparse_cover(const Domain& domain, std::vector<Monomial> monomials, CliqueWidths widths) {
  for_each_constraint(domain, [&](const Polynomial& polynomial, int /*number*/, bool /*equality*/) {
    for (const auto& term : polynomial.terms()) monomials.push_back(term.first);
  });
  sort_uniquely(monomials);
  VariableGraph graph(domain);
  graph.join(monomials, widths.of_constraints);
  std::optional<CliqueCover> cover = graph.cliques(widths.of_merging);
  // The checker lifts what is left of a proof on the simplex to one degree, which fills in every monomial.
  if (!cover || (!cover->cliques.empty() && domain[0].kind == Coordinate::Kind::Barycentric)) return std::nullopt;
  assign_constraints(domain, *cover);
  cover->used = std::move(monomials);
  return cover;
}

std::vector<std::vector<int>> by_variable(const Domain& domain, const std::vector<int>& coordinates) {
  std::vector<std::vector<int>> variables;
  for (const int c : coordinates) {
    if (variables.empty() || domain[variables.back()[0]].variable != domain[c].variable) variables.emplace_back();
    variables.back().push_back(c);
  }
  return variables;
}

}  // namespace motzkin::hierarchy
