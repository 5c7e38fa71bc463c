#pragma once

#include "check/piecewise/stages/response_tree.hpp"
#include "method/piecewise/stages/responder.hpp"

namespace motzkin::piecewise {

/// An optimal basis for each candidate of a region. Its functions throw Stopped.
class Sweep {
 public:
  /// It offers the leaders every candidate. It ends at one without a response, and soon after one that passes `enough`.
  Sweep(const RoundedProblem& problem, const Candidates& candidates, const Region& region, Responder& responder,
        Leaders& leaders, double enough, const Control& control);

  /// Whether every candidate has a basis.
  bool is_complete() const { return is_complete_; }
  /// Whether a point has no response, or the payoff grows along a ray.
  bool has_no_bound() const { return highest_ == HUGE_VAL; }
  double highest() const { return highest_; }

  /// Replaces each basis that is not feasible in exact arithmetic. False: a candidate has none, and the leaders get it.
  bool confirm(const RoundedProblem& problem, const Candidates& candidates, const Region& region, Leaders& leaders,
               const Control& control);

  const std::vector<BasisChange>& bases() const { return bases_; }

 private:
  std::vector<BasisChange> bases_;
  std::vector<bool> is_clear_;  // by basis: whether it is known to be feasible
  double highest_ = -HUGE_VAL;
  bool is_complete_ = false;
};

}  // namespace motzkin::piecewise
