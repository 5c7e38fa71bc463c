#pragma once

#include <vector>

#include "method/convex/relaxer.hpp"

namespace motzkin::convex {

/// Cuts that bring a player's relaxed set nearer to the hull of its whole points, where a mean fails to split.
class HullCuts {
 public:
  /// The player must outlive it.
  HullCuts(const ConvexProgram& player, const Control& control) : relaxer_(player, {}, control), control_(control) {}

  /// The inequalities of new cuts that exclude a point, whose least face holds no whole point. There may be none.
  std::vector<Condition> exclude(const std::vector<Rational>& point);

  /// Turns a proof that counts those inequalities among the player's conditions into one that derives them.
  void derive_in(ProgramProof& proof) const;

 private:
  Vector normal_of_face(const std::vector<Rational>& point, const IntegerMultiple& whole) const;

  Relaxer relaxer_;
  const Control& control_;
  std::vector<int> numbers_;  // in the relaxer, of the inequalities that were handed out
};

}  // namespace motzkin::convex
