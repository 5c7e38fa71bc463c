#pragma once

#include "check/piecewise/stages/response_tree.hpp"

namespace motzkin::piecewise {

/// The numbers of the second stage at one candidate. For a ray they are the slopes along it, and upper ends count as 0.
struct SecondStage {
  /// Throws Inconclusive where an irrational number would have to be met exactly.
  SecondStage(const WorstCaseProblem& problem, const Point& point, const Point* ray);

  Rational cost(int column) const;

  Rational gain;
  std::vector<Rational> needs;
  bool is_ray;

 private:
  Rational value(const Polynomial& polynomial, const Point& point, bool must_be_exact) const;

  const WorstCaseProblem& problem_;
  const Point& point_;
};

/// A basis of the second stage, and the exact responses that it gives.
class BasicResponse {
 public:
  explicit BasicResponse(const WorstCaseProblem& problem);

  /// Throws Refuted.
  void change(const BasisChange& change);

  /// The gain with the cost of the response. Nothing: the response is not feasible. Throws Stopped.
  std::optional<Rational> value(const SecondStage& stage, const Control& control);

 private:
  bool is_tight(int row) const { return !flags_[columns_ + row]; }
  void settle(int column, const Rational& amount);
  void solve_single_rows();
  void solve_rest(const Control& control);

  const WorstCaseProblem& problem_;
  int columns_;
  std::vector<char> flags_;  // numbered as in a change

  std::vector<int> unknown_;
  std::vector<char> is_unknown_;
  std::vector<int> unknowns_in_;  // these three by row
  std::vector<int> sum_of_names_;
  std::vector<Rational> lacking_;
  std::vector<std::pair<int, Rational>> response_;
  Rational product_;
};

}  // namespace motzkin::piecewise
