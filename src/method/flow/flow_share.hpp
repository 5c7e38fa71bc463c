#pragma once

#include <optional>
#include <vector>

namespace motzkin::flow {

/// How much effort flows may take beside column generation: the more, the further that seems from its end.
class FlowShare {
 public:
  /// `gap` is that between its bounds after the round, if it has both.
  void note_round(double effort, std::optional<double> gap);

  /// In any case.
  double least_effort() const;
  double most_effort() const;
  /// `progress` is the number of points in its strategies, for each cell of a network.
  double effort(double progress) const;

 private:
  struct Mark {
    double effort = 0;
    double gap = 0;
  };

  double generated_ = 0;
  std::vector<Mark> marks_;  // back to the last with half of the effort
};

}  // namespace motzkin::flow
