#include "solve/piecewise/oracles/dissector.hpp"
#include "solve/piecewise/oracles/makers.hpp"

namespace motzkin::piecewise {
namespace {

class PlainOracle : public ReplyOracle {
 public:
  explicit PlainOracle(const OracleSetting& setting)
      : control_(setting.control), dissector_(setting.options, control_) {}

  ProvedReply prove(const ReplyProblem& problem, const Demand& demand) override {
    ProvedReply reply{.floor = Floor(), .is_final = true};
    const Accuracy accuracy{.absolute = demand.slack,
                            .size = std::isfinite(demand.target) ? std::abs(demand.target) : 1};
    const double end = control_.effort() + demand.most_effort;
    bool is_boxed = false;
    for (int m = 0; m < problem.measures(); ++m) {
      const double share = (end - control_.effort()) / (problem.measures() - m);
      Dissected answer = dissector_.solve(reply_program(problem, m, control_), accuracy, share);
      reply.is_final = reply.is_final && answer.is_final;
      reply.nodes += answer.nodes;
      is_boxed = is_boxed || answer.is_boxed;
      reply.floor->dissections.push_back(std::move(answer.proof));
      for (Dissected::Candidate& candidate : answer.candidates)
        reply.points.push_back({m, 1, std::move(candidate.point)});
    }
    if (is_boxed && dissector_.widen()) reply.is_final = false;
    return reply;
  }

  const char* description() const override { return "the general engines, on the parts of a dissection"; }

 private:
  const Control& control_;
  Dissector dissector_;
};

}  // namespace

std::unique_ptr<ReplyOracle> plain_oracle(const OracleSetting& setting) {
  return std::make_unique<PlainOracle>(setting);
}

}  // namespace motzkin::piecewise
