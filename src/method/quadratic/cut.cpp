#include "method/quadratic/cut.hpp"

#include "base/support/count.hpp"

namespace motzkin::quadratic {

/// With the complements of k literals, the threshold k - 1 - q gives the same inequality.
std::optional<Cut> Cut::clique(const Part& part, int threshold, std::span<const int> literals) {
  const int size = count(literals);
  if (size < 2 || threshold < 0 || threshold >= size) return std::nullopt;
  const bool turns = size == 2 ? threshold == 1 : part.is_complement(literals[0]);
  Cut cut{size, turns ? size - 1 - threshold : threshold};
  for (int a = 0; a < size; ++a)
    cut.numbers[a] = part.literal(part.coordinate_of(literals[a]), part.is_complement(literals[a]) != turns);
  return size == 2 ? product(cut.numbers[0], cut.numbers[1]) : cut;
}

std::optional<Cut> Cut::within(const Part& part) const {
  std::vector<int> left;
  int ones = 0;
  for (const int factor : factors()) {
    if (!part.factor(factor).terms.empty()) {
      left.push_back(factor);
    } else if ((part.box()[part.coordinate_of(factor)].lower == 0) == part.is_complement(factor)) {
      ++ones;
    }
  }
  if (!is_product()) return clique(part, threshold - ones, left);
  if (count(left) == 2) return *this;
  const bool leaves_constraint = ones == 1 && count(left) == 1 && left[0] >= part.first_constraint();
  return leaves_constraint ? std::optional(product(0, left[0])) : std::nullopt;
}

}  // namespace motzkin::quadratic
