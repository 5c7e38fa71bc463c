#pragma once

#include <set>

#include "model/piecewise/game.hpp"

namespace motzkin::piecewise {

/// Throws the InputError of an export.
[[noreturn]] void refuse_export(const std::string& why);

/// The points of one side, in polynomials.
struct SmoothSet {
  std::vector<Symbol> variables;
  std::vector<Condition> conditions;
  std::map<Symbol, Symbol> ceilings;  ///< the variable above each kink that the side holds down
};

/// A piecewise game with its kinks and its recourse handed to the players, which keeps its value.
///
/// A side that gains from a kink and knows its pieces puts weights on them. A side that loses by a kink in its own
/// variables takes a variable above its pieces. Nature takes the variables of the recourse, or of its dual.
class SmoothGame {
 public:
  /// A polynomial that must be nonnegative on a set of nature's.
  struct RobustRow {
    Polynomial polynomial;
    SmoothSet set;
  };

  explicit SmoothGame(const Game& model);

  StatedGame stated;  ///< with the payoff and the rows rewritten
  PerRole<SmoothSet> sets;
  std::vector<RobustRow> robust;

  /// A variable of this side, which joins no set.
  Symbol add_variable(Role owner, const std::string& stem, Interval range);
  /// A name that nothing else has.
  std::string fresh_name(const std::string& stem);

  Role owner(Symbol variable) const { return owners_.at(variable); }
  int degree_in(Role role, const Monomial& monomial) const;
  int degree_in(Role role, const Polynomial& polynomial) const;

  Expression spelt(const Polynomial& polynomial) const;
  Constraint spelt(const Condition& condition) const;
  std::vector<VariableGroup> declared(const std::vector<Symbol>& variables) const;

 private:
  void take_names(const std::vector<VariableGroup>& groups, const std::vector<Symbol>& variables, Role owner);
  bool is_own(Role role, const Polynomial& polynomial) const;
  Polynomial take_recourse();
  Condition smoothed(Role role, Condition condition);
  void add_condition(Role role, const Condition& condition);
  /// `gainer` likes the polynomial high, and its opponent low.
  Polynomial smoothed(Role gainer, Polynomial polynomial);
  Polynomial without(Symbol kink, Role gainer, const Polynomial& polynomial);
  Polynomial with_weights(Symbol kink, Role chooser, const Polynomial& gain);
  Symbol ceiling_over(Symbol kink, Role role);

  std::map<Symbol, Role> owners_;
  std::map<Symbol, std::string> names_;
  std::set<std::string> taken_;
  std::map<std::string, int> last_numbers_;  // by stem
};

}  // namespace motzkin::piecewise
