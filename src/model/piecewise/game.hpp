#pragma once

#include "base/support/control.hpp"
#include "model/lowering/saddle.hpp"
#include "model/piecewise/symbols.hpp"

// A game with kinks of reals, a recourse, robust constraints, moments or a Wasserstein ball, as it is stated.
namespace motzkin::piecewise {

/// A row on a player's distribution.
struct Expectation {
  enum class Kind {
    AtLeast,  ///< the mean of the integrand is >= 0
    Equal,    ///< it is 0
    Shift,    ///< the means of these rows lie in the ellipsoid of Moments::mean_within
    Spread,   ///< the means of these rows are the lower triangle of a semidefinite matrix, row by row
  };

  Kind kind = Kind::AtLeast;
  Polynomial integrand;
  std::string text;
  Rational tightening = 1;  ///< how fast the integrand falls with the number that the model states
};

struct Party {
  bool is_present = false;
  bool pure = false;
  std::string name;
  std::vector<Symbol> variables;
  std::vector<Condition> conditions;  ///< for a pure player, with its expectations
  bool had_expectations = false;      ///< likewise
  std::vector<Expectation> rows;      ///< the expectations, the means, the second moments, and the radius
  std::optional<Moments> moments;

  /// A strategy has one measure for each sample, all of the same mass. In the rows, `sample_symbols` stand for it.
  RationalMatrix samples;
  std::vector<Symbol> sample_symbols;

  int measures() const { return samples.empty() ? 1 : static_cast<int>(samples.size()); }
};

/// Its conditions and its value are linear in its variables, and may hold those of both players.
struct LinearProgram {
  std::vector<Symbol> variables;
  std::vector<Condition> conditions;
  Polynomial value;  ///< which adds to the payoff
};

struct StatedGame {
  Symbols symbols;
  PerRole<Party> parties;
  Polynomial payoff;

  /// The side that plays one point: a pure player, a lone one without rows, or else the absent opponent of a lone one.
  std::optional<Role> committed;

  /// Inequalities that its point must meet at every point of the opponent.
  std::vector<Condition> robust;

  /// The recourse as each side would solve it: as stated for `recourse_role`, and its dual for the other. The dual is
  /// feasible everywhere. It is empty where kinks in the payoff have taken its place.
  std::optional<PerRole<LinearProgram>> recourse;
  Role recourse_role = Role::Minimizer;
  std::vector<std::string> response_names;
  std::vector<Polynomial> responses;  ///< an optimal solution in those kinks
};

/// Whether a model needs this form. It takes time in proportion to the model's text.
bool is_piecewise_game(const Model& model);
bool is_piecewise_game(const Game& game);

/// Throws InputError at the first fault, and Stopped.
StatedGame as_stated_game(const Game& game, const Control& control);

/// Nothing, if the point lies in the player's set, and else the range or the condition that it breaks.
std::optional<std::string> breach(Symbols& symbols, const Party& party, const Point& point);

}  // namespace motzkin::piecewise
