#pragma once

#include "check/quadratic/part.hpp"
#include "check/quadratic/wide_form.hpp"

// The check of a quadratic floor, in machine integers. Each function throws Refuted, and Stopped.
namespace motzkin::quadratic {

/// A product of two factors is cut to so many bits.
inline constexpr int product_bits = 64;
/// These keep every sum below 2^122. A product weighs its multiplier's magnitude, and a clique that times its weight.
inline constexpr int most_leaf_bits = 59;
inline constexpr std::int64_t most_leaf_weight = std::int64_t{1} << 54;
inline constexpr int largest_clique = 64;
inline constexpr int clique_weight(int size) { return 2 * size * size; }

/// Numbers that the true cost is at least, at the feasible points of a part. A node's multiples are subtracted, and
/// what is left is bounded on the whole box. So a floor can be weak, but not wrong.
class NodeFloors {
 public:
  NodeFloors(const Part& part, const QuadraticNode& node, const Control& control);

  Rational on_box() const { return true_cost(floors_.on_box()); }
  /// Of a coordinate that is not fixed, within its range.
  Rational on_slab(const Slab& slab) const;
  /// Of the multiple 2^bits of the cost, in its unit.
  const FormFloors& of_remainder() const { return floors_; }

 private:
  Rational true_cost(Wide floor) const;

  const Part& part_;
  int bits_;
  FormFloors floors_;
};

/// The proof's level, once every leaf reaches it. Nothing: there is no feasible point.
std::optional<Rational> confirmed_level(const Domain& domain, const Polynomial& cost, const QuadraticFloor& proof,
                                        const Control& control);

}  // namespace motzkin::quadratic
