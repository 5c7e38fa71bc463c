#pragma once

#include "base/support/control.hpp"
#include "method/matrix_game/mixtures.hpp"

namespace motzkin::matrix_games {

/// The best strategies so far in floating point, for a solve that a limit ends.
class Incumbents {
 public:
  /// Starts with each player's safest strategy, and sets aside the time that a result will take.
  Incumbents(const ScaledArray& array, Control& control);

  const Supports& safest() const { return safest_; }
  /// `secured` is the scaled payoff that the weights secure, if the caller knows it.
  void offer(Role role, Vector weights, std::optional<double> secured = std::nullopt);
  void show_bounds() const;

  /// Short fractions near the best weights. Each strategy is a long atom, so the lightest are dropped where they
  /// hardly matter, or where the limits leave no room for them.
  Mixture mixture(Role role) const;

 private:
  struct Candidate {
    Vector weights;
    double secured = 0;
  };

  Candidate judged(Role role, Vector weights) const;

  const ScaledArray& array_;
  Control& control_;
  ScaledPayoffs<double> payoffs_;
  double most_entries_;  // of all atoms
  Supports safest_;
  PerRole<Candidate> pure_;
  PerRole<Candidate> best_;
};

}  // namespace motzkin::matrix_games
