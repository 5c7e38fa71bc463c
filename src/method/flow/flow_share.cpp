#include "method/flow/flow_share.hpp"

#include <algorithm>
#include <cmath>

#include "method/flow/tuning.hpp"

namespace motzkin::flow {

void FlowShare::note_round(double effort, std::optional<double> gap) {
  generated_ += effort;
  if (gap) marks_.push_back({generated_, *gap});
  while (marks_.size() > 1 && 2 * marks_[1].effort <= generated_) marks_.erase(marks_.begin());
}

double FlowShare::least_effort() const {
  return generated_ < tuning::first_look ? 0 : tuning::least_share * generated_;
}

double FlowShare::most_effort() const {
  const bool closes_in = !marks_.empty() && marks_.front().gap > tuning::quick_fall * marks_.back().gap;
  return std::max(least_effort(), closes_in ? 0 : tuning::most_share * (generated_ - tuning::head_start));
}

double FlowShare::effort(double progress) const {
  const double share = tuning::usual_share * std::pow(tuning::usual_progress / progress, 3);
  return std::clamp(share * (generated_ - tuning::head_start), least_effort(), most_effort());
}

}  // namespace motzkin::flow
