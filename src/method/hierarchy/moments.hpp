#pragma once

#include <memory>
#include <optional>
#include <unordered_map>
#include <vector>

#include "method/hierarchy/cliques.hpp"
#include "method/reduced/real_polynomial.hpp"
#include "model/presolve/domain.hpp"
#include "numeric/sdp/problem.hpp"

namespace motzkin::hierarchy {

/// The monomials that do not vanish, up to a degree and in rising order. A homogeneous domain has those of that degree
/// only. Throws Stopped once `bytes(monomials so far)` is past the memory budget.
std::vector<Monomial> monomials_up_to(const Domain& domain, int degree, double (*bytes)(double),
                                      const Control& control);
/// Those in some rising coordinates.
std::vector<Monomial> monomials_up_to(const Domain& domain, const std::vector<int>& coordinates, int degree,
                                      double (*bytes)(double), const Control& control);

/// The moments of one measure up to degree 2k, as variables of a semidefinite program: one for each orbit.
class MomentIndex {
 public:
  /// The variables are numbered from `first`. A known mass is a constant, where it is a moment of its own.
  MomentIndex(const Domain& domain, const std::vector<Permutation>& permutations, int order, int first,
              std::optional<double> mass, const Control& control);
  /// Only the moments within the cliques of a sparse cover, and the means of its linear variables.
  MomentIndex(const Domain& domain, std::shared_ptr<const CliqueCover> cover, int order, int first,
              std::optional<double> mass, const Control& control);

  const Domain& domain() const { return *domain_; }
  const CliqueCover& cover() const { return *cover_; }
  bool is_sparse() const { return is_sparse_; }
  /// Whether only the moments of degree 2k are variables.
  bool is_homogeneous() const { return !is_sparse_ && domain_->is_homogeneous(); }
  int order() const { return order_; }
  int variables() const { return variables_; }

  /// The variable of a monomial of the moment matrix, or sdp::constant_term for a known mass.
  int variable(const Monomial& monomial) const { return index_.at(monomial); }
  double known_mass() const { return mass_; }
  /// The moment of any monomial that does not vanish, up to degree 2k.
  sdp::Affine moment(const Monomial& monomial) const;

 private:
  void add_orbit(const Monomial& monomial, const std::vector<Permutation>& permutations, int variable);

  const Domain* domain_;
  std::shared_ptr<const CliqueCover> cover_;
  bool is_sparse_ = false;
  int order_;
  int variables_ = 0;
  double mass_;
  std::unordered_map<Monomial, int, Monomial::Hash> index_;
  mutable std::unordered_map<Monomial, sdp::Affine, Monomial::Hash> lifted_;
};

/// The moments of one measure on one clique, at a solution.
class MomentSequence {
 public:
  MomentSequence(const MomentIndex& index, const Vector& solution, const Clique& clique)
      : index_(index), solution_(solution), clique_(clique) {}
  /// Of a dense relaxation.
  MomentSequence(const MomentIndex& index, const Vector& solution)
      : MomentSequence(index, solution, index.cover().cliques.at(0)) {}

  const Domain& domain() const { return index_.domain(); }
  const Clique& clique() const { return clique_; }
  int order() const { return index_.order(); }

  double operator()(const Monomial& monomial) const;
  /// The moments of shift * basis[i] * basis[j].
  Matrix matrix(const std::vector<Monomial>& basis, const Monomial& shift = {}) const;

 private:
  const MomentIndex& index_;
  const Vector& solution_;
  const Clique& clique_;
  mutable std::unordered_map<Monomial, double, Monomial::Hash> lifted_;
};

}  // namespace motzkin::hierarchy
