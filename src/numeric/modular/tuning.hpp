#pragma once

namespace motzkin::modular::tuning {

/// A fraction n/d is tried once |n| d is this many bits shorter than the modulus, which chance hardly ever gives.
inline constexpr int telling_bits = 48;
/// Room in the numerators for a factor of the denominator that one random combination of the unknowns has lost.
inline constexpr int spare_bits = 96;
/// Reading off fractions is tried after so many digits, and then each time they have grown by a part of their number.
inline constexpr int first_digits = 6;
inline constexpr int growth_divisor = 8;
/// A matrix of digits is listed by its entries when at most one in so many is not 0.
inline constexpr int sparse_ratio = 16;

// Effort, in modelled seconds

/// Of a multiplication in a product of matrices.
inline constexpr double effort_per_product = 4e-11;
/// Of an entry in a product with a vector.
inline constexpr double effort_per_entry = 1e-10;

}  // namespace motzkin::modular::tuning
