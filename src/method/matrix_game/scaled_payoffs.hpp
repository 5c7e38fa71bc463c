#pragma once

#include <memory>
#include <vector>

#include "model/language/rational_array.hpp"
#include "motzkin/role.hpp"
#include "numeric/linalg/extended.hpp"
#include "numeric/linalg/matrix.hpp"

namespace motzkin::matrix_games {

/// Some strategies of each player, at least one. Those of a basis are equally many.
using Supports = PerRole<std::vector<int>>;

/// A payoff is shift + entry, and an entry is centre + unit * (the scaled payoff). The centre and the unit are medians,
/// which a few huge entries do not move.
struct ScaledArray {
  /// The entries are the payoffs themselves, unless they differ too little for floating point to subtract the centre.
  static ScaledArray of(const std::shared_ptr<const RationalArray>& payoffs);

  ScaledArray part(const Supports& strategies) const;

  std::shared_ptr<const RationalArray> entries;
  Rational shift;
  Rational centre;
  Rational unit = 1;
};

/// The scaled payoffs as a double, an Extended, or an mpf_class with the precision of `zero`.
template <class Real>
class ScaledPayoffs {
 public:
  ScaledPayoffs(const ScaledArray& array, const Real& zero);

  int rows() const { return payoffs_.rows(); }
  int columns() const { return payoffs_.columns(); }
  const Real& zero() const { return zero_; }
  std::vector<Real> row(int i) const;

 private:
  const RationalArray& payoffs_;
  Real zero_;
  Real centre_;
  std::vector<Real> units_;
};

/// The scaled payoff of each of the opponent's strategies against these weights.
Vector payoffs_against(const ScaledPayoffs<double>& payoffs, Role role, const Vector& weights);

/// The strategies of a basis, and after them all others that are nearly best replies to its weights.
Supports contenders(const ScaledPayoffs<double>& payoffs, const Supports& basis, const PerRole<Vector>& weights);

}  // namespace motzkin::matrix_games
