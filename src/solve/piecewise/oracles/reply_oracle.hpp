#pragma once

#include <cmath>
#include <memory>

#include "check/piecewise/proof.hpp"

namespace motzkin::piecewise {

/// What a proof is asked for.
struct Demand {
  double slack = 0;  ///< the floor may lie this far below the least cost
  /// A point that costs less than this serves the caller as well as a floor. The cost includes the priced rows.
  double target = -HUGE_VAL;
  double most_effort = HUGE_VAL;
};

struct ProvedReply {
  std::optional<Floor> floor;  ///< the checker decides what it shows
  Mixture points;              ///< as from a search
  bool is_final = false;       ///< the demand is met, or more effort would change nothing
  bool has_declined = false;   ///< this oracle will never do better here, but another may
  int nodes = 0;
};

/// Minimises the reply problems of one side, for the payoff or for one robust constraint. From call to call only the
/// opposing strategies and the prices change, so it may keep what it has learnt.
///
/// Both functions report their effort to Control::spend, and throw Stopped.
class ReplyOracle {
 public:
  ReplyOracle() = default;
  ReplyOracle(const ReplyOracle&) = delete;
  ReplyOracle& operator=(const ReplyOracle&) = delete;
  virtual ~ReplyOracle() = default;

  /// Good points, found cheaply, for any of the measures, and on each the best first. Weights mean nothing. The caller
  /// drops a point outside the set. One at which the recourse is infeasible is the best of all for the side that
  /// gains by that. `starts` are points that were good before.
  virtual Mixture search(const ReplyProblem& /*problem*/, const Mixture& /*starts*/) { return {}; }

  /// A call that ends for lack of effort is repeated with more.
  virtual ProvedReply prove(const ReplyProblem& problem, const Demand& demand) = 0;

  /// For a result, such as "the vertices of the set".
  virtual const char* description() const = 0;
};

/// Whose problems an oracle is made for. All that it refers to outlives the oracle.
struct OracleSetting {
  const StatedGame& game;
  Role role;
  std::optional<int> constraint;
  const Options& options;
  const Control& control;
};

}  // namespace motzkin::piecewise
