#pragma once

#include <deque>
#include <queue>

#include "method/piecewise/stages/ascent.hpp"
#include "method/piecewise/stages/sweep.hpp"

namespace motzkin::piecewise {

/// Branch and bound for the worst case on one measure. A region with few candidates is swept, and a larger one is
/// bounded by an affine rule. It can be taken up again. Its functions throw Stopped.
class WorstCaseSearch {
 public:
  /// The problem must not be empty.
  WorstCaseSearch(WorstCaseProblem problem, int leaders, const Control& control);
  WorstCaseSearch(const WorstCaseSearch&) = delete;
  WorstCaseSearch& operator=(const WorstCaseSearch&) = delete;

  /// Looks for good points, with that share of the effort of one search.
  void explore(const std::vector<Reals>& earlier, double share, std::mt19937_64& random);

  /// Works until the bound is within the slack of the best point, until that passes `enough`, or until the control's
  /// effort passes `last_effort`. It finishes the region that it has begun.
  void tighten(double slack, double enough, double last_effort);
  /// Whether more work would change nothing.
  bool is_finished(double slack) const;
  /// Whether it has had to leave a region with a bound that is too high, or none.
  bool is_stuck() const { return is_stuck_; }

  /// What the proof would show.
  double bound() const;
  /// Nothing: some region has no bound.
  std::optional<std::vector<ResponseBranch>> proof();

  const Leaders& leaders() const { return leaders_; }
  /// Adds the leaders to some earlier points, of which it keeps the latest.
  void remember(std::vector<Reals>& earlier, int most) const;
  /// The leaders, in the player's variables.
  std::vector<Point> points() const;
  int nodes() const { return static_cast<int>(nodes_.size()); }

 private:
  struct Node {
    Region region;
    int depth = 0;
    bool is_bounded = false;  ///< whether that has been tried
    double own_bound = HUGE_VAL;
    std::optional<Sweep> sweep;
    std::optional<Rule> rule;
    std::optional<Split> split;
    std::optional<std::vector<int>> children;
  };

  /// The linear programs, which are too large to keep for each of a thousand samples.
  struct Tools {
    explicit Tools(WorstCaseSearch& search);
    Responder responder;
    Ascent ascent;
  };

  double rule_effort(const Region& region) const;
  bool has_other_reals() const;
  bool has_at_most(const Region& region, double effort) const;
  void examine(Node& node, Tools& tools, double slack, double enough);
  bool choose_more_columns(Responder& responder);
  void find_rule(Node& node, Tools& tools);
  std::optional<Split> choose_split(const Region& region, const Reals& spreads, const Reals& mean) const;
  void branch(int number, double bound);
  double best_bound(int number, std::vector<bool>& is_split) const;
  bool write(int number, const std::vector<bool>& is_split, std::vector<ResponseBranch>& branches);

  WorstCaseProblem exact_;
  RoundedProblem problem_;
  Candidates candidates_;
  const Control& control_;
  Leaders leaders_;
  std::vector<bool> used_;  // the columns that some response has needed
  std::deque<Node> nodes_;
  std::priority_queue<std::pair<double, int>> open_;  // by bound, and then the latest
  int rules_ = 0;
  int low_rules_ = 0;
  bool has_no_bound_ = false;
  bool is_stuck_ = false;
};

}  // namespace motzkin::piecewise
