#pragma once

#include <map>
#include <vector>

#include "base/algebra/polynomial.hpp"
#include "base/support/control.hpp"

namespace motzkin {

/// The terms of degree 2 in some variables that no product links to any other.
struct QuadraticForm {
  /// Of two different variables, counted within the form. The coefficient is the polynomial's, before its sign.
  struct Product {
    int row = 0;
    int column = 0;  ///< less than the row
    const Rational* coefficient = nullptr;
  };

  std::vector<Symbol> variables;
  std::vector<Rational> squares;  ///< the coefficient of each variable's square
  std::vector<Product> products;
  int sign = 1;

  int order() const { return static_cast<int>(variables.size()); }
  /// The most places from a product to the diagonal. The hint below needs a margin of about that many times 2^-47.
  int bandwidth() const;
  /// Whether each square outweighs half of its variable's products, which makes the form semidefinite.
  bool is_diagonally_dominant() const;
  /// Exactly. A Cholesky factor in floating point serves as a hint, whose remainder is checked in integers. Only a form
  /// that is singular, or nearly so, needs elimination in rationals. Throws Stopped.
  bool is_semidefinite(const Control& control) const;
  /// What that elimination is modelled to take, in seconds.
  double elimination_effort() const;
};

/// Those of sign * polynomial, which must outlive them.
std::vector<QuadraticForm> quadratic_forms(const Polynomial& polynomial, int sign);

/// Whether sign * polynomial has a degree above 2, or a Hessian with a negative principal minor of order 1 or 2.
bool is_plainly_not_convex(const Polynomial& polynomial, int sign);

}  // namespace motzkin
