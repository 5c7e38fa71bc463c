#pragma once

#include "model/piecewise/parts/counterpart.hpp"
#include "solve/piecewise/findings.hpp"
#include "solve/piecewise/oracles/oracles.hpp"

namespace motzkin::piecewise {

/// Proves that a point meets the robust constraints, or adds the witnesses that it does not.
///
/// On a curved set, points that meet more and more witnesses never become feasible. So it also keeps a margin for each
/// constraint, with which they do (Mitsos' restriction of the right-hand side).
class RobustCheck {
 public:
  enum class Verdict {
    Holds,
    Broken,     ///< there are new witnesses
    Undecided,  ///< by a hair, or for good
    Unfinished,
  };

  RobustCheck(Findings& findings, const Counterpart& counterpart);

  /// Gives the guarantee its floors. Violations set the margins, unless the point was found with them. Throws Stopped.
  Verdict check(StatedGuarantee& guarantee, bool had_margins, double most_effort);

  /// Of the committed side's reply problem with all the witnesses.
  void add_margins(Program& program) const;
  void shrink_margins();
  int nodes() const;

 private:
  struct Finding {
    Verdict verdict = Verdict::Holds;
    double violation = 0;
  };

  Finding examine(int constraint, StatedGuarantee& guarantee, const Demand& demand);
  Verdict check_one(int constraint, StatedGuarantee& guarantee, bool had_margins, double most_effort);
  std::optional<double> add_witness(int constraint, const Point& point, const Mixture& candidates);

  Findings& findings_;
  Role role_;
  std::deque<Oracles> oracles_;
  std::vector<bool> is_dualised_;
  std::vector<double> margins_;
};

}  // namespace motzkin::piecewise
