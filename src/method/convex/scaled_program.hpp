#pragma once

#include <vector>

#include "model/lowering/convex_program.hpp"
#include "numeric/conic/problem.hpp"
#include "numeric/lp/simplex.hpp"

// A convex program in floating point. What is found here is a guess, until it is confirmed in rationals.
namespace motzkin::convex {

struct Quadratic : conic::Row {
  double operator()(const Vector& point) const;
  void add_gradient(double factor, const Vector& point, Vector& sum) const;

  std::vector<conic::Product> products;
};

struct Guess {
  enum class Kind { Optimal, Infeasible, Doubtful };

  Kind kind = Kind::Doubtful;
  Vector point;
  Vector multipliers;  ///< of the rows; for an infeasible program up to their sign, or none
  Vector reduced;      ///< the slopes of the cost less the multiples of the rows
  double cost = 0;
  lp::Basis basis;  ///< of a linear program
};

/// In units that bring its numbers near 1, and without the constant of its cost. A variable, row or cost of the program
/// is 2^exponent times the scaled one.
struct ScaledProgram {
  /// A condition or a cut.
  struct Row {
    Quadratic form;
    int exponent = 0;
    int number = 0;  ///< in a proof
    const Condition* exact = nullptr;
  };

  /// In a saddle problem so many first variables maximise the cost. The program must outlive this.
  ScaledProgram(const ConvexProgram& source, const Control& control, int first_variables = 0);

  int size() const { return program.size(); }
  void set_range(int variable, Interval range);
  void add_row(const Condition& condition, int number);
  /// In the units of the row, or of the cost.
  Quadratic scaled(const Polynomial& polynomial, int exponent) const;

  /// The program's own value of a scaled variable, in floating point.
  Vector unscaled(Vector point) const;
  /// These two round to a multiple of a small power of two, or if `simple` to a nearby simple fraction.
  std::vector<Rational> rounded_point(const Vector& point, bool simple) const;
  Combination rounded_combination(const Guess& guess, double factor, bool simple) const;

  const ConvexProgram& program;
  int maximised;
  std::vector<int> exponents;
  int cost_exponent = 0;
  Quadratic cost;
  std::vector<Row> rows;
  Box box;       ///< as it is now, in the program's units
  Vector lower;  ///< an end may be infinite
  Vector upper;
};

}  // namespace motzkin::convex
