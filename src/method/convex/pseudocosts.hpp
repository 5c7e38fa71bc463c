#pragma once

#include <array>
#include <optional>
#include <vector>

#include "method/convex/guide.hpp"

namespace motzkin::convex {

/// An integer variable at a fractional value: `below` + `fraction`.
struct Fractional {
  int variable = 0;
  Rational below;
  double fraction = 0;

  /// Nothing, when the value is an integer up to rounding, or outside the range.
  static std::optional<Fractional> of(int variable, double value, const Interval& range);

  double distance(bool up) const { return up ? 1 - fraction : fraction; }
  /// The part of a range on one side of the value.
  Interval side(Interval range, bool up) const;
};

/// Pseudocost branching (Benichou and others), started by strong branching, with Achterberg's product score. A
/// pseudocost is the mean rise of the cost for each unit that a variable was moved down, or up.
class Pseudocosts {
 public:
  explicit Pseudocosts(int variables) : records_(variables) {}

  void learn(const Fractional& split, bool up, double rise);
  /// The most promising variables that have few records are tried on both sides first, from the guess of the guide's
  /// box.
  Fractional choose(std::vector<Fractional> candidates, const Guess& guess, Guide& guide);

 private:
  struct Record {
    double total = 0;
    int samples = 0;
  };

  double expected_rise(const Fractional& split, bool up) const;
  double expected_score(const Fractional& split) const {
    return expected_rise(split, false) * expected_rise(split, true);
  }
  /// Nothing, when a side is infeasible.
  std::optional<double> tried_score(const Fractional& split, const Guess& guess, Guide& guide);

  std::vector<std::array<Record, 2>> records_;
  Record overall_;
};

}  // namespace motzkin::convex
