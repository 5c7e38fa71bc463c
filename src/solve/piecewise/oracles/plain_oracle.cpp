#include "solve/piecewise/oracles/makers.hpp"
#include "solve/piecewise/plain_solve.hpp"
#include "solve/piecewise/tuning.hpp"

namespace motzkin::piecewise {
namespace {

class PlainOracle : public ReplyOracle {
 public:
  explicit PlainOracle(const OracleSetting& setting) : options_(setting.options), control_(setting.control) {}

  ProvedReply prove(const ReplyProblem& problem, const Demand& demand) override {
    ProvedReply reply{.floor = Floor(), .is_final = true};
    ProgramFloor& floor = reply.floor->programs.emplace();
    for (int m = 0; m < problem.measures(); ++m) {
      PlainAnswer answer = solve_plainly(reply_program(problem, m, control_), std::nullopt, options_,
                                         tuning::gap_share * options_.gap, demand.most_effort, control_);
      reply.is_final = reply.is_final && answer.status != Status::Limit;
      floor.proofs.push_back(std::move(answer.certificate));
      for (Point& point : answer.points) reply.points.push_back({m, 1, std::move(point)});
    }
    return reply;
  }

  const char* description() const override { return "the general engines"; }

 private:
  const Options& options_;
  const Control& control_;
};

}  // namespace

std::unique_ptr<ReplyOracle> plain_oracle(const OracleSetting& setting) {
  return std::make_unique<PlainOracle>(setting);
}

}  // namespace motzkin::piecewise
