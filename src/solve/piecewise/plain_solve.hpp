#pragma once

#include "check/piecewise/proof.hpp"
#include "motzkin/result.hpp"

namespace motzkin::piecewise {

/// What the general engines make of a program.
struct PlainAnswer {
  Status status = Status::Limit;
  std::optional<Rational> least;  ///< which the certificate proves
  std::vector<Point> points;      ///< of the player. One that was rounded may miss its set.
  Certificate certificate;
  std::optional<double> cost;  ///< of the points
  bool is_final = false;       ///< more effort would change nothing
  int nodes = 0;
  std::string message;
};

/// Solves the plain form of a program within the limits of the control, and within about that effort. Throws Stopped.
PlainAnswer solve_plainly(const Program& program, const std::optional<Focus>& focus, const Options& options, double gap,
                          double most_effort, const Control& control);

}  // namespace motzkin::piecewise
