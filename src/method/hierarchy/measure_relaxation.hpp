#pragma once

#include <optional>
#include <vector>

#include "method/hierarchy/localizer_orbit.hpp"

namespace motzkin::hierarchy {

/// A sum-of-squares identity on one measure's points, in floating point.
struct Identity {
  struct Multiple {
    int equality = 0;
    Monomial monomial;
    double coefficient = 0;
  };

  std::vector<Gram> grams;
  std::vector<Multiple> multiples;
};

/// The moments of one measure, and the conditions on them, as a part of a semidefinite program.
class MeasureRelaxation {
 public:
  /// Adds variables, blocks and rows to the program. Throws Stopped when they would not fit the memory budget.
  MeasureRelaxation(const Domain& domain, const std::vector<Permutation>& permutations, const RelaxationSpec& spec,
                    std::optional<double> mass, sdp::Side& program, const Control& control);
  /// Likewise, for moments whose variables come next in the program. The permutations must keep their cover.
  MeasureRelaxation(MomentIndex moments, const std::vector<Permutation>& permutations, const RelaxationSpec& spec,
                    sdp::Side& program, const Control& control);

  const MomentIndex& moments() const { return moments_; }

  /// What the duals say: the measure's reduced cost is a constant plus this identity, in units of `scale`.
  Identity identity(const sdp::SideSolution& solution, double scale) const;

 private:
  /// One equality row, and the multiples of the domain's equalities that share its dual.
  struct MultipleOrbit {
    int row = 0;
    std::vector<Identity::Multiple> members;  ///< the row is each one's moment times its coefficient
  };

  void add_multiples(std::vector<sdp::Affine>& rows, const Control& control);

  MomentIndex moments_;
  std::vector<LocalizerOrbit> localizers_;
  std::vector<MultipleOrbit> multiples_;
};

/// The highest degree of a domain's constraints, and of those within a clique.
int constraint_degree(const Domain& domain);
int constraint_degree(const Domain& domain, const Clique& clique);

}  // namespace motzkin::hierarchy
