#include "method/hierarchy/sparse_ladder.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "base/support/count.hpp"
#include "method/hierarchy/relaxation.hpp"
#include "method/hierarchy/tuning.hpp"

namespace motzkin::hierarchy {
namespace {

/// How many monomials a clique has up to a degree: each real has every power, and each integer one indicator at most.
double monomials_in(const Domain& domain, const Clique& clique, int degree) {
  Vector by_degree(degree + 1);
  by_degree[0] = 1;
  for (const std::vector<int>& variable : by_variable(domain, clique.coordinates)) {
    if (!domain[variable[0]].is_indicator()) {
      std::partial_sum(by_degree.begin(), by_degree.end(), by_degree.begin());
      continue;
    }
    for (int d = degree; d > 0; --d) by_degree[d] += count(variable) * by_degree[d - 1];
  }
  return std::accumulate(by_degree.begin(), by_degree.end(), 0.0);
}

double cover_effort(const Domain& domain, const CliqueCover& cover, const RelaxationSpec& spec) {
  double means = count(cover.linear_variables);
  for (const int i : cover.mean_inequalities) means += count(domain.inequalities()[i].polynomial.terms());
  for (const int e : cover.mean_equalities) means += count(domain.equalities()[e].terms());
  double effort = tuning::effort_per_mean * means;
  for (const Clique& clique : cover.cliques) {
    const double inequalities = count(clique.inequalities);
    const double localizers = spec.clique_products ? inequalities * (inequalities - 1) / 2 : inequalities / 4;
    effort += tuning::clique_effort(monomials_in(domain, clique, 2 * spec.order), spec.order > 1 ? localizers : 0,
                                    spec.order > 1 ? 0 : localizers);
  }
  return effort;
}

bool has_cliques(const SideCover& side) {
  return std::ranges::any_of(side.measures, [](const auto& cover) { return cover && !cover->cliques.empty(); });
}

}  // namespace

double sparse_effort(const ReducedSide& side, const RelaxationSpec& spec) {
  double effort = 0;
  for (int m = 0; m < side.measures(); ++m) {
    const Domain& domain = side.domain(m);
    const auto& cover = spec.sparse->measures[m];
    effort += cover ? cover_effort(domain, *cover, spec)
                    : tuning::clique_effort(domain.monomials_up_to(2 * spec.order), 0, 0);
  }
  return effort;
}

SparseLadder::SparseLadder(const ReducedProblem& reduced, Role role, int highest_order)
    : side_(reduced.sides[role]), highest_order_(highest_order) {
  std::vector<std::vector<Monomial>> orbits(side_.moments());
  const std::vector<Moment>& moments = reduced.presolved.sides[role].moments;
  for (int i = 0; i < count(moments); ++i) orbits[side_.moment_of(i)].push_back(moments[i].monomial);
  orbits_ = std::make_shared<const std::vector<std::vector<Monomial>>>(std::move(orbits));
  if (auto cover = cover_with({})) rung_ = RelaxationSpec{.order = lowest_order(side_), .sparse = std::move(cover)};
}

bool SparseLadder::is_exact() const {
  return rung_ && std::ranges::all_of(all_indices(side_.measures()), [&](int m) {
           const auto& cover = rung_->sparse->measures[m];
           return side_.is_scalar(m) || (cover && cover->cliques.empty() && side_.domain(m).choices().empty());
         });
}

std::shared_ptr<const SideCover> SparseLadder::cover_with(CliqueWidths widths) const {
  SideCover side{std::vector<std::shared_ptr<const CliqueCover>>(side_.measures()), orbits_};
  bool is_any_sparse = false;
  for (int m = 0; m < side_.measures(); ++m) {
    if (side_.domain(m).size() == 0 || side_.measure(m).projection) continue;
    std::vector<Monomial> monomials;
    for (const int moment : side_.moments_of(m))
      monomials.insert(monomials.end(), (*orbits_)[moment].begin(), (*orbits_)[moment].end());
    std::optional<CliqueCover> cover = sparse_cover(side_.domain(m), std::move(monomials), widths);
    if (cover) side.measures[m] = std::make_shared<const CliqueCover>(*std::move(cover));
    is_any_sparse = is_any_sparse || side.measures[m];
  }
  return is_any_sparse ? std::make_shared<const SideCover>(std::move(side)) : nullptr;
}

/// Doubles one of the widths until the cliques change. The price is the effort times the weight.
std::optional<SparseLadder::Candidate> SparseLadder::widened(int CliqueWidths::*width, double weight,
                                                             const Control& control) const {
  const auto is_same = [](const auto& a, const auto& b) { return a && b ? *a == *b : a == b; };
  Candidate candidate{rung_.value(), widths_};
  const std::shared_ptr<const SideCover> present = candidate.spec.sparse;
  while (candidate.widths.*width < tuning::widest_clique) {
    control.check();
    candidate.widths.*width = std::max(2 * candidate.widths.*width, tuning::small_support);
    candidate.spec.sparse = cover_with(candidate.widths);
    if (!candidate.spec.sparse) break;
    if (std::ranges::equal(candidate.spec.sparse->measures, present->measures, is_same)) continue;
    candidate.price = weight * sparse_effort(side_, candidate.spec);
    return candidate;
  }
  return std::nullopt;
}

void SparseLadder::climb(const Control& control) {
  RelaxationSpec& spec = rung_.value();
  if (!std::exchange(spec.clique_products, true)) {
    if (widths_.of_constraints == 0) {
      widths_.of_constraints = tuning::small_support;
      if (auto cover = cover_with(widths_)) spec.sparse = std::move(cover);
    }
    if (has_cliques(*spec.sparse)) return;
  }
  std::optional<Candidate> best;
  if (spec.order < highest_order_ && has_cliques(*spec.sparse)) {
    best = {{.order = spec.order + 1, .sparse = spec.sparse}, widths_};
    best->price = sparse_effort(side_, best->spec);
  }
  for (const std::optional<Candidate>& other :
       {widened(&CliqueWidths::of_constraints, tuning::weight_of_joining, control),
        widened(&CliqueWidths::of_merging, tuning::weight_of_merging, control)}) {
    if (other && (!best || other->price < best->price)) best = other;
  }
  rung_ = best ? std::optional(best->spec) : std::nullopt;
  if (best) widths_ = best->widths;
}

void SparseLadder::skip_to(int order) {
  if (!rung_ || rung_->order >= order) return;
  rung_->order = order;
  rung_->clique_products = false;
}

}  // namespace motzkin::hierarchy
