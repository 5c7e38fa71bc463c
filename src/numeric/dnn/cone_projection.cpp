#include "numeric/dnn/cone_projection.hpp"

#include <cmath>

#include "base/support/count.hpp"
#include "numeric/dnn/eigenpairs.hpp"
#include "numeric/dnn/tuning.hpp"

namespace motzkin::dnn {
namespace {

/// Products of tiny entries would be subnormal, and slow.
float flushed(double entry) { return std::abs(entry) < tuning::negligible_entry ? 0 : static_cast<float>(entry); }

}  // namespace

void ConeProjection::project(const Packed& point, Packed& projection, const Control& control) {
  const int n = face_.order();
  Panel<double> full = unpacked(point, n);
  vectors_ = face_.basis();
  values_ = diagonalise(face_.is_whole_cone() ? std::move(full) : congruence(full, vectors_), vectors_, control);
  control.spend(tuning::projection_effort(n, count(values_)));
  positive_.clear();
  for (int j = 0; j < count(values_); ++j) {
    if (values_[j] > 0) positive_.push_back(j);
  }
  factor_.reshape(n, count(positive_));
  for (int k = 0; k < count(positive_); ++k) {
    const double root = std::sqrt(values_[positive_[k]]);
    for (int i = 0; i < n; ++i) factor_(i, k) = root * vectors_(i, positive_[k]);
  }
  multiply(factor_, factor_, Op::Transposed, square_);
  for (int j = 0; j < n; ++j) std::copy_n(square_.column(j), j + 1, &projection[packed_size(j)]);
}

void ConeProjection::linearise_at(const Packed& point, const Packed& projection, double stretch) {
  anchor_ = point;
  anchor_projection_ = projection;
  const int n = face_.order();
  const int rank = count(values_);
  all_.reshape(n, rank);
  all_transposed_.reshape(rank, n);
  for (int j = 0; j < rank; ++j) {
    for (int i = 0; i < n; ++i) all_(i, j) = all_transposed_(j, i) = flushed(vectors_(i, j));
  }
  kept_.reshape(n, count(positive_));
  weights_.reshape(rank, count(positive_));
  for (int k = 0; k < count(positive_); ++k) {
    std::copy_n(all_.column(positive_[k]), n, kept_.column(k));
    const double value = values_[positive_[k]];
    for (int i = 0; i < rank; ++i)
      weights_(i, k) = values_[i] > 0 ? 0.5F : flushed(value / (value - stretch * values_[i]));
  }
}

void ConeProjection::project_linearly(const Packed& point, Packed& projection) {
  const int n = face_.order();
  change_.reshape(n, n);
  for (int j = 0, index = 0; j < n; ++j) {
    for (int i = 0; i <= j; ++i, ++index)
      change_(i, j) = change_(j, i) = static_cast<float>(point[index] - anchor_[index]);
  }
  multiply(change_, kept_, Op::Plain, tall_);
  multiply(all_transposed_, tall_, Op::Plain, mixed_);
  for (int k = 0; k < mixed_.columns(); ++k) {
    for (int i = 0; i < mixed_.rows(); ++i) mixed_(i, k) *= weights_(i, k);
  }
  multiply(all_, mixed_, Op::Plain, tall_);
  multiply(tall_, kept_, Op::Transposed, change_);
  for (int j = 0, index = 0; j < n; ++j) {
    for (int i = 0; i <= j; ++i, ++index)
      projection[index] = anchor_projection_[index] + (change_(i, j) + change_(j, i));
  }
}

}  // namespace motzkin::dnn
