#pragma once

#include "numeric/sdp/side_state.hpp"

namespace motzkin::sdp {

/// The Newton equations of the saddle problem, with each side's Schur matrix H and equalities E:
///
///     H_max dy - E_max' dl - K dz  = h_max,     E_max dy = e_max,
///     H_min dz - E_min' dm + K' dy = h_min,     E_min dz = e_min.
template <class Real>
class NewtonSystem {
 public:
  NewtonSystem() = default;
  NewtonSystem(const NewtonSystem&) = delete;
  NewtonSystem& operator=(const NewtonSystem&) = delete;
  virtual ~NewtonSystem() = default;

  /// At the sides' present iterates. Returns false when no small shift of the diagonal lets it.
  virtual bool factor(double complementarity, const Control& control) = 0;
  /// Replaces the right side by the solution.
  virtual void solve(PerRole<NewtonVector<Real>>& vectors) const = 0;
};

/// The share of itself that a diagonal gains. It rises until a factorisation succeeds, and then falls again slowly.
template <class Real>
class DiagonalShift {
 public:
  template <class Attempt>
  bool find(Attempt succeeds_with) {
    constexpr double least = 4 * tuning::rounding_unit<Real>;
    shift_ = shift_ > 10 * least ? shift_ / 10 : shift_;
    for (int attempt = 0; attempt < 7; ++attempt) {
      if (succeeds_with(shift_)) return true;
      shift_ = std::max(30 * shift_, least);
    }
    return false;
  }

 private:
  double shift_ = 0;
};

/// H gains E'WE, which changes no solution but makes H definite where only the equalities fix a direction. This is the
/// weight that gives a row unit length once H is scaled to a unit diagonal.
template <class Diagonal>
double equality_weight(const Affine& row, Diagonal diagonal) {
  double length = 0;
  for (const Term& term : row.terms) {
    const double entry = diagonal(term.variable);
    if (entry > 0) length += term.coefficient * term.coefficient / entry;
  }
  return length > 0 ? 1 / length : 0;
}

}  // namespace motzkin::sdp
