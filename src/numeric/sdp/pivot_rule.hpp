#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "base/support/count.hpp"
#include "numeric/linalg/extended.hpp"
#include "numeric/sdp/tuning.hpp"

namespace motzkin::sdp {

/// What is known of an unknown of the sparse Newton system before the elimination.
struct PivotScale {
  double diagonal = 0;  ///< its magnitude
  double unit = 0;      ///< a diagonal that would be ordinary for it
  bool may_be_dependent = false;
};

/// Regularisation in place of pivoting, for one factorisation in a fixed order. A pivot is raised only as far as it
/// takes to keep its column from swamping a later row. That is a proximal term, which vanishes with the steps.
template <class Real>
class PivotRule {
 public:
  /// Each pivot also gains `shift` times its *bulk*: the magnitudes that went into it, and so the scale of its
  /// rounding.
  PivotRule(const std::vector<int>& signs, const std::vector<int>& order, const std::vector<PivotScale>& scales,
            double shift)
      : shift_(shift) {
    rows_.reserve(order.size());
    for (const int unknown : order) {
      const auto& [diagonal, unit, may_be_dependent] = scales[unknown];
      rows_.push_back({1.0 * signs[unknown], diagonal, tuning::most_growth<Real> * std::max(diagonal, unit),
                       may_be_dependent ? tuning::dependent_pivot * unit : 0});
    }
  }

  /// For a column from its diagonal down, with the turn of each row.
  Real pivot(std::span<const int> turns, const Real* entries) {
    const Row& own = rows_[turns[0]];
    const auto square = [&](int i) { return approx(entries[i]) * approx(entries[i]); };
    const bool is_lost = own.sign * approx(entries[0]) < tuning::lost_pivot<Real> * own.bulk;
    double least = is_lost && own.least_pivot > 0 ? std::max(own.least_pivot, tuning::lost_pivot<Real> * own.bulk) : 0;
    for (int i = 1; i < count(turns); ++i) {
      const Row& row = rows_[turns[i]];
      if (square(i) > least * row.most_gain && row.sign != own.sign) least = square(i) / row.most_gain;
    }
    Real size = own.sign * entries[0] + shift_ * own.bulk;
    const double noise = tuning::rounding_unit<Real> / 4 * own.bulk;
    if (!(approx(size) > std::max(least, noise))) {
      const bool can_be_raised = least > 4 * std::max(noise, -approx(size));
      is_sound_ = is_sound_ && (can_be_raised || own.bulk == 0);
      size = can_be_raised ? least : std::max(own.bulk, 1.0);
    }
    const double reciprocal = 1 / approx(size);
    for (int i = 1; i < count(turns); ++i) rows_[turns[i]].bulk += square(i) * reciprocal;
    return own.sign * size;
  }

  /// Whether no pivot was lost in rounding. Otherwise the factor is useless, and a larger shift is needed.
  bool is_sound() const { return is_sound_; }

 private:
  struct Row {
    double sign;
    double bulk;
    double most_gain;
    double least_pivot;  // once it is lost; 0 but for an equality
  };

  std::vector<Row> rows_;  // by turn
  double shift_;
  bool is_sound_ = true;
};

}  // namespace motzkin::sdp
