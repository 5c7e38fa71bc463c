#pragma once

#include <optional>
#include <vector>

#include "model/lowering/convex_program.hpp"

namespace motzkin {

/// A game as it is stated, in which each player's best reply has the form of a convex program. The payoff is the
/// minimizer's own cost, less the maximizer's, plus the couplings. Each player counts its variables from 0.
struct ConvexGame {
  struct Coupling {
    PerRole<Monomial> factors;  ///< neither is 1
    Rational coefficient;
  };

  Saddle saddle;  ///< for its names, ranges and rows; the conditions and the payoff are below
  PerRole<ConvexProgram> players;
  PerRole<std::vector<Condition>> expectations;
  std::vector<Coupling> couplings;
  /// The one player, if it has neither an opponent nor expectations.
  std::optional<Role> lone_player;
  /// Whether an integer of that player lacks bounds, so that no other method can take the game.
  bool has_wide_integers = false;

  std::optional<Role> pure_player() const;
  /// Below this size a gap is absolute. It is less than 1 for a small payoff, so that units do not matter.
  double unit() const;
  /// The player's program with its expectations as further conditions. They hold for a single point, and for a mean.
  ConvexProgram with_expectations(Role role) const;
  /// The player's cost against the opponent's atoms.
  Polynomial cost_against(Role role, const std::vector<ExactAtom>& atoms) const;
  /// Its program for that cost, less each expectation times its price. No reply costs less than the minimum.
  ConvexProgram reply_program(Role role, Polynomial cost, const std::vector<Rational>& prices) const;

  bool is_linear() const { return faces_linear_opponent(Role::Maximizer) && faces_linear_opponent(Role::Minimizer); }
  /// Whether the opponent's problem is linear, for every point of the player.
  bool faces_linear_opponent(Role role) const;
  /// Then the player's worst case is a linear program, and this puts its dual in its place: the robust counterpart of
  /// Ben-Tal and Nemirovski. The opponent's whole variables count as real.
  ///
  /// Variables: the player's; a multiplier for each condition and expectation of the opponent; and one for each of its
  /// ranges with two ends. Conditions: the player's, its expectations, and one for each variable of the opponent.
  /// The multiplier of that condition is the variable's distance from its lower end, else from its upper, else from 0.
  ConvexProgram counterpart(Role role) const;
  /// The player's worst case among some strategies of the opponent alone. Variables: the player's, and a free one that
  /// adds to its own cost. Conditions: the player's, its expectations, and one for each strategy, which keeps that
  /// variable above the rest of the cost.
  ConvexProgram against_scenarios(Role role, const std::vector<std::vector<ExactAtom>>& scenarios) const;
};

/// Nothing, for a model of any other form. Only the small minors of the Hessians are tested.
/// Throws InputError, and Stopped.
std::optional<ConvexGame> as_convex_game(const Model& model, const Control& control);

/// Whether the game is a program of one player in that form.
bool may_have_wide_integers(const Saddle& stated);

}  // namespace motzkin
