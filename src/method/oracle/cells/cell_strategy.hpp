#pragma once

#include <memory>

#include "base/support/control.hpp"
#include "method/oracle/cells/ellipsoid.hpp"

namespace motzkin::oracle {

/// A measure on an ellipsoid, by its moments on the unit ball.
struct CellPlay {
  std::shared_ptr<const Ellipsoid> ellipsoid;
  Vector moments;

  Point mean() const;
};

/// A side's strategy, and what is known of the replies to it.
struct Candidate {
  std::vector<CellPlay> plays;
  Vector prices;               ///< of the opponent's rows
  std::vector<Point> replies;  ///< local minimisers of the opponent's reduced costs
  double secured = -HUGE_VAL;  ///< the least cost of a reply, as far as those show it
  double least_floor = 0;      ///< of their reduced costs, that a proof needs on a measure without a cap
};

/// A side's costs less all its rows times their prices, also those that bound a mass.
Vector fully_priced_costs(const ReducedProblem& reduced, Role role, const Vector& opposing, const Vector& prices);

/// For each measure, an equality that says what its mass is, as sum(X) == 1 does for a matrix. Its price moves the
/// measure's reduced cost by a constant.
struct MassRow {
  int row = -1;  ///< -1 where there is none
  double coefficient = 0;
};
std::vector<MassRow> mass_rows(const ReducedSide& side);

/// The least cost of a reply, from the prices of its side's rows and the floors of its measures' reduced costs.
/// First the price of each mass row is set so that the floor is `room` in all. A measure without a cap needs a floor of
/// `least_floor`.
double secured_against(const ReducedSide& side, const std::vector<MassRow>& mass_rows, const Vector& floors,
                       double room, double least_floor, Vector& prices);

/// Changes the weights a little, so that the side's rows hold, and no unbounded scalar gains at those prices of the
/// opponent's rows. Returns false if it finds no such change.
bool make_feasible(const ReducedProblem& reduced, Role role, const Vector& prices, Mixture& mixture);

/// Few atoms that meet the side's rows, and secure at most about `loss` less than the candidate. Sets its prices for
/// them. Throws Stopped.
Mixture purified(const ReducedProblem& reduced, Role role, Candidate& candidate, double loss, const Control& control);

}  // namespace motzkin::oracle
