#pragma once

#include "method/piecewise/cells/worst_case.hpp"
#include "solve/piecewise/findings.hpp"
#include "solve/piecewise/plain_solve.hpp"

namespace motzkin::piecewise {

/// Turns the proposals of a master into checked bounds. Each function throws Stopped.
class CellBounds {
 public:
  /// `role` is the side that has the point.
  CellBounds(Findings& findings, Role role, const CellMaster& master, const Frame& frame);

  /// Offers the point, with the prices and the cells that bound its worst case. Returns whether that came near the
  /// proposal's cost.
  bool offer_point(const CellProposal& proposal, const CellMaster::Settings& settings);

  /// Offers the worst case, as a bound on every point. The proposal's point must have been free.
  void offer_worst_case(const CellProposal& proposal);

  /// Adds the worst case to the shared scenarios, and the points that bind the robust constraints to the witnesses.
  void share_worst_case(const CellProposal& proposal);

  /// By how much a cost may miss this one.
  double tolerance_at(double cost) const;

 private:
  std::vector<int> problems_of(PathProblem::Kind kind) const;
  /// At a worst case: the noise to ignore, and what to do with the spread.
  std::vector<std::pair<double, Spread>> attempts() const;
  bool is_near(const std::optional<Rational>& cost, const CellProposal& proposal) const;
  std::optional<Rational> secure(const Point& point, Point prices, const CellProposal& proposal, bool with_products);
  std::vector<Mixture> scenarios_of(const CellProposal& proposal, double noise, Spread spread, bool with_neighbours);
  void add_witnesses(const CellProposal& proposal, bool with_neighbours);
  /// None, while copies of the recourse are few enough.
  std::vector<Point> responses_at(const Point& point, const std::vector<Mixture>& scenarios) const;
  // These return whether the bound has come near the proposal's cost.
  bool bound_points(const StatedGuarantee& stated, const std::vector<Point>& responses, const CellProposal& proposal);
  bool bound_points(const std::vector<Mixture>& scenarios, const CellProposal& proposal);

  Findings& findings_;
  const StatedGame& game_;
  Role role_;
  const Party& nature_;
  const CellMaster& master_;
  const Frame& frame_;
  const Control& control_;
};

}  // namespace motzkin::piecewise
