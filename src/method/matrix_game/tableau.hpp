#pragma once

#include <random>
#include <vector>

#include "base/support/control.hpp"
#include "method/matrix_game/scaled_payoffs.hpp"
#include "motzkin/role.hpp"

namespace motzkin::matrix_games {

/// The simplex method on the whole tableau of: minimise v under A y + s = v, sum(y) = 1, and y, s >= 0. The rows hold
/// the basic ones among y and s, and the reduced costs of s are the maximizer's weights. It prices by the steepest
/// edge, and uses Harris's ratio test. From a basis that is feasible for neither player, the dual and the primal
/// method take turns, each on a perturbed copy of its objective that is feasible.
template <class Real>
class Tableau {
 public:
  /// Starts with as many of these strategies as are independent. A value counts as negative below -2^-tolerance_bits.
  Tableau(const ScaledPayoffs<Real>& payoffs, const Supports& start, int tolerance_bits, const Control& control);

  /// Whether it has reached an optimum within so many pivots.
  bool optimise(int most_pivots);

  Supports basis() const;
  std::vector<double> weights(Role role) const;

 private:
  /// The tableau as the primal method sees it, or its negative transpose for the dual method.
  enum class Phase { Dual, Primal };

  Real& at(int row, int column) { return entries_[static_cast<std::size_t>(row) * (columns_ + 2) + column]; }
  const Real& at(int row, int column) const {
    return entries_[static_cast<std::size_t>(row) * (columns_ + 2) + column];
  }
  /// A line is a row in the dual phase, and a column in the primal one.
  Real& along(Phase phase, int line, int place) { return phase == Phase::Dual ? at(line, place) : at(place, line); }
  int lines(Phase phase) const { return phase == Phase::Dual ? rows_ : columns_; }
  int places(Phase phase) const { return phase == Phase::Dual ? columns_ : rows_; }

  void fill(const ScaledPayoffs<Real>& payoffs, int first_row, int first_column);
  void move_to(const Supports& supports);
  void pivot(int row, int column);
  void perturb(Phase phase);
  std::optional<int> steepest_line(Phase phase);
  std::optional<int> ratio_test(Phase phase, int line);

  const Control& control_;
  int rows_;
  int columns_;
  int tolerance_bits_;
  Real tolerance_;
  std::vector<Real> entries_;  // each row and column ends with its constant, and with the perturbed copy of that
  std::vector<int> basic_;     // s is numbered first, and then y
  std::vector<int> nonbasic_;
  std::minstd_rand random_;  // NOLINT(cert-msc*): the same game is to get the same answer
};

}  // namespace motzkin::matrix_games
