#pragma once

#include "check/quadratic/part.hpp"

// The check of a quadratic floor, in machine integers. Each function throws Refuted, and Stopped.
namespace motzkin::quadratic {

/// These keep every sum below 2^122. A product weighs its multiplier's magnitude, and a clique that times its weight.
inline constexpr int most_leaf_bits = 59;
inline constexpr std::int64_t most_leaf_weight = std::int64_t{1} << 54;
inline constexpr int largest_clique = 64;
inline constexpr int clique_weight(int size) { return 2 * size * size; }

/// A number that the true cost is at least, at every feasible point of the part. The leaf's multiples are subtracted,
/// and what is left is bounded on the whole box. So a leaf can be weak, but not wrong.
Rational leaf_floor(const Part& part, const QuadraticNode& leaf, const Control& control);

/// The proof's level, once every leaf reaches it. Nothing: there is no feasible point.
std::optional<Rational> confirmed_level(const Domain& domain, const Polynomial& cost, const QuadraticFloor& proof,
                                        const Control& control);

}  // namespace motzkin::quadratic
