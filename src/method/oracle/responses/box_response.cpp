#include <algorithm>

#include "base/support/count.hpp"
#include "method/oracle/responses/best_response.hpp"
#include "method/oracle/tuning.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin::oracle {
namespace {

/// Coordinate descent, with an exact line search. A move takes one column of the Hessian.
class BoxResponse : public BestResponse {
 public:
  explicit BoxResponse(const FeasibleSet& feasible_set) : feasible_set_(feasible_set), domain_(feasible_set.domain()) {}

  std::optional<std::vector<Vector>> search(const SearchRequest& request, Random& random,
                                            const Control& control) override {
    // From few starts, the general search goes deeper.
    if (count(request.starts) < tuning::least_starts_on_box) return std::nullopt;
    const int size = domain_.size();
    Matrix hessian(size, size);
    Vector linear(size);
    for (const auto& [monomial, coefficient] : request.cost.terms()) {
      if (monomial.degree() > 2) return std::nullopt;
      if (monomial.degree() == 1) linear[monomial[0]] += coefficient;
      if (monomial.degree() < 2) continue;
      hessian(monomial[0], monomial[1]) += coefficient;
      hessian(monomial[1], monomial[0]) += coefficient;
    }
    const double noise = tuning::box_noise * std::max(largest_magnitude(hessian.values()), largest_magnitude(linear));
    const double effort = tuning::box_descent_effort(size);
    std::vector<Vector> points = with_random_starts(request, feasible_set_, effort, random);
    for (Vector& point : points) {
      control.check();
      control.spend(effort);
      feasible_set_.round_choices(point);
      for (double& entry : point) entry = std::clamp(entry, -1.0, 1.0);
      Vector slopes = product(hessian, point);
      add_scaled(size, 1, linear.data(), slopes.data());
      for (int sweep = 0; sweep < tuning::most_box_sweeps && move_each(hessian, noise, point, slopes); ++sweep)
        continue;
    }
    return points;
  }

 private:
  /// Returns whether any move gained more than the noise.
  bool move_each(const Matrix& hessian, double noise, Vector& point, Vector& slopes) const {
    bool has_moved = false;
    for (int c = 0; c < count(point); ++c) {
      const double curvature = hessian(c, c);
      const auto change = [&](double to) { return (to - point[c]) * (slopes[c] + curvature * (to - point[c]) / 2); };
      const double lower = domain_[c].is_indicator() ? 0 : -1;
      double best = change(lower) < change(1) ? lower : 1;
      if (curvature > 0 && !domain_[c].is_indicator()) best = std::clamp(point[c] - slopes[c] / curvature, -1.0, 1.0);
      if (!(change(best) < -noise)) continue;
      add_scaled(count(point), best - point[c], hessian.column(c), slopes.data());
      point[c] = best;
      has_moved = true;
    }
    return has_moved;
  }

  const FeasibleSet& feasible_set_;
  const Domain& domain_;
};

}  // namespace

std::unique_ptr<BestResponse> box_response(const ResponseSet& set) {
  const Domain& domain = set.domain();
  const auto is_range = [](const FeasibleSet::Rule& rule) {
    const auto& terms = rule.polynomial.terms();
    return rule.has_reals && !rule.equality && terms.size() == 2 && terms[0].first.is_one() &&
           terms[1].first.degree() == 1 && terms[0].second == std::abs(terms[1].second);
  };
  const bool applies = !domain.is_homogeneous() && domain.size() <= tuning::largest_dense_box &&
                       count(domain.choices()) + count(domain.reals()) == domain.size() &&
                       std::ranges::all_of(set.feasible_set.rules(), is_range);
  return applies ? std::make_unique<BoxResponse>(set.feasible_set) : nullptr;
}

}  // namespace motzkin::oracle
