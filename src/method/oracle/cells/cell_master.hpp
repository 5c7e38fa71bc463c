#pragma once

#include "method/oracle/cells/cell_strategy.hpp"
#include "numeric/cells/cell_game.hpp"

namespace motzkin::oracle {

/// The game in which each side may play any measure on the ellipsoids found so far. So it chooses the places of the
/// atoms along with their weights, and is still convex.
///
/// As in the master of points, a side may break a row at a high price, and an unbounded mass has a wide cap.
/// Costs and errors are in units of the payoff's scale.
class CellMaster {
 public:
  /// `width` is that price and that cap, relative to the data. Throws Stopped.
  CellMaster(const ReducedProblem& reduced, double width, const Control& control);

  void add(Role role, std::shared_ptr<const Ellipsoid> ellipsoid);
  /// What each unit of a measure's mass is paid.
  void set_margins(Role role, const Vector& margins);
  /// `cost_error` is about what the new cells gain. Returns the error that is left. Throws Stopped.
  double solve(double cost_error, double tolerance);
  /// Forgets cells that have long been lighter than that, as far as they outnumber the others.
  void drop_idle_cells(Role role, double least_mass);

  /// The heaviest first.
  std::vector<CellPlay> plays(Role role) const;
  int cells(Role role) const { return static_cast<int>(entries_[role].size()); }
  /// Of all measures with variables.
  double mass(Role role) const;
  /// What each of a side's moments costs it, less the prices of its rows, and without the margins.
  Vector reduced_costs(Role role) const;
  /// Of a side's own rows, in the payoff's own units.
  Vector prices(Role role) const;
  /// How far a side's strategy breaks its rows, or leans on the opponent's caps.
  double strain(Role role) const;

 private:
  struct Entry {
    cells::Cell* cell = nullptr;
    std::shared_ptr<const Ellipsoid> ellipsoid;
    int idle = 0;
  };

  /// The side's rows and then its caps, each with a largest coefficient or bound of 1.
  struct Row {
    sdp::Affine excess;
    double scale = 1;
    bool equality = false;
    bool may_break = false;
  };

  double cap(Role role) const;
  std::vector<Row> scaled_rows(Role role) const;
  cells::CellGame empty_game(const Control& control);
  cells::Cell& add_row_cell(Role role, int row, double sign);

  const ReducedProblem& reduced_;
  const Control& control_;
  double width_;
  PerRole<BallImages> images_;
  PerRole<std::vector<Row>> rows_;
  int coupled_ = 0;
  cells::CellGame game_;
  PerRole<std::vector<Entry>> entries_;
  PerRole<std::vector<const cells::Cell*>> breaches_;
};

}  // namespace motzkin::oracle
