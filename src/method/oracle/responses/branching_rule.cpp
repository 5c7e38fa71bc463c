#include "method/oracle/responses/branching_rule.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "check/saddle/floor.hpp"
#include "method/oracle/tuning.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin::oracle {
namespace {

/// Directions within a face of the simplex, along which a quadratic is concave.
class FaceDirections {
 public:
  FaceDirections(const Branching& branching, const Box& box, const Branching::Part& part,
                 const hierarchy::MeanCovariance& spread)
      : branching_(branching), form_(count(box), count(box)) {
    for (const auto& [monomial, coefficient] : branching.polynomial().terms()) {
      if (monomial.degree() != 2) continue;
      form_(monomial[0], monomial[1]) += to_double(coefficient) / 2;
      form_(monomial[1], monomial[0]) += to_double(coefficient) / 2;
    }
    for (int v = 0; v < count(box); ++v) {
      means_.push_back(RealPolynomial(part.root_coordinates[v])(spread.mean));
      if (!box[v].is_point()) face_.push_back(v);
    }
    std::stable_sort(face_.begin(), face_.end(), [&](int a, int b) { return means_[a] > means_[b]; });
  }

  /// One that moves few variables, and those with much weight.
  std::optional<std::vector<Rational>> find() const {
    std::vector<std::pair<double, std::vector<int>>> supports;
    for (int b = 0; b < count(face_); ++b) {
      for (int a = 0; a < b; ++a) {
        const std::vector<int> pair{face_[a], face_[b]};
        if (curvature(pair).values[0] <= tuning::flat_curvature * largest_magnitude(form_.values()))
          supports.emplace_back(-means_[pair[0]] * means_[pair[1]], pair);
      }
    }
    if (const std::vector<int> support = short_support(); !support.empty()) {
      // Each further child has to be paid for by more weight.
      supports.emplace_back(-means_[support[0]] * means_[support.back()] / std::pow(count(support) - 1, 2), support);
    }
    std::sort(supports.begin(), supports.end());
    for (const auto& [score, support] : supports) {
      std::vector<Rational> direction = most_concave(support);
      if (branching_.may_slide(direction)) return direction;
    }
    return std::nullopt;
  }

 private:
  /// The least curvature over the moves e_i - e_first of a support, and its direction.
  Spectrum curvature(const std::vector<int>& support) const {
    const int size = count(support) - 1;
    Matrix negated(size, size);
    const int first = support[0];
    for (int j = 0; j < size; ++j) {
      for (int i = 0; i < size; ++i) {
        negated(i, j) = form_(support[i + 1], first) + form_(first, support[j + 1]) -
                        form_(support[i + 1], support[j + 1]) - form_(first, first);
      }
    }
    Spectrum spectrum = size == 1 ? Spectrum{negated.values(), Matrix(1, 1)} : symmetric_eigen(std::move(negated));
    if (size == 1) spectrum.vectors(0, 0) = 1;
    spectrum.values[0] = -spectrum.values[0];
    return spectrum;
  }

  bool is_concave(const std::vector<int>& support) const {
    return support.size() > 1 && curvature(support).values[0] < 0;
  }

  /// The heaviest variables that hold a concave direction, without those that it can do without.
  std::vector<int> short_support() const {
    std::vector<int> support;
    for (std::size_t next = 0; next < face_.size() && !is_concave(support); ++next) support.push_back(face_[next]);
    if (!is_concave(support)) return {};
    for (int k = count(support) - 2; k >= 0; --k) {
      std::vector<int> fewer = support;
      fewer.erase(fewer.begin() + k);
      if (is_concave(fewer)) support = std::move(fewer);
    }
    return support;
  }

  std::vector<Rational> most_concave(const std::vector<int>& support) const {
    const Spectrum spectrum = curvature(support);
    std::vector<Rational> direction(means_.size());
    for (int i = 1; i < count(support); ++i) {
      direction[support[i]] = dyadic(spectrum.vectors(i - 1, 0), 24);
      direction[support[0]] -= direction[support[i]];
    }
    return direction;
  }

  const Branching& branching_;
  Matrix form_;
  Vector means_;
  std::vector<int> face_;
};

/// For each coordinate, how much of the polynomials' relaxed values comes from its spread.
Vector blame(const Branching::Part& part, const hierarchy::MeanCovariance& spread) {
  Vector scores(spread.mean.size());
  const auto add = [&](const Polynomial& polynomial, double weight) {
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
      for (int j = 0; j < monomial.degree(); ++j) {
        for (int i = 0; i < j; ++i) {
          const double error = weight * std::abs(coefficient.get_d() * spread.covariance(monomial[i], monomial[j]));
          scores[monomial[i]] += error;
          scores[monomial[j]] += error;
        }
      }
    }
  };
  add(part.polynomial, 1);
  const double weight = std::max(largest_magnitude(scores), tuning::least_blame);
  for (const Inequality& inequality : part.domain.inequalities()) {
    if (inequality.kind == Inequality::Kind::Regular) add(inequality.polynomial, weight);
  }
  for (const Polynomial& equality : part.domain.equalities()) add(equality, weight);
  // A fractional indicator misleads through the constraints too, and splitting it is sure to end.
  for (int c = 0; c < count(scores); ++c)
    scores[c] += weight * spread.covariance(c, c) *
                 (part.domain[c].is_indicator() ? tuning::indicator_blame : tuning::real_blame);
  return scores;
}

