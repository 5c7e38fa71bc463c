#pragma once

#include "check/piecewise/cells/cell_proof.hpp"
#include "check/saddle/commitment.hpp"
#include "model/piecewise/cells/diagram.hpp"

namespace motzkin::piecewise {

/// A cell whose parameters are numbers. Its variables are the symbols from 0 on.
struct ExactCell {
  Polynomial cost;
  std::vector<Condition> conditions;
  std::vector<std::vector<Polynomial>> cones;
  Box ranges;  ///< narrowed by each linear condition in one variable

  /// As a proof numbers them. Throws Refuted.
  Condition factor(int index) const;

  /// The cost less the multiples of the proof, which is no more at any feasible point. Throws Refuted.
  Polynomial lagrangian(const CellProof& proof) const;
};

/// A diagram whose parameters are numbers.
class ExactDiagram {
 public:
  /// `values` holds the ranges of all symbols, in which those of the variables among the parameters are single numbers.
  ExactDiagram(const Diagram& diagram, Box values);

  /// Throws Refuted where an irrational norm is a coefficient.
  ExactCell cell(int index);

  /// From a bound for each cell that it asks for.
  LeastCost shortest_path(const std::function<LeastCost(int)>& bound_of_cell) const;

 private:
  Polynomial exact(const Form& form) const;

  const Diagram& diagram_;
  Box values_;
  std::vector<Rational> numbers_;
  std::vector<Symbol> irrational_;
  int last_block_ = -1;
  ExactCell shared_;  // by the cells of that block
};

/// Whether each variable stands in a product with another.
std::vector<bool> coupled_variables(const Polynomial& quadratic, int variables);

/// Bounds the Lagrangian: each uncoupled variable on its range, and the others together by the proof's level, which a
/// semidefinite matrix must confirm. Throws Refuted, and Stopped.
LeastCost least_cost(const ExactCell& cell, const CellProof& proof, const Control& control);

}  // namespace motzkin::piecewise
