#include "model/finite/minimiser.hpp"

#include <fmt/core.h>

#include <numeric>
#include <set>

#include "base/support/count.hpp"
#include "base/support/limits.hpp"
#include "model/finite/enumeration.hpp"
#include "model/finite/ordering.hpp"
#include "model/finite/tuning.hpp"

namespace motzkin::finite {

namespace {

double points_of(const TableDomain& domain) {
  double points = 1;
  for (const int size : domain.sizes) points *= size;
  return points;
}

/// A plan with one edge for each value is always worth having, for the varied replies and the flows that it gives.
double most_edges(const TableDomain& domain) {
  const double values = std::accumulate(domain.sizes.begin(), domain.sizes.end(), 0.0);
  return std::min(std::max(points_of(domain) / tuning::points_per_edge, values), limits::dynamic_program_edges);
}

/// Each value of a head variable adds one vector for each set of head variables that ends with it, in a table with the
/// tail.
double additions_per_point(const TableDomain& domain) {
  const int head = count(domain.sizes) - count(tail_of(domain.sizes).variables);
  std::vector<std::set<std::vector<int>>> groups(head);
  for (const Scope& scope : domain.tables.scopes()) {
    const auto end = std::ranges::lower_bound(scope.variables, head);
    if (end != scope.variables.begin() && end != scope.variables.end())
      groups[*std::prev(end)].emplace(scope.variables.begin(), end);
  }
  double additions = 0;
  for (int v = 0; v < head; ++v) additions = additions / domain.sizes[v] + count(groups[v]);
  return additions;
}

}  // namespace

Minimiser::Minimiser(const TableDomain& domain, const Control& control, double most_effort)
    : domain_(domain),
      plan_(plan_dynamic_program(domain, most_edges(domain), control, most_effort)),
      work_(plan_ ? plan_->work : points_of(domain)),
      seconds_(tuning::step_effort * work_) {
  if (plan_) return;
  if (work_ > limits::enumerated_points) {
    throw Stopped(fmt::format("an exact best response needs more than the limits of {:g} edges or {:g} points",
                              limits::dynamic_program_edges, limits::enumerated_points));
  }
  seconds_ *= std::max(1.0, additions_per_point(domain) / tuning::additions_per_step);
}

template <class Number>
std::vector<Minimum<Number>> Minimiser::minima(const std::vector<Number>& costs, const Number& infinity, int wanted,
                                               const Control& control) const {
  if (!plan_) return Enumeration<Number>(domain_, costs, wanted, control).run();
  const CostsToGo<Number> to_go(*plan_, costs, infinity, control);
  if (!to_go.minimum()) return {};
  return {to_go.best()};
}

std::vector<Minimum<mpz_class>> Minimiser::exact_minima(const std::vector<mpz_class>& costs, int wanted,
                                                        const Control& control) const {
  control.spend(seconds());
  mpz_class reach = 1;
  for (const Scope& scope : domain_.tables.scopes()) {
    const auto first = costs.begin() + scope.offset;
    const auto by_magnitude = [](const mpz_class& a, const mpz_class& b) {
      return mpz_cmpabs(a.get_mpz_t(), b.get_mpz_t()) < 0;
    };
    reach += abs(*std::max_element(first, first + scope.size, by_magnitude));
  }
  if (reach >= (1L << 59)) return minima<mpz_class>(costs, 8 * reach, wanted, control);
  std::vector<long> small;
  small.reserve(costs.size());
  for (const mpz_class& cost : costs) small.push_back(cost.get_si());
  std::vector<Minimum<mpz_class>> points;
  for (Minimum<long>& point : minima<long>(small, 1L << 62, wanted, control))
    points.push_back({point.value, std::move(point.assignment)});
  return points;
}

std::optional<double> planning_effort(const TableDomain& domain) {
  const double edges = elimination_order(domain).edges;
  if (edges > most_edges(domain) && points_of(domain) > limits::enumerated_points) return std::nullopt;
  if (edges > most_edges(domain) && domain.rules.empty()) return 0;
  return std::min(edges, most_edges(domain)) * tuning::edge_effort(std::log2(edges + 1), 1);
}

}  // namespace motzkin::finite
