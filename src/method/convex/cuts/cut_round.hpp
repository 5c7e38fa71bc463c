#pragma once

#include "method/convex/relaxer.hpp"

namespace motzkin::convex {

/// Adds the deepest cuts that exclude an optimal guess at the root, as the checker derives them, and none that is
/// nearly parallel to another. Returns whether there was one.
bool add_cut_round(Relaxer& relaxer, const Guess& guess, const Control& control);

/// Takes the cuts that have room at an optimal guess out of the guide.
void drop_idle_cuts(Guide& guide, const Guess& guess);

/// Takes the cuts that nothing rests on out of a proof, and numbers the others anew.
void drop_unused_cuts(int conditions, ProgramProof& proof);

}  // namespace motzkin::convex
