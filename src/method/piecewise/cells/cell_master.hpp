#pragma once

#include <random>

#include "method/piecewise/cells/cell_minimum.hpp"
#include "model/piecewise/cells/reply_diagrams.hpp"

namespace motzkin::piecewise {

/// One shortest path: that of the opponent's cost on one measure, or one that must not be negative.
struct PathProblem {
  enum class Kind { Cost, Rays, Robust };

  const Diagram* diagram = nullptr;
  Kind kind = Kind::Cost;
  int index = 0;  ///< of the measure, or of the robust constraint

  int measure() const { return kind == Kind::Cost ? index : 0; }
};

/// What a master has found for one path problem.
struct PathSolution {
  double least = 0;  ///< no path among the master's arcs is shorter
  Vector flows;      ///< by arc: the opponent's probability, or else the constraint's multiplier
  std::map<int, CellMoments> moments;
  std::map<int, Multipliers> multipliers;
};

struct CellProposal {
  Vector point;
  Vector point_units;
  Vector prices;
  Vector price_units;
  double cost = 0;  ///< of the opponent
  double unit = 1;  ///< that the cost was measured in
  std::vector<PathSolution> paths;
  bool touches_box = false;
};

/// One conic program for a player's point and the prices of the opponent's rows. It is the dual of the opponent's
/// shortest paths, with a potential for each node and the dual of each cell. So it is the linear, second-order or
/// semidefinite counterpart that the literature derives case by case, and its multipliers are the worst distribution.
/// Of a large diagram it takes only the paths that have been too short.
class CellMaster {
 public:
  struct Settings {
    std::vector<std::optional<Rational>> fixed;  ///< by variable of the player; the others count as real
    bool with_products = false;
    std::optional<double> cost_unit;  ///< in place of the one that the data suggest
    double margin = 0;                ///< by which the robust constraints are tightened
  };

  /// `role` is the side that has the point.
  CellMaster(const StatedGame& game, Role role, std::vector<PathProblem> problems, const Frame& frame,
             const Options& options, const Control& control);

  const std::vector<PathProblem>& problems() const { return problems_; }

  /// Nothing: the program has no solution. Throws NotConic, and Stopped.
  std::optional<CellProposal> solve(const Settings& settings);

  /// Adds the paths that undercut a proposal, and notes the multipliers of the cells that the master lacked. Returns
  /// whether that may change the cost by more than the tolerance.
  bool extend(CellProposal& proposal, const Settings& settings, double tolerance);

  /// The proposal's prices, with those of the rows that grow at infinity raised by a share of their units.
  Vector raised_prices(const CellProposal& proposal, double share) const;

  /// The numbers for the cells of a problem.
  Parameters parameters_at(const PathProblem& problem, const Vector& point, const Vector& prices) const;

 private:
  struct Arcs {
    std::vector<bool> is_active;
    std::vector<int> idle_rounds;
    std::map<int, std::pair<Quadratic, CellMinimum>>
        minima;  ///< of cells that took a conic program, with their costs then
  };
  struct Rows;

  void start_paths(const Diagram& diagram, Arcs& arcs);
  std::vector<int> add_prices(ConicProgram& program, Affine& objective) const;
  std::vector<Affine> add_player(const Settings& settings, ConicProgram& program) const;
  Rows add_paths(int p, bool with_products, Parameters& parameters, ConicProgram& program) const;
  Vector lengths_at(int p, const CellProposal& proposal, bool with_products, PathSolution& path);
  void drop_idle(Arcs& arcs, const PathSolution& path) const;
  void set_sample(const PathProblem& problem, Parameters& parameters) const;

  const StatedGame& game_;
  const Party& player_;
  const Party& nature_;
  std::vector<PathProblem> problems_;
  const Frame& frame_;
  const Options& options_;
  const Control& control_;
  std::mt19937_64 random_;
  std::vector<Arcs> arcs_;
  std::vector<int> growth_;  // by row: the sign of a change of its price that makes the cost grow at infinity, or 0
  bool is_complete_ = false;
  int paths_per_round_ = 0;
  double box_ = HUGE_VAL;
};

}  // namespace motzkin::piecewise
