#pragma once

#include "method/reduced/real_polynomial.hpp"
#include "model/piecewise/parts/spline.hpp"

namespace motzkin::piecewise {

/// A number with its derivative along a line.
struct Sloped {
  double value = 0;
  double slope = 0;
};

/// Some polynomials, and the functions that they reach, in floating point. Values are held by symbol.
class Tape {
 public:
  struct Function {
    Symbol symbol = 0;
    Meaning::Kind kind = Meaning::Kind::Max;
    std::vector<RealPolynomial> operands;
    Symbol argument = -1;  ///< of a spline, whose operands hold between its breakpoints in turn
    Vector breakpoints;

    const RealPolynomial& segment(const Vector& values) const;
    Sloped along(const Vector& values, const Vector& slopes) const;
  };

  Tape(const Symbols& symbols, const std::vector<Polynomial>& outputs);

  /// Adds a polynomial in one variable to an output, as one function with a symbol of its own.
  void add_spline(int output, Symbol variable, const std::vector<Segment>& segments);
  int symbols() const { return symbols_; }

  /// Works out the functions from the variables.
  void update(Vector& values) const;
  /// A subgradient of the weighted sum of the first outputs, at updated values. Only its variables' entries count.
  Vector gradient(const Vector& weights, const Vector& values) const;

  const std::vector<RealPolynomial>& outputs() const { return outputs_; }
  const std::vector<Function>& functions() const { return functions_; }
  /// Of one evaluation.
  double effort() const;

 private:
  std::vector<Function> functions_;  // in rising order
  std::vector<RealPolynomial> outputs_;
  int symbols_;
  double terms_ = 0;
};

Sloped along(const Monomial& monomial, const Vector& values, const Vector& slopes);
Sloped along(const RealPolynomial& polynomial, const Vector& values, const Vector& slopes);
/// The sum of its terms' magnitudes, to which its rounding is relative.
double magnitude(const RealPolynomial& polynomial, const Vector& values);

Vector in_doubles(const Point& point);
void put(const Vector& point, const std::vector<Symbol>& variables, Vector& values);

}  // namespace motzkin::piecewise
