#include "numeric/dnn/face.hpp"

#include <cmath>
#include <optional>

#include "base/support/count.hpp"
#include "numeric/dnn/eigenpairs.hpp"
#include "numeric/dnn/tuning.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin::dnn {
namespace {

struct Minimum {
  double value = 0;
  double length_squared = 0;
};

/// Of (1, u)' T (1, u) + shift * |u|^2. Nothing, unless that is strictly convex.
std::optional<Minimum> minimum_of(const Tridiagonal& t, double shift) {
  Minimum rest;  // of the rows below, for each unit of the entry above them
  for (int i = count(t.diagonal) - 1; i > 0; --i) {
    const double pivot = t.diagonal[i] + shift + rest.value;
    if (!(pivot > 0)) return std::nullopt;
    const double ratio = t.beside[i - 1] / pivot;
    rest = {-ratio * t.beside[i - 1], ratio * ratio * (1 + rest.length_squared)};
  }
  return Minimum{t.diagonal[0] + rest.value, rest.length_squared};
}

}  // namespace

Face::Face(const std::vector<Vector>& equalities, Ball ball, const Control& control)
    : ball_(std::move(ball)), equalities_(count(equalities)), radius_squared_(ball_.radius_squared) {
  const int n = count(ball_.centre);
  Panel<double> axes(n, n);
  for (int i = 1; i < n; ++i) axes(i, i) = 1;
  for (int e = 0; e < equalities_; ++e) {
    control.check();
    add_normal(e, equalities[e], axes);
  }
  basis_.reshape(n, n - count(kept_));
  for (int j = 1; j < basis_.columns(); ++j) std::copy_n(axes.column(count(kept_) + j), n, basis_.column(j));
  centred_basis_ = basis_;

  Vector origin(n);
  origin[0] = 1;
  origin = nearest_to(std::move(origin));
  const double length = std::sqrt(motzkin::dot(origin, origin));
  const Vector middle = nearest_to(ball_.centre);
  for (int i = 0; i < n; ++i) {
    basis_(i, 0) = origin[i] / length;
    centred_basis_(i, 0) = middle[i];
    radius_squared_ -= std::pow(middle[i] - ball_.centre[i], 2);
  }
}

/// The first axes are the normals so far, and the others span what those leave.
void Face::add_normal(int number, const Vector& equality, Panel<double>& axes) {
  const int n = axes.rows();
  const int first = 1 + count(kept_);
  Vector along(n);
  for (int j = 1; j < n; ++j) along[j] = motzkin::dot(n, axes.column(j), equality.data());
  Vector u(n);
  const double length = make_reflector(along.data(), first, n, u.data());
  if (std::abs(length) <= tuning::dependent_equality * largest_magnitude(along)) return;
  reflect_columns(axes, u.data(), first, n);
  Normal normal{number, {axes.column(first), axes.column(first) + n}, {along.begin() + 1, along.begin() + first}};
  double constant = equality[0];
  for (int s = 0; s < count(kept_); ++s) constant -= normal.shares[s] * kept_[s].entries[0];
  normal.entries[0] = constant / length;
  normal.shares.push_back(length);
  kept_.push_back(std::move(normal));
}

Vector Face::nearest_to(Vector point) const {
  for (const Normal& normal : kept_)
    add_scaled(count(point) - 1, -motzkin::dot(normal.entries, point), &normal.entries[1], &point[1]);
  return point;
}

BallBound Face::least_in_ball(const Packed& form, const Control& control) const {
  const Tridiagonal t = tridiagonalise(congruence(unpacked(form, order()), centred_basis_), nullptr, control);
  control.spend(tuning::bound_effort(order()));
  double high = 4 * (largest_magnitude(t.diagonal) + largest_magnitude(t.beside)) + tuning::least_shift;
  double low = tuning::least_shift * high;
  for (int step = 0; step < tuning::shift_bisections; ++step) {
    const double shift = std::sqrt(low * high);
    const std::optional<Minimum> minimum = minimum_of(t, shift);
    (minimum && minimum->length_squared <= radius_squared_ ? high : low) = shift;
  }
  return {minimum_of(t, high).value_or(Minimum{-HUGE_VAL}).value - high * radius_squared_, high};
}

/// Let the rows of A be the normals, and U = A' without its first row. Then P = I - U A projects on the face, and
/// M - P'MP - stiffness A'A = A'K + K'A for K = U'M - (U'MU + stiffness I) A / 2.
std::vector<Vector> Face::multipliers(const Packed& form, double stiffness) const {
  const int n = order();
  const Panel<double> full = unpacked(form, n);
  std::vector<Vector> twice;
  for (const Normal& normal : kept_) {
    Vector image(n);
    for (int j = 1; j < n; ++j) add_scaled(n, normal.entries[j], full.column(j), image.data());
    Vector& row = twice.emplace_back(image);
    add_scaled(n, 1, image.data(), row.data());
    add_scaled(n, -stiffness, normal.entries.data(), row.data());
    for (const Normal& other : kept_)
      add_scaled(n, -motzkin::dot(n - 1, &image[1], &other.entries[1]), other.entries.data(), row.data());
  }
  std::vector<Vector> stated(equalities_);
  for (int r = count(kept_) - 1; r >= 0; --r) {
    for (double& entry : twice[r]) entry /= kept_[r].shares[r];
    for (int s = 0; s < r; ++s) add_scaled(n, -kept_[r].shares[s], twice[r].data(), twice[s].data());
    stated[kept_[r].equality] = std::move(twice[r]);
  }
  return stated;
}

}  // namespace motzkin::dnn
