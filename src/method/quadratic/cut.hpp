#pragma once

#include <array>
#include <compare>
#include <optional>
#include <span>

#include "check/quadratic/part.hpp"

namespace motzkin::quadratic {

/// A clique inequality or a product of two factors, in the terms of Part. Each has one spelling, in every box.
struct Cut {
  static constexpr int most_factors = 7;

  int size = 0;
  int threshold = -1;  ///< -1 for a product
  std::array<int, most_factors> numbers{};

  static Cut product(int first, int second) { return {2, -1, {std::min(first, second), std::max(first, second)}}; }
  /// The literals have different coordinates, in rising order. Nothing, where the inequality would be idle.
  static std::optional<Cut> clique(const Part& part, int threshold, std::span<const int> literals);

  bool is_product() const { return threshold < 0; }
  std::span<const int> factors() const { return std::span(numbers).first(size); }
  /// What is left of it in a smaller box.
  std::optional<Cut> within(const Part& part) const;

  auto operator<=>(const Cut&) const = default;
};

}  // namespace motzkin::quadratic
