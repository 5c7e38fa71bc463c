#pragma once

#include "base/support/control.hpp"
#include "numeric/dnn/packed.hpp"

namespace motzkin::dnn {

/// The points z = (1, ...) whose squared distance from the centre is at most `radius_squared`.
struct Ball {
  Vector centre;
  double radius_squared = 0;
};

/// The least value of z'Mz over the points of a ball that meet some equalities.
struct BallBound {
  double value = 0;
  /// With this multiple of (squared distance - radius_squared) added, the form is convex where the equalities hold, and
  /// has that least value without the ball.
  double shift = 0;
};

/// Facial reduction: the moment matrices of points with a'z = 0 are V R V', where V spans what the equalities leave.
class Face {
 public:
  /// An equality that depends on the earlier ones is left out. Throws Stopped.
  Face(const std::vector<Vector>& equalities, Ball ball, const Control& control);

  int order() const { return basis_.rows(); }
  bool is_whole_cone() const { return kept_.empty(); }
  /// V, with orthonormal columns.
  const Panel<double>& basis() const { return basis_; }
  /// Of the part of the ball where the equalities hold. It is negative if there is none.
  double radius_squared() const { return radius_squared_; }
  const Ball& ball() const { return ball_; }

  /// A trust-region problem, which is solved on a tridiagonal form. Throws Stopped.
  BallBound least_in_ball(const Packed& form, const Control& control) const;

  /// For each equality a, the l that make z'Mz - sum of (a'z) (l'z) a form whose second derivatives are those of M
  /// along the face, and 2 * stiffness across it. Empty for an equality that was left out.
  std::vector<Vector> multipliers(const Packed& form, double stiffness) const;

 private:
  /// An equality with a normal of length 1, at right angles to the earlier ones.
  struct Normal {
    int equality = 0;
    Vector entries;
    Vector shares;  ///< the stated equality is the sum of these multiples of the normals up to this one
  };

  void add_normal(int number, const Vector& equality, Panel<double>& axes);
  Vector nearest_to(Vector point) const;

  Ball ball_;
  int equalities_;
  std::vector<Normal> kept_;
  Panel<double> basis_;
  Panel<double> centred_basis_;  // its first column is the point nearest to the centre
  double radius_squared_;
};

}  // namespace motzkin::dnn
