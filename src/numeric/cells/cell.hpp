#pragma once

#include <memory>
#include <vector>

#include "numeric/linalg/matrix.hpp"

namespace motzkin::cells {

/// The unknowns of a ball are the upper triangle of its moment matrix, column by column.
inline int unknowns_of(int order) { return order * (order + 1) / 2; }
inline int unknown_at(int row, int column) { return unknowns_of(column) + row; }

/// What the unknowns of a cell add to some of its side's features, or to the moments that those are formed from.
struct Image {
  bool is_in_moments = false;
  std::vector<int> places;  ///< rising
  Matrix entries;           ///< by place and unknown
};

/// Some unknowns in a convex set, with their part of a primal-dual interior-point method. Unknown 0 is the mass.
///
/// A Newton step is affine in the costs: aim() finds it for the costs as they are, and lower_costs() adds
/// response() times their fall.
class Cell {
 public:
  Cell(const Cell&) = delete;
  Cell& operator=(const Cell&) = delete;
  virtual ~Cell() = default;

  const Vector& values() const { return values_; }
  const Vector& step() const { return step_; }
  const Matrix& response() const { return response_; }

  /// The number of complementary pairs.
  virtual int degree() const = 0;
  /// Goes to a near point at which each pair has that product. `ratio` is the usual mass over the usual cost.
  virtual void centre(const Vector& costs, double product, double ratio) = 0;
  /// Returns the largest residual.
  virtual double linearise(const Vector& costs) = 0;
  /// That share of Mehrotra's term of second order is taken from the last step.
  virtual void aim(double product, double correction) = 0;
  virtual void lower_costs(const Vector& fall) = 0;
  /// Whether that share of the step stays inside.
  virtual bool allows(double length) = 0;
  /// The sum of the pairs' products after it.
  virtual double complementarity(double length) const = 0;
  virtual void advance(double length) = 0;

  Image image;
  double mass_cost = 0;

 protected:
  explicit Cell(int unknowns) : values_(unknowns), step_(unknowns), response_(unknowns, unknowns) {}

  Vector values_;
  Vector step_;
  Matrix response_;
};

/// The moments up to degree 2 of the measures on the unit ball of dimension order - 1. They are the semidefinite X with
/// X_00 >= X_11 + X_22 + ... (Sturm and Zhang). Order 1 is a nonnegative number.
std::unique_ptr<Cell> ball(int order);
/// A number between -cap and cap.
std::unique_ptr<Cell> scalar(double cap);

/// A point of a ball, and its weight.
struct BallAtom {
  Vector point;
  double weight = 0;
};

/// At most `order` atoms with the moments of a ball. The first is near the mean, and the others lie on the sphere.
/// Directions in which the mass times the variance is at most `negligible` are left out.
std::vector<BallAtom> atoms_of(const Vector& moments, int order, double negligible);

}  // namespace motzkin::cells
