#pragma once

#include "model/piecewise/cells/diagram.hpp"

namespace motzkin::piecewise {

/// A reply problem against one point. That point, the prices and the sample are parameters.
///
/// The variables of a recourse are further reals. Where the player's own variables multiply them, they are chosen
/// instead: as whole variables if a network matrix makes every vertex whole, and else vertex by vertex.
struct ReplyDiagrams {
  Diagram cost;
  std::optional<Diagram> rays;  ///< of that polyhedron. The cost is bounded only if this has no negative path.
};

/// For the payoff, or else for one robust constraint. Nothing: there is no such form. Throws Stopped.
std::optional<ReplyDiagrams> reply_diagrams(const StatedGame& game, Role role, std::optional<int> constraint,
                                            const Control& control);

}  // namespace motzkin::piecewise
