#include "numeric/linalg/sparse_ldl.hpp"

#include <optional>

#include "numeric/linalg/minimum_degree.hpp"
#include "numeric/linalg/supernodal_factor.hpp"

namespace motzkin {

struct SparseLdl::Parts {
  std::vector<int> signs;
  Supernodes shape;
  std::vector<std::size_t> offsets;
  std::optional<SupernodalFactor<double>> factor;  // allocated when first needed
};

SparseLdl::SparseLdl(const std::vector<Place>& places, std::vector<int> signs, const Control& control) {
  const SymmetricPattern pattern(count(signs), places);
  control.check();
  parts_ = std::make_unique<Parts>(Parts{std::move(signs), {pattern, minimum_degree_order(pattern), control}});
  parts_->offsets = parts_->shape.offsets(places);
}

SparseLdl::SparseLdl(SparseLdl&&) noexcept = default;
SparseLdl& SparseLdl::operator=(SparseLdl&&) noexcept = default;
SparseLdl::~SparseLdl() = default;

double SparseLdl::effort() const {
  return parts_->shape.effort() + tuning::effort_per_place * static_cast<double>(parts_->offsets.size());
}

double SparseLdl::solve_effort() const {
  return tuning::substitution_effort(count(parts_->signs), static_cast<double>(parts_->shape.entries()));
}

int SparseLdl::factor(const Vector& values, double least_pivot, double replacement, const Control& control) {
  if (parts_->factor) {
    std::ranges::fill(parts_->factor->entries(), 0.0);
  } else {
    parts_->factor.emplace(parts_->shape);
  }
  Vector& entries = parts_->factor->entries();
  for (std::size_t k = 0; k < values.size(); ++k) entries[parts_->offsets[k]] += values[k];
  int replaced = 0;
  const auto accept = [&](const SupernodalFactor<double>::Column& column) {
    const int sign = parts_->signs[parts_->shape.order()[column.turns[0]]];
    if (sign * column.entries[0] > least_pivot) return column.entries[0];
    ++replaced;
    return sign * replacement;
  };
  parts_->factor->factor(accept, control);
  return replaced;
}

void SparseLdl::solve(Vector& right_side) const { parts_->factor.value().solve(right_side); }

}  // namespace motzkin
