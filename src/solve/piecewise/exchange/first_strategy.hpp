#pragma once

#include "solve/piecewise/exchange/generation.hpp"

namespace motzkin::piecewise {

/// Finds some distribution that a side may use, or proves that there is none, with few rows in the conflict.
class FirstStrategy {
 public:
  FirstStrategy(Findings& findings, Replier& side) : findings_(findings), side_(side) {}

  /// Returns whether there is more to do. Throws Stopped.
  bool advance(double most_effort);

  /// On the support's columns. It is empty if none was found, and may meet the rows only up to rounding.
  const Vector& weights() const { return weights_; }
  const std::optional<Mixture>& mixture() const { return mixture_; }

 private:
  bool find_point(double most_effort);
  bool explain(double most_effort);
  void begin();

  Findings& findings_;
  Replier& side_;
  std::optional<Generation> generation_;
  Vector weights_;
  std::optional<Mixture> mixture_;
  int sifted_ = 0;  // so many rows have been tried to be left out
  bool is_on_trial_ = false;
  bool sifts_ = true;
};

}  // namespace motzkin::piecewise
