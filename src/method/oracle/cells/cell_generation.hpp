#pragma once

#include "method/oracle/cells/cell_master.hpp"
#include "method/oracle/cells/factored_game.hpp"
#include "method/oracle/responses/best_response.hpp"

namespace motzkin::oracle {

/// Column generation in which each reply brings an ellipsoid of its face, and not just its point. Once every optimal
/// atom lies in some ellipsoid the master is exact, where a master of points would close in on them for ever.
///
/// The master is solved only as far as the last replies warrant, from its last solution, as in Gondzio's primal-dual
/// column generation. A mass that is not fixed is paid a margin, so that the prices leave its reduced costs positive.
/// The margin falls each time that no reply has used it up.
///
/// Between large matrices, the first rounds are those of a FactoredGame, whose atoms give the master its first cells.
class CellGeneration {
 public:
  /// Both sides must be quadratic on polytopes. Throws Stopped.
  CellGeneration(const ReducedProblem& reduced, std::uint64_t seed, const Control& control);

  /// What the first bounds are modelled to take.
  static double first_effort(const ReducedProblem& reduced);

  /// `allowed` is the loss in the payoff that does not count. Returns false when no round can gain. Throws Stopped.
  bool round(double allowed);
  /// The searches have missed these replies to a side's candidate, which secures that much less. Throws Stopped.
  void refute(Role role, const std::vector<Point>& replies, double fall);

  /// Local minimisers of a cost, with their values, the least first.
  std::vector<std::pair<double, Point>> search(Role role, int measure, const RealPolynomial& cost,
                                               const std::vector<Point>& starts, const Control& control);
  BestResponses& responses(Role role, int measure) { return responses_[role][measure]; }

  const Candidate& candidate(Role role) const { return candidates_[role]; }
  const MassRow& mass_row(Role role, int measure) const { return mass_rows_[role][measure]; }
  /// Between what the two candidates secure.
  double gap() const { return -candidates_.maximizer.secured - candidates_.minimizer.secured; }
  double value() const { return value_; }
  /// A side's total mass in the master, and at least 1.
  double mass(Role role) const { return masses_[role]; }
  /// What the longest piece of a round that heeds no limit is modelled to take.
  double longest_pause() const { return master_ ? cells::CellGame::factor_effort(features_) : 0; }
  int rounds() const { return rounds_; }
  int cells(Role role) const {
    return master_ ? master_->cells(role) : static_cast<int>(candidates_[role].plays.size());
  }

 private:
  /// What a side's replies came to, in the master's units.
  struct Pricing {
    std::vector<Point> replies;
    std::vector<Point> better;
    Vector floors;    ///< by measure, in the units of the payoff
    double gain = 0;  ///< the most, with the margin
  };

  void add(Role role, const std::vector<Point>& points);
  void split();
  void start_master();
  void seed();
  bool solve_master(double allowed);
  void rebuild_master();
  bool lower_margin(Role role, const Pricing& pricing, double loss);
  void note_candidate(Role role, const std::vector<CellPlay>& plays, Vector prices, Pricing& replies);
  int most_new_cells(Role role) const;
  Vector margins(Role role) const;
  std::vector<Point> starts(Role role, const std::vector<CellPlay>& plays, double effort);
  Pricing price(Role role, const Vector& costs, const std::vector<CellPlay>& plays, double effort, double least_gain);

  const ReducedProblem& reduced_;
  const Control& control_;
  Random random_;
  double width_;
  PerRole<int> features_;
  std::optional<FactoredGame> splitting_;
  int splitting_steps_ = 0;
  double splitting_effort_ = 0;
  std::unique_ptr<CellMaster> master_;
  bool is_master_cold_ = true;
  PerRole<std::vector<BestResponses>> responses_;  // by measure
  PerRole<std::vector<MassRow>> mass_rows_;
  PerRole<Candidate> candidates_;
  PerRole<std::vector<Point>> heavy_;  // the means of the cells in use
  PerRole<double> margin_;
  PerRole<double> masses_{1, 1};
  PerRole<double> effort_per_start_;
  double gain_ = 1;  // of the last replies
  double value_ = 0;
  int rounds_ = 0;
  int failures_ = 0;
};

}  // namespace motzkin::oracle
