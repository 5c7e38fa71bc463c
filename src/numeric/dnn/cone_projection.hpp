#pragma once

#include "numeric/dnn/face.hpp"

namespace motzkin::dnn {

/// The projection on a face of the semidefinite cone, and its derivative at the last point that was decomposed.
///
/// If that point is Q diag(d) Q' on the face, a change E moves its projection by Q (Omega o Q'EQ) Q', where
/// Omega_ij = (max(d_i, 0) - max(d_j, 0)) / (d_i - d_j) (Daleckii and Krein). With k positive eigenvalues that takes
/// four products of n x n x k. Their error is relative to the change, so single precision is enough for them.
/// Since Omega lies in [0, 1], the linearised map is firmly nonexpansive, as a projection is.
class ConeProjection {
 public:
  explicit ConeProjection(const Face& face) : face_(face) {}

  /// Exactly. Throws Stopped.
  void project(const Packed& point, Packed& projection, const Control& control);
  /// The last exact projection is this times its transpose.
  const Panel<double>& factor() const { return factor_; }

  /// The point is the last one, with all but its projection multiplied by `stretch`.
  void linearise_at(const Packed& point, const Packed& projection, double stretch);
  void project_linearly(const Packed& point, Packed& projection);

 private:
  const Face& face_;
  Panel<double> vectors_;
  Vector values_;
  std::vector<int> positive_;
  Panel<double> factor_;
  Panel<double> square_;

  Packed anchor_;
  Packed anchor_projection_;
  Panel<float> all_;
  Panel<float> all_transposed_;
  Panel<float> kept_;     // the columns of the positive eigenvalues
  Panel<float> weights_;  // Omega for those, halved where both are positive
  Panel<float> change_;
  Panel<float> tall_;
  Panel<float> mixed_;
};

}  // namespace motzkin::dnn
