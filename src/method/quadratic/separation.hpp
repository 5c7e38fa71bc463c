#pragma once

#include "method/quadratic/lifting.hpp"
#include "method/reduced/feasible_set.hpp"

namespace motzkin::quadratic {

/// Finds cuts that some moments violate.
///
/// With s = 2 t - 1 and s_0 = 1, an odd number k of places with signs b gives the hypermetric inequality
/// sum of b_i b_j s_i s_j over the pairs + (k - 1) / 2 >= 0. It is a clique inequality. Triangles through place 0 are
/// McCormick's inequalities.
class Separation {
 public:
  Separation(const Lifting& lifting, const dnn::Packed& moments, double least_violation);

  // Each gives the most violated first, and throws Stopped.

  /// At most one for each pair of places.
  std::vector<Cut> triangles(const Control& control) const;
  /// Of 5 and 7 places, by a local search from that many of the seeds.
  std::vector<Cut> hypermetrics(const std::vector<Cut>& seeds, int tries, Random& random, const Control& control) const;
  /// Of each linear inequality with 1, with a literal, and with another inequality.
  std::vector<Cut> products(const Control& control) const;

 private:
  struct Member {
    int place = 0;
    float sign = 1;
  };
  using Members = std::vector<Member>;
  class Exchanges;

  Members members_of(const Cut& cut) const;
  std::optional<Cut> cut_of(Members members) const;

  const Part& part_;
  double least_violation_;
  dnn::Panel<float> signs_;  // the moments of s
};

}  // namespace motzkin::quadratic
