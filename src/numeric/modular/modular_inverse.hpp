#pragma once

#include "base/support/control.hpp"
#include "numeric/linalg/matrix.hpp"

// Arithmetic modulo a prime below 2^24. A residue lies between -p/2 and p/2, so a float holds it, and a double holds a
// sum of many products.
namespace motzkin::modular {

/// So many products of residues, and one more residue, add up to less than 2^53.
inline constexpr int exact_products = 120;

/// The largest prime below 2^24 for 0, the next for 1, and so on.
int nth_prime(int index);

/// Inverts a square matrix of residues in place, by Gauss and Jordan's elimination on halves of the columns, so that
/// nearly all the work is BLAS products (as Dumas, Giorgi and Pernet do). False if the matrix is singular.
bool invert(Matrix& matrix, int prime, const Control& control);

}  // namespace motzkin::modular
