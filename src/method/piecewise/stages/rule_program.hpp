#pragma once

#include <unordered_map>

#include "check/piecewise/stages/rule_frame.hpp"
#include "method/piecewise/stages/rounded_problem.hpp"
#include "numeric/lp/simplex.hpp"

namespace motzkin::piecewise {

/// The linear program for the best affine rule on a region. By Farkas's lemma, each column of the response and each
/// slack is a nonnegative sum of the factors, which leaves an equation for each line and monomial. Its dual is the
/// first level of Sherali and Adams's relaxation of the worst case. Its functions throw Stopped.
class RuleProgram {
 public:
  /// The rule has the columns that are `chosen`, and is a constant unless it `varies`. All arguments outlive it.
  RuleProgram(const WorstCaseProblem& problem, const RuleFrame& frame, const std::vector<bool>& chosen, bool varies,
              const Control& control);

  /// An exact rule. With a `least` value, it is content with that, as it must be where the region is empty.
  std::optional<Rule> solve(std::optional<double> least = std::nullopt);

  /// After a solve, whether it failed for the lack of a `least` value.
  bool may_be_unbounded() const { return may_be_unbounded_; }

  /// What the relaxation takes for the mean of the coordinates, and of the rows' prices. They need a rule.
  Reals mean_point() const;
  Reals mean_prices() const;
  /// By coordinate, how much of the bound comes from the relaxation's spread in it.
  Reals spreads() const;

 private:
  /// A polynomial that is >= 0 on the region, by the numbers of its monomials.
  struct Shape {
    std::vector<std::pair<int, Rational>> terms;
    int first = -1;  ///< no factor where the checker's intervals stand in for it
    int second = 0;
  };

  struct Unknown {
    int target;
    int shape;
    int costed = -1;  ///< its shape times the cost of its column, where that varies
  };

  int monomial_number(const Monomial& monomial);
  int add_shape(const Polynomial& polynomial, int first, int second = 0);
  int equation(int line, int monomial);
  std::vector<int> shapes_of_monomial(int monomial);
  void add_response(int column, const std::vector<int>& shapes);
  void add_slacks(int line, const std::vector<int>& condition_shapes);
  bool is_free(const Unknown& unknown) const;
  template <class Take>
  void for_each_entry(const Unknown& unknown, Take take);
  std::optional<std::vector<Rational>> exact_weights(const lp::Simplex& simplex, std::optional<double> least);
  double moment(int line, const Monomial& monomial) const;

  const WorstCaseProblem& problem_;
  const RuleFrame& frame_;
  const Control& control_;
  std::map<Monomial, int> monomial_numbers_;
  std::vector<Monomial> monomials_;
  std::vector<Shape> shapes_;
  std::map<int, std::vector<int>> shapes_by_monomial_;
  std::vector<Unknown> unknowns_;
  std::vector<Polynomial> costs_;            // by column
  std::map<int, Polynomial> needs_;          // by line
  std::vector<std::vector<int>> equations_;  // by line and monomial, or -1. The first is the objective.
  std::vector<Rational> right_sides_;
  Reals moments_;      // by equation
  Polynomial payoff_;  // under the rule
  bool may_be_unbounded_ = false;
};

}  // namespace motzkin::piecewise
