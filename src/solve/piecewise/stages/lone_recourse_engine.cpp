#include "solve/piecewise/engines.hpp"
#include "solve/piecewise/oracles/makers.hpp"
#include "solve/piecewise/tuning.hpp"

namespace motzkin::piecewise {
namespace {

/// One player against a recourse alone. Its whole problem is the worst case for a decision that is not there.
class LoneRecourseEngine : public Engine {
 public:
  LoneRecourseEngine(Findings& findings, std::unique_ptr<ReplyOracle> oracle)
      : findings_(findings), role_(findings.game.committed.value()), oracle_(std::move(oracle)) {}

  std::optional<Estimate> estimate() override { return Estimate(); }
  const char* method() const override { return "oracle"; }
  const char* description() const override { return oracle_->description(); }

  Step step(double allowance) override {
    StatedGuarantee bound{.strategies = {{{0, 1, {}}}}};
    const ReplyProblem problem = reply_problem(findings_.game, opponent(role_), bound);
    if (!point_) play(oracle_->search(problem, {}));
    if (findings_.is_settled()) return Step::Complete;
    const double size = std::max(1.0, std::abs(to_double(findings_.bound(role_).value_or(0))));
    ProvedReply reply = oracle_->prove(problem, {.slack = tuning::gap_share * findings_.options.gap * size,
                                                 .most_effort = std::min(patience_, allowance)});
    patience_ *= 2;
    play(reply.points);
    if (reply.floor) {
      bound.floor = *std::move(reply.floor);
      findings_.offer(opponent(role_), std::move(bound));
    }
    if (reply.is_final || reply.has_declined) give_up("vertices and decision rules can gain no more");
    return Step::Complete;
  }

 private:
  /// The value of the best point is that of a linear program.
  void play(const Mixture& points) {
    if (points.empty() || point_ == points[0].point) return;
    point_ = points[0].point;
    StatedGuarantee own{.strategies = {{points[0]}}};
    const OracleSetting setting{findings_.game, opponent(role_), std::nullopt, findings_.options, findings_.control};
    ProvedReply value = plain_oracle(setting)->prove(reply_problem(findings_.game, role_, own), {});
    if (!value.floor) return;
    own.floor = *std::move(value.floor);
    findings_.offer(role_, std::move(own));
  }

  Findings& findings_;
  Role role_;
  std::unique_ptr<ReplyOracle> oracle_;
  std::optional<Point> point_;
  double patience_ = 1;  // the effort between two floors
};

}  // namespace

std::unique_ptr<Engine> lone_recourse_engine(Findings& findings) {
  const StatedGame& game = findings.game;
  if (!game.committed || game.parties[opponent(*game.committed)].is_present) return nullptr;
  std::unique_ptr<ReplyOracle> oracle =
      recourse_oracle({game, *game.committed, std::nullopt, findings.options, findings.control});
  return oracle ? std::make_unique<LoneRecourseEngine>(findings, std::move(oracle)) : nullptr;
}

}  // namespace motzkin::piecewise
