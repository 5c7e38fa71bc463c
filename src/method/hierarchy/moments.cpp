#include "method/hierarchy/moments.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/support/count.hpp"
#include "numeric/sdp/solver.hpp"

namespace motzkin::hierarchy {
namespace {

/// On the simplex, a moment of low degree is the sum of those of its multiples by each coordinate.
std::vector<Monomial> multiples_by_coordinates(const Domain& domain, const Monomial& monomial) {
  std::vector<Monomial> multiples;
  for (const int real : domain.reals()) {
    if (std::optional<Monomial> multiple = domain.product(monomial, {real})) multiples.push_back(std::move(*multiple));
  }
  return multiples;
}

}  // namespace

std::vector<Monomial> monomials_up_to(const Domain& domain, int degree, double (*bytes)(double),
                                      const Control& control) {
  return monomials_up_to(domain, all_indices(domain.size()), degree, bytes, control);
}

std::vector<Monomial> monomials_up_to(const Domain& domain, const std::vector<int>& coordinates, int degree,
                                      double (*bytes)(double), const Control& control) {
  std::vector<Monomial> all{Monomial()};
  std::size_t level_start = 0;
  for (int d = 1; d <= degree; ++d) {
    const std::size_t level_end = all.size();
    for (std::size_t i = level_start; i < level_end; ++i) {
      const int least = all[i].is_one() ? 0 : all[i].last();
      for (auto c = std::ranges::lower_bound(coordinates, least); c != coordinates.end(); ++c) {
        std::optional<Monomial> longer = domain.product(all[i], {*c});
        if (longer && longer->degree() == d) all.push_back(std::move(*longer));
      }
      const double needed = bytes(static_cast<double>(all.size() - (domain.is_homogeneous() ? level_end : 0)));
      if (needed > control.memory_budget()) control.require_memory(needed, "the relaxation");
    }
    control.check();
    level_start = level_end;
  }
  if (domain.is_homogeneous()) all.erase(all.begin(), all.begin() + static_cast<std::ptrdiff_t>(level_start));
  return all;
}

MomentIndex::MomentIndex(const Domain& domain, const std::vector<Permutation>& permutations, int order, int first,
                         std::optional<double> mass, const Control& control)
    : domain_(&domain),
      cover_(std::make_shared<CliqueCover>(dense_cover(domain))),
      order_(order),
      mass_(mass.value_or(0)) {
  if (mass && !domain.is_homogeneous()) index_[Monomial()] = sdp::constant_term;
  const std::vector<Monomial> basis = monomials_up_to(domain, order, sdp::block_bytes, control);
  const std::string purpose = fmt::format("the relaxation of order {}", order);
  for (int i = 0; i < count(basis); ++i) {
    control.check();
    for (int j = 0; j <= i; ++j) {
      const std::optional<Monomial> monomial = domain.product(basis[i], basis[j]);
      if (monomial && !index_.contains(*monomial)) add_orbit(*monomial, permutations, first + variables_++);
    }
    control.require_memory(sdp::schur_bytes(first + variables_) + sdp::block_bytes(count(basis)), purpose);
  }
}

MomentIndex::MomentIndex(const Domain& domain, std::shared_ptr<const CliqueCover> cover, int order, int first,
                         std::optional<double> mass, const Control& control)
    : domain_(&domain), cover_(std::move(cover)), is_sparse_(true), order_(order), mass_(mass.value_or(0)) {
  const auto add = [&](const Monomial& monomial) {
    if (index_.try_emplace(monomial, first + variables_).second) ++variables_;
  };
  if (mass) index_[Monomial()] = sdp::constant_term;
  add({});
  for (const Clique& clique : cover_->cliques)
    std::ranges::for_each(monomials_up_to(domain, clique.coordinates, 2 * order, sdp::schur_bytes, control), add);
  for (const Clique& variable : cover_->linear_variables) {
    for (const int c : variable.coordinates) {
      if (domain.product(Monomial(), {c})) add({c});
    }
  }
}

void MomentIndex::add_orbit(const Monomial& monomial, const std::vector<Permutation>& permutations, int variable) {
  index_[monomial] = variable;
  for (std::vector<Monomial> open{monomial}; !open.empty();) {
    const Monomial member = std::move(open.back());
    open.pop_back();
    for (const Permutation& permutation : permutations) {
      Monomial image = member.renamed(permutation);
      if (index_.try_emplace(image, variable).second) open.push_back(std::move(image));
    }
  }
}

sdp::Affine MomentIndex::moment(const Monomial& monomial) const {
  if (const auto known = index_.find(monomial); known != index_.end()) {
    return known->second == sdp::constant_term ? sdp::Affine{{}, mass_} : sdp::Affine{{{known->second, 1}}, 0};
  }
  if (const auto known = lifted_.find(monomial); known != lifted_.end()) return known->second;
  sdp::Affine sum;
  if (!is_homogeneous() || monomial.degree() >= 2 * order_) return sum;
  for (const Monomial& multiple : multiples_by_coordinates(*domain_, monomial)) sum.add_multiple(1, moment(multiple));
  sum.merge();
  return lifted_[monomial] = std::move(sum);
}

double MomentSequence::operator()(const Monomial& monomial) const {
  if (!index_.is_homogeneous() || monomial.degree() == 2 * order()) {
    const int variable = index_.variable(monomial);
    return variable == sdp::constant_term ? index_.known_mass() : solution_[variable];
  }
  if (const auto known = lifted_.find(monomial); known != lifted_.end()) return known->second;
  double sum = 0;
  for (const Monomial& multiple : multiples_by_coordinates(domain(), monomial)) sum += (*this)(multiple);
  return lifted_[monomial] = sum;
}

Matrix MomentSequence::matrix(const std::vector<Monomial>& basis, const Monomial& shift) const {
  Matrix moments(count(basis), count(basis));
  for (int j = 0; j < count(basis); ++j) {
    const std::optional<Monomial> shifted = domain().product(basis[j], shift);
    for (int i = j; shifted && i < count(basis); ++i) {
      if (const auto monomial = domain().product(basis[i], *shifted))
        moments(i, j) = moments(j, i) = (*this)(*monomial);
    }
  }
  return moments;
}

}  // namespace motzkin::hierarchy
