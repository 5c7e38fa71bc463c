#pragma once

#include "model/piecewise/game.hpp"
#include "motzkin/certificate.hpp"

namespace motzkin::piecewise {

/// A distribution on a player's points. The measure of an atom is its sample.
using Mixture = std::vector<ExactAtom>;

/// A point of the committed side's opponent, at which one robust constraint must hold.
struct Witness {
  int constraint = 0;
  Point point;
};

/// The least cost that one side can have in reply to the other. Its rows count only through their prices: from the
/// cost at each of its points, each price times its integrand is subtracted.
struct ReplyProblem {
  const StatedGame& game;
  Role role;
  /// The cost is the greatest against any of these, and 0 without any. Only a committed side faces several.
  const std::vector<Mixture>& opposing;
  const std::vector<Rational>& prices;    ///< one for each row
  const std::vector<Witness>& witnesses;  ///< further conditions, on a committed side
  /// With it, the cost is that robust constraint's polynomial, without prices, on one measure.
  std::optional<int> constraint;
  /// A committed side then meets all of its opponent's points, in each robust constraint and in the payoff wherever a
  /// Counterpart takes it. A floor that passes over this is only weaker.
  bool has_counterpart = false;

  int measures() const { return constraint ? 1 : game.parties[role].measures(); }
  bool has_recourse() const { return game.recourse && !constraint && !opposing.empty(); }

  /// Against one point, in both sides' variables, without the recourse.
  Polynomial stated_cost() const;
};

/// Minimise the cost under the conditions, over every variable that they or `variables` reach.
struct Program {
  Symbols symbols;
  std::vector<Symbol> variables;  ///< of the player
  std::vector<Condition> conditions;
  Polynomial cost;
};

/// On one measure. Against each opposing atom the side solves its own copy of the recourse. `responses` may instead
/// give each atom a point of the opponent's form of it, which by weak duality can only lower the cost. Throws Stopped,
/// and Refuted for a response that is not feasible throughout.
Program reply_program(const ReplyProblem& problem, int measure, const Control& control,
                      const std::vector<Point>& responses = {});

/// Puts the point of an atom, and its sample, in place of their symbols.
Substitution at_atom(Symbols& symbols, const Party& party, const ExactAtom& atom);

}  // namespace motzkin::piecewise
