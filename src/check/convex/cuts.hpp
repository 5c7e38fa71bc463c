#pragma once

#include "check/convex/combination.hpp"

namespace motzkin {

/// The linear polynomial that a cut shows to be >= 0 at the feasible points in the box, in coprime integers.
/// Throws Refuted.
///
/// Nemhauser and Wolsey's mixed-integer rounding takes sum a z >= b over z >= 0, where b has the fractional part f.
/// A whole z gets the coefficient f floor(a) + min(f, a - floor(a)), a real one max(a, 0), and b becomes f ceil(b).
/// Gomory's cuts and lifted covers of a knapsack are of this kind.
Polynomial inequality_of(const CuttingPlane& cut, const CombinationBounds& bounds, const Box& box);

}  // namespace motzkin
