#pragma once

#include <functional>
#include <vector>

#include "check/saddle/verified_result.hpp"
#include "method/flow/network.hpp"
#include "model/finite/table_game.hpp"

namespace motzkin::flow {

/// One side's strategy in floating point.
struct Flow {
  Network network;
  Vector flows;                  ///< by arc, and 0 where no optimal strategy has any
  Vector prices;                 ///< of the opponent's rows
  std::vector<bool> tight_rows;  ///< of its own: those that every optimal strategy meets exactly
};

using Offer = std::function<void(Checked)>;

/// Offers checked guarantees, and returns whether two had equal bounds. They do if the flows lie well inside the
/// optimal set. Throws Stopped.
///
/// No vertex is needed. There each path of one side's flow is a best reply to the other's, and every other path is
/// strictly worse. So a rational mixture nearby is optimal as soon as it ties a spanning set of those paths.
bool prove(const finite::TableGame& game, PerRole<Flow> flows, const Offer& offer, const Control& control);

}  // namespace motzkin::flow
