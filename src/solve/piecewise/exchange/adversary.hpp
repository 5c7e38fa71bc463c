#pragma once

#include "solve/piecewise/exchange/first_strategy.hpp"
#include "solve/piecewise/exchange/pace.hpp"

namespace motzkin::piecewise {

/// Answers the points of a committed side: it proves what they secure, and adds the scenarios that cost them most.
/// Each function throws Stopped.
class Adversary {
 public:
  enum class Outcome {
    Working,
    Cut,    ///< a new scenario costs the point more than its level
    Stuck,  ///< none was found
  };

  Adversary(Findings& findings, Pace& pace);

  /// Before all else, until it returns false. There is then a strategy in `first()`, unless none was found.
  bool prepare();
  const std::optional<Mixture>& first() const { return first_.mixture(); }
  bool is_ready() const { return !first_.weights().empty(); }

  /// The guarantee has the point and its robust floors. The level is its cost against the scenarios so far. If it
  /// wants a proof, the point is answered as it is, and no search puts that off.
  void begin(StatedGuarantee guarantee, double level, bool wants_proof);
  Outcome advance();
  /// A scenario from a search alone, for a point that is not feasible.
  void probe(const Point& point, double level);

  /// Where no bound has come, tries to show that the last scenario can go on outwards for ever.
  void try_escape();

  void report(OracleRun& run) const;

 private:
  Outcome meet_by_points();
  Outcome meet_by_distributions();
  bool add_worst(const Point& point, const std::vector<int>& columns, double level);
  std::optional<Replier::Answer> secure(double most_effort);
  std::optional<Point> nearest_point(const Vector& point);
  void bound_by(Mixture mixture);
  Outcome conclude();
  double best_cost() const;

  Findings& findings_;
  const StatedGame& game_;
  Role role_;
  Pace& pace_;
  Replier nature_;
  FirstStrategy first_;
  RealCost cost_;
  std::optional<Extent> extent_;  // while the decision's reals are chosen with the prices
  int failed_moves_ = 0;
  StatedGuarantee guarantee_;
  double level_ = 0;
  bool wants_proof_ = false;
  bool moves_ = false;
  std::optional<Generation> generation_;
  Vector weights_;
  double proof_due_ = 0;
  int rounds_ = 0;
};

}  // namespace motzkin::piecewise
