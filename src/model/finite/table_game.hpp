#pragma once

#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "model/finite/minimiser.hpp"
#include "model/lowering/saddle.hpp"

namespace motzkin::finite {

/// A number for each cell of a side's tables, over one denominator.
struct CellValues {
  std::vector<mpz_class> numerators;
  mpz_class denominator = 1;
};

/// A game between integer variables, with each term of the payoff kept as a table over a few variables of each side.
/// A mixed strategy matters only through the probability of each of its own cells. Nothing is expanded: terms that
/// differ only in their variables share a kernel, and a row of a kernel is worked out when an opposing cell needs it.
class TableGame {
 public:
  struct Term {
    PerRole<int> scope;
    int kernel = 0;
    Rational coefficient;
  };

  struct KernelRow {
    std::vector<long> numerators;
    mpz_class denominator = 1;
    /// Where a division makes the numerators too long, those above are rounded, and this is the row.
    std::optional<CellValues> long_form;

    const mpz_class& exact_denominator() const { return long_form ? long_form->denominator : denominator; }
  };

  struct Player {
    std::vector<Symbol> variables;
    std::vector<long> least;
    TableDomain domain;
    std::vector<std::map<int, Rational>> rows;  ///< the integrands, by cell
    std::vector<std::vector<int>> terms;        ///< by scope
  };

  /// Whether each side is one distribution over integer variables.
  static bool fits(const Saddle& saddle);

  /// Throws Stopped when a table is too large.
  TableGame(const Saddle& saddle, const Control& control);
  TableGame(const TableGame&) = delete;
  TableGame& operator=(const TableGame&) = delete;

  const Saddle& saddle() const { return saddle_; }
  const Player& operator[](Role role) const { return players_[role]; }
  const std::vector<Term>& terms() const { return terms_; }

  // These two keep what they work out. Calls for different roles may run side by side.
  /// A term's kernel on a role's cells, where the opponent's scope is at its `local`-th cell.
  const KernelRow& kernel_row(Role role, const Term& term, int local) const;
  const Minimiser& minimiser(Role role, const Control& control, double most_effort = HUGE_VAL) const;

  /// A role's cost in each cell, against the probabilities of the opponent's cells.
  /// With `only`, which lists local cells by scope, the others are left at 0.
  CellValues costs(Role role, const CellValues& opposing, const Control& control,
                   const std::vector<std::vector<int>>* only = nullptr) const;

  Assignment assignment_of(Role role, const std::vector<Rational>& point) const;
  std::vector<Rational> point_at(Role role, const Assignment& assignment) const;

 private:
  struct Kernel {
    Monomial monomial;  ///< of the first term with this kernel
    PerRole<int> scope;
  };

  void declare(Role role);
  std::vector<int> variables_of(Role role, const Monomial& monomial) const;
  std::vector<Rational> tabulate(Role role, const Polynomial& polynomial, Tables& tables, const Control& control) const;
  void add_term(const Monomial& monomial, const Rational& coefficient, std::map<std::vector<long>, int>& shapes);
  void set_values(Role role, const Scope& scope, int local, std::vector<long>& values) const;

  const Saddle& saddle_;
  PerRole<Player> players_;
  std::vector<std::pair<Role, int>> owners_;  // by symbol: the side of a variable, and its position there
  std::vector<Term> terms_;
  std::vector<Kernel> kernels_;
  mutable PerRole<std::vector<std::map<int, KernelRow>>> rows_;  // by kernel
  mutable PerRole<std::optional<Minimiser>> minimisers_;
};

}  // namespace motzkin::finite
