#pragma once

#include "base/support/control.hpp"
#include "numeric/dnn/panel.hpp"
#include "numeric/linalg/matrix.hpp"

// Householder's reduction and the implicit QL method, on whole vector registers. Each function throws Stopped.
namespace motzkin::dnn {

struct Tridiagonal {
  Vector diagonal;
  Vector beside;  ///< entry i joins i and i + 1; the last is 0
};

/// Writes the u for which I - u u' sends column[first..end) to a multiple of its first unit vector, and returns that
/// multiple. It is 0 before `first`.
double make_reflector(const double* column, int first, int end, double* u);

/// Multiplies the columns of `a` from `first` to before `end` by I - u u'.
void reflect_columns(Panel<double>& a, const double* u, int first, int end);

/// Q' a Q for a symmetric a, where Q leaves the first unit vector alone. `basis`, unless null, is multiplied by Q.
Tridiagonal tridiagonalise(Panel<double> a, Panel<double>* basis, const Control& control);

/// The eigenvalues of a symmetric a, in no order. `basis` is multiplied by the eigenvectors.
Vector diagonalise(Panel<double> a, Panel<double>& basis, const Control& control);

}  // namespace motzkin::dnn
