#pragma once

#include "model/piecewise/stages/worst_case.hpp"

namespace motzkin::piecewise {

using Reals = std::vector<double>;

class RoundedPolynomial {
 public:
  explicit RoundedPolynomial(const Polynomial& polynomial);
  double operator()(const Reals& values) const;
  /// The sum of the magnitudes of its terms.
  double size(const Reals& values) const;

 private:
  std::vector<std::pair<Monomial, double>> terms_;
};

/// A worst-case problem in floating point. The exact one outlives it.
struct RoundedProblem {
  explicit RoundedProblem(const WorstCaseProblem& problem);

  /// The coordinates, followed by the values of the functions.
  Reals with_functions(Reals point) const;
  /// Whether a point lies in the set, up to rounding.
  bool admits(const Reals& point) const;
  /// A point of the set that is as near as rounding, and on the faces that it is near. Throws Stopped.
  std::optional<Point> exact_point(const Reals& point, const Control& control) const;
  double width(int coordinate) const { return upper[coordinate] - lower[coordinate]; }

  const WorstCaseProblem& exact;
  Reals lower;  ///< an infinite end is cut off far out
  Reals upper;
  RoundedPolynomial gain;
  std::vector<RoundedPolynomial> needs;
  std::vector<RoundedPolynomial> conditions;
  std::vector<std::pair<int, RoundedPolynomial>> varying_costs;  ///< with their columns

 private:
  bool holds(const Point& point) const;
  bool move_onto_faces(Point& point, const Reals& near, const Control& control) const;

  std::vector<std::vector<RoundedPolynomial>> operands_;  // by function
};

Reals rounded(const Point& point);

/// The best distinct points so far, the best first.
class Leaders {
 public:
  struct Lead {
    double value;  ///< infinite where there is no response
    Reals point;
    std::optional<Point> exact;
  };

  explicit Leaders(int most) : most_(most) {}

  void offer(double value, const Reals& point, const Point* exact = nullptr);
  double best() const { return leads_.empty() ? -HUGE_VAL : leads_[0].value; }
  const std::vector<Lead>& all() const { return leads_; }

 private:
  int most_;
  std::vector<Lead> leads_;
};

}  // namespace motzkin::piecewise
