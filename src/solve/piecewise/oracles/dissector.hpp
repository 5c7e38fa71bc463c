#pragma once

#include "check/piecewise/proof.hpp"
#include "check/saddle/commitment.hpp"
#include "model/piecewise/parts/parts.hpp"
#include "motzkin/options.hpp"
#include "solve/piecewise/exchange/tuning.hpp"

namespace motzkin::piecewise {

/// How far a bound may lie below the minimum: the greater of the two.
struct Accuracy {
  double absolute = 0;
  double relative = 0;
  double size = 1;  ///< a guess at the minimum's magnitude
};

struct Dissected {
  struct Candidate {
    double cost = 0;
    Point point;  ///< one that was rounded may miss its set
  };

  Dissection proof;
  LeastCost least;
  std::vector<Candidate> candidates;  ///< the best first
  bool is_final = true;               ///< more effort would change nothing
  bool is_boxed = false;              ///< no minimum was found, so the points are the best of a box
  bool seems_endless = false;
  int nodes = 0;
  std::string message;  ///< why a part was left open
};

bool is_piecewise_linear(const Program& program);

/// Minimises a program by taking it apart, as far as that leaves easier ones, for the general engines to solve.
class Dissector {
 public:
  Dissector(const Options& options, const Control& control) : options_(options), control_(control) {}

  /// Throws Stopped.
  Dissected solve(const Program& program, Accuracy accuracy, double most_effort);
  /// Widens the box of a program without a minimum. Returns false at the widest.
  bool widen();

 private:
  Dissected dissect(const Program& program, Accuracy accuracy, int depth);
  Dissected sum_of_blocks(const Program& program, const std::vector<Subprogram>& blocks, Accuracy accuracy, int depth);
  Dissected least_of(Dissection proof, const std::vector<Program>& parts, Accuracy accuracy, int depth);
  Dissected by_tangents(const Program& program, const std::vector<Symbol>& norms, Accuracy accuracy, int depth);
  Dissected leaf(const Program& program, Accuracy accuracy);
  Dissected solved(const Program& program, Accuracy accuracy);

  const Options& options_;
  const Control& control_;
  double radius_ = exchange_tuning::first_radius;
  double end_of_effort_ = 0;
};

}  // namespace motzkin::piecewise
