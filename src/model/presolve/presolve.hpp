#pragma once

#include "model/lowering/saddle.hpp"
#include "motzkin/certificate.hpp"

namespace motzkin {

/// Makes the choices of presolve for one problem, or follows those of a certificate. Whoever chose, each is confirmed
/// before it is used, so a rule for choosing needs no trust. Each function throws Refuted for a choice that is not
/// valid.
class Presolver {
 public:
  enum class Rule {
    Current,
    Released,  ///< what a certificate means when it states no choices
    Stated,
  };

  explicit Presolver(Rule rule = Rule::Current, PerRole<Presolve> stated = {})
      : rule_(rule), choices_(std::move(stated)) {}

  /// Divides repeated factors out of a player's equalities, and narrows its ranges. The feasible points stay the same.
  /// Returns false if it shows that there is none.
  bool narrow(SymbolTable& symbols, Measure& measure, Role role);
  /// Fixes each real variable of a player that nothing depends on, at its value nearest to 0. Closes the open end
  /// of an epigraph variable where no point needs more.
  void fix_unused(Saddle& saddle, Role role);

  /// For each unbounded variable of a player.
  std::map<Symbol, Presolve::Placement> placements(const Saddle& saddle, Role role);
  /// A positive number for each row.
  std::vector<Rational> row_scales(const SymbolTable& symbols, const std::vector<Row>& rows, Role role);

  /// What a certificate must state, for a checker to arrive at the same problem.
  const PerRole<Presolve>& choices() const { return choices_; }

 private:
  Rule rule_;
  PerRole<Presolve> choices_;
};

}  // namespace motzkin
