#pragma once

#include <memory>
#include <set>
#include <vector>

#include "method/hierarchy/moments.hpp"
#include "motzkin/options.hpp"

namespace motzkin::hierarchy {

/// Which relaxation of a side to build.
struct RelaxationSpec {
  int order = 1;
  Relaxation relaxation = Relaxation::Strengthened;
  /// Above order 1, products of inequalities on integer variables alone are seldom needed, and wait for this.
  bool finite_products = false;
  bool remove_kernels = true;
  /// Null for the dense relaxation.
  std::shared_ptr<const SideCover> sparse;
  /// Whether each clique of a sparse one gets every localizer that lies within it, products included. Otherwise each
  /// inequality has one, and the two bounds of a real share theirs.
  bool clique_products = false;

  bool operator==(const RelaxationSpec&) const = default;
};

/// The matrix of the moments of weight * basis[i] * basis[j], which a true measure makes positive semidefinite.
struct Localizer {
  std::vector<int> inequalities;  ///< none for the moment matrix
  Polynomial weight;              ///< their product times `scale`, and on a homogeneous domain lifted
  Rational scale;
  int degree = 0;  ///< of the basis
  std::vector<Monomial> basis;
  const Clique* clique = nullptr;  ///< null for an inequality that holds for the means
};

/// The moment matrix and the localizing matrices, without those that others imply and without rows that are zero. The
/// strengthened relaxation adds the products of pairs of linear inequalities, as in Sherali and Adams's
/// reformulation-linearisation technique.
std::vector<Localizer> localizers(const MomentIndex& moments, const RelaxationSpec& spec, const Control& control);

/// Whether RelaxationSpec::finite_products changes anything for this domain.
bool defers_products(const Domain& domain, const RelaxationSpec& spec);

/// The indicators that are 1 wherever a weight is not 0. They are in no monomial of its basis.
std::set<Symbol> forced_indicators(const Domain& domain, const Polynomial& weight);

}  // namespace motzkin::hierarchy
