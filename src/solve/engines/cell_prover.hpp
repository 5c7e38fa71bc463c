#pragma once

#include "method/oracle/cells/cell_generation.hpp"
#include "solve/portfolio/shared_problem.hpp"

namespace motzkin {

/// Turns the candidates of the oracle method on cells into checked bounds.
class CellProver {
 public:
  struct Outcome {
    bool is_refuted = false;    ///< a global best response found a reply that the searches had missed
    bool is_cut_short = false;  ///< with more patience, the bound could be better
  };

  CellProver(SharedProblem& problem, const ReducedProblem& reduced, oracle::CellGeneration& generation)
      : problem_(problem), control_(problem.control), reduced_(reduced), generation_(generation) {}

  /// Offers a bound from a side's candidate, unless one as good is held. Rounding and the best responses may each give
  /// away `loss`, and each best response takes about that patience. Throws Stopped and OrbitsTooLong.
  Outcome prove(Role role, double loss, double patience);

  /// Whether the candidate is another than at the last proof.
  bool has_news(Role role) const { return generation_.candidate(role).secured != last_secured_[role]; }
  /// Of the last proofs of both sides.
  double seconds() const { return seconds_.maximizer + seconds_.minimizer; }
  OracleRun report() const;

 private:
  /// One try at a proof.
  struct Attempt {
    double loss = 0;
    double patience = 0;
    std::vector<Point> missed;
    double fall = 0;  ///< of what the candidate secures, through those
    Vector unproved;  ///< by measure, how far a floor that was cut short lies below the least known cost
    bool is_cut_short = false;
  };

  void certify(Role role, oracle::Candidate candidate, Attempt& attempt);
  FloorProof floor(Role role, int measure, const Polynomial& cost, const std::vector<Point>& starts, Attempt& attempt);

  SharedProblem& problem_;
  const Control& control_;
  const ReducedProblem& reduced_;
  oracle::CellGeneration& generation_;
  PerRole<double> last_secured_;
  PerRole<double> seconds_;
  PerRole<std::string> methods_;
  int nodes_ = 0;
};

}  // namespace motzkin
