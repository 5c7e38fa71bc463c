#pragma once

#include "base/support/control.hpp"
#include "method/matrix_game/scaled_payoffs.hpp"
#include "motzkin/role.hpp"
#include "numeric/linalg/matrix.hpp"

namespace motzkin::matrix_games {

/// Mehrotra's predictor-corrector method on a matrix game. Let x be the weights of the player with fewer strategies,
/// A its payoffs, and y the other's weights. Every iterate has positive slacks s = v - A y and t = A'x - w, so the
/// value lies between w and v. With D = y / t, and B the matrix A less the D-weighted mean of its columns, a step
/// solves (s / x + B D B') dx + dv = r under sum(dx) = 0.
class InteriorPoint {
 public:
  InteriorPoint(const ScaledPayoffs<double>& payoffs, const Control& control);

  /// False once it has converged, or can gain no more.
  bool step();

  const Vector& weights(Role role) const { return side(role).weights; }
  /// The strategies that weigh more than their slack, the heaviest first.
  std::vector<int> support(Role role) const;
  /// On the scaled value, up to rounding. Nothing if the method saw smaller payoffs than there are.
  std::optional<double> bound(Role role) const;

 private:
  struct Side {
    Vector weights;
    Vector slacks;
  };
  struct Point {
    Side x;
    Side y;
  };

  const Side& side(Role role) const { return role == shorter_ ? point_.x : point_.y; }
  bool factor();
  Vector solved(Vector right_side) const;
  /// The step that changes the products of weights and slacks by these amounts.
  Point direction(const Vector& for_x, const Vector& for_y) const;
  Point moved(const Point& direction, double share) const;
  static double gap(const Point& point);

  const Control& control_;
  Role shorter_;
  Matrix payoffs_;
  bool is_clipped_ = false;
  Point point_;
  int iterations_ = 0;

  Vector ratios_;  // D
  Vector mean_;    // of the columns
  Matrix factor_;
  Vector solved_ones_;
};

}  // namespace motzkin::matrix_games