/// An integer variable in a constraint that can only just be met. A relaxation has no interior until it is fixed.
std::optional<int> pinned_variable(const Branching& branching, const Domain& domain) {
  std::vector<Polynomial> violations;
  for (const Polynomial& equality : domain.equalities()) violations.insert(violations.end(), {equality, -equality});
  for (const Inequality& inequality : domain.inequalities()) {
    if (inequality.kind == Inequality::Kind::Regular) violations.push_back(-inequality.polynomial);
  }
  for (const Polynomial& violation : violations) {
    const bool has_a_sign = violation.degree() == 1 && box_floor(domain, violation) == 0;
    for (const auto& [monomial, coefficient] : violation.terms()) {
      if (has_a_sign && !monomial.is_one() && domain[monomial[0]].is_indicator())
        return branching.position_of(domain[monomial[0]].variable);
    }
  }
  return std::nullopt;
}

/// One of a few integer variables that alone raise the degree above 2, if trying all their values is the cheaper way.
std::optional<int> variable_that_raises_degree(const Branching& branching, const Box& box,
                                               const Branching::Part& part) {
  const Domain& domain = part.domain;
  std::vector<const Polynomial*> polynomials{&part.polynomial};
  for (const Polynomial& equality : domain.equalities()) polynomials.push_back(&equality);
  for (const Inequality& inequality : domain.inequalities()) polynomials.push_back(&inequality.polynomial);
  std::set<int> culprits;
  for (const Polynomial* polynomial : polynomials) {
    for (const auto& term : polynomial->terms()) {
      if (term.first.degree() <= 2) continue;
      int reals = 0;
      for (int i = 0; i < term.first.degree(); ++i) {
        const int c = term.first[i];
        if (domain[c].is_indicator()) culprits.insert(branching.position_of(domain[c].variable));
        reals += domain[c].is_indicator() ? 0 : 1;
      }
      if (reals > 2) return std::nullopt;
    }
  }
  double leaves = 1;
  for (const int v : culprits) leaves *= to_double(box[v].upper.value() - box[v].lower.value()) + 1;
  // A quadratic bound takes about as long as a relaxation of 100 moments, and those take time by their square.
  const double moments = std::pow(domain.size() + 2.5, 4) / 24;
  if (culprits.empty() || leaves > std::min(std::pow(moments / 100, 2), 4096.0)) return std::nullopt;
  return *culprits.begin();
}

TreeNode split_at_mean(const Branching& branching, const Box& box, const Domain& domain, Symbol integer,
                       const Vector& means) {
  const int v = branching.position_of(integer);
  const Rational mean(RealPolynomial(domain.form(integer))(means));
  return {.split = {{v, std::clamp<Rational>(floor_of(mean), box[v].lower.value(), box[v].upper.value() - 1)}}};
}

/// For the vertex of a linear program, which has no variance.
std::optional<TreeNode> split_most_fractional(const Branching& branching, const Box& box, const Domain& domain,
                                              const Vector& vertex) {
  std::optional<Symbol> chosen;
  double largest = tuning::least_variance;
  for (int c = 0; c < domain.size(); ++c) {
    const double variance = domain[c].is_indicator() ? vertex[c] * (1 - vertex[c]) : 0;
    if (variance > largest) std::tie(chosen, largest) = std::tie(domain[c].variable, variance);
  }
  return chosen ? std::optional(split_at_mean(branching, box, domain, *chosen, vertex)) : std::nullopt;
}

}  // namespace

std::optional<TreeNode> branch_unrelaxed(const Branching& branching, const Box& box, const Branching::Part& part) {
  if (part.domain.is_finite() || part.domain.choices().empty()) return std::nullopt;
  std::optional<int> v = pinned_variable(branching, part.domain);
  if (!v) v = variable_that_raises_degree(branching, box, part);
  if (!v) return std::nullopt;
  return TreeNode{.split = {{*v, floor_of((box[*v].lower.value() + box[*v].upper.value()) / 2)}}};
}

std::optional<TreeNode> choose_branch(const Branching& branching, const Box& box, const Branching::Part& part,
                                      const hierarchy::MeanCovariance& spread) {
  const Domain& domain = part.domain;
  if (domain.size() == 0 || count(spread.mean) != domain.size()) return std::nullopt;
  if (spread.covariance.rows() == 0) return split_most_fractional(branching, box, domain, spread.mean);
  if (branching.is_on_simplex() && branching.polynomial().degree() <= 2) {
    if (auto direction = FaceDirections(branching, box, part, spread).find())
      return TreeNode{.direction = std::move(*direction)};
  }
  const Vector scores = blame(part, spread);
  const int c = static_cast<int>(std::max_element(scores.begin(), scores.end()) - scores.begin());
  const Coordinate& coordinate = domain[c];
  if (!(spread.covariance(c, c) > tuning::least_variance) || coordinate.scale < Rational(1, 1L << 40))
    return std::nullopt;
  const int v = branching.position_of(coordinate.variable);
  if (coordinate.is_indicator()) return split_at_mean(branching, box, domain, coordinate.variable, spread.mean);
  std::vector<Rational> direction(box.size());
  direction[v] = 1;
  if (branching.may_slide(direction)) return TreeNode{.direction = std::move(direction)};
  return TreeNode{
      .split = {{v, coordinate.offset +
                        coordinate.scale *
                            dyadic(std::clamp(spread.mean[c], -tuning::furthest_split, tuning::furthest_split), 5)}}};
}

}  // namespace motzkin::oracle
