#pragma once

#include "method/reduced/reduced_problem.hpp"
#include "numeric/cells/cell.hpp"

namespace motzkin::oracle {

/// The feasible points frame * (1, z) with |z| <= 1. All have the same integer variables.
struct Ellipsoid {
  int measure = 0;
  Matrix frame;  ///< the centre, and then the axes

  int order() const { return frame.columns(); }
  Point at(const Vector& z) const;
};

/// Whether, for fixed integer variables, the side's sets are polytopes and its moments have a degree of at most 2.
bool is_quadratic_on_polytopes(const ReducedSide& side);

/// A large ellipsoid around a point of such a side, within the least face that holds it. On an edge of a box or a
/// simplex it is the whole edge. Of a face of many dimensions it spans only the directions towards some `others`.
Ellipsoid ellipsoid_around(const ReducedSide& side, const Point& point, const std::vector<Point>& others);

/// A side's moments as linear forms of those of the unit ball.
class BallImages {
 public:
  BallImages(const ReducedProblem& reduced, Role role);

  cells::Image of(const Ellipsoid& ellipsoid) const;

 private:
  /// A monomial, and its share in the moment of its orbit.
  struct Member {
    const Monomial* monomial = nullptr;
    int moment = 0;
    double share = 1;
  };

  const ReducedSide& side_;
  std::vector<std::vector<Member>> members_;  // by measure, and in the order of the moments
};

}  // namespace motzkin::oracle
