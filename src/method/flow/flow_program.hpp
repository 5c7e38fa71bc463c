#pragma once

#include "method/flow/interior_point.hpp"
#include "method/flow/network.hpp"
#include "model/finite/table_game.hpp"

namespace motzkin::flow {

/// The game between the unit flows of two networks, as one linear program (Ahmadinejad and others; Behnezhad and
/// others).
///
/// A side's columns are its arcs, and then the slacks of its expectations. Its rows are its nodes, its expectations,
/// and its cells, whose multipliers are their costs. The minimizer has further multipliers for the probabilities p of
/// the maximizer's cells, and the maximizer further rows D e = D K p for the costs e of the minimizer's. D takes the
/// difference from the cell before, where that is sparser: of sign(x - y) it leaves two entries a row.
class FlowProgram {
 public:
  /// `scale` is the size of the payoff. The game and the networks must outlive it.
  FlowProgram(const finite::TableGame& game, const PerRole<Network>& networks, double scale);

  /// Throws Stopped.
  SkewProgram build(const Control& control) const;

  /// A gap of the program, as a share of the scale.
  double relative_gap(double gap) const;
  /// The entries for a side's arcs, of a vector over the columns.
  Vector on_arcs(Role role, const Vector& columns) const;
  /// By row of the model.
  Vector prices(Role role, const Vector& multipliers) const;
  /// By row of the model: whether it is an equality, or its slack has no value in this vector over the columns.
  std::vector<bool> tight_rows(Role role, const Vector& columns) const;

 private:
  struct Expectation {
    int row = 0;  ///< of the model
    double scale = 1;
    int slack = -1;  ///< its column, unless it is an equality
  };

  struct Layout {
    int first_column = 0;
    int first_node = 0;
    int first_expectation = 0;
    int first_cell = 0;
    int first_link = 0;
    std::vector<Expectation> expectations;
  };

  void add_side(Role role, SkewProgram& program) const;
  Vector payoffs_against(int minimizer_cell) const;
  void add_links(SkewProgram& program, const Control& control) const;

  const finite::TableGame& game_;
  const PerRole<Network>& networks_;
  double scale_;
  double mass_ = 0;  // of each flow
  int rows_ = 0;
  PerRole<Layout> layouts_;
};

}  // namespace motzkin::flow
