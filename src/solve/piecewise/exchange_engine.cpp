#include "solve/piecewise/engines.hpp"
#include "solve/piecewise/scenario_master.hpp"
#include "solve/piecewise/tuning.hpp"

namespace motzkin::piecewise {
namespace {

/// Blankenship and Falk's exchange method: the best point against the scenarios so far, and then its worst case.
class ExchangeEngine : public Engine {
 public:
  explicit ExchangeEngine(Findings& findings)
      : findings_(findings), game_(findings.game), role_(game_.committed.value()) {}

  std::optional<Estimate> estimate() override { return Estimate(); }
  const char* method() const override { return "oracle"; }
  const char* description() const override { return "the exchange method"; }

  Step step(double /*allowance*/) override {
    const PlainAnswer master = bound_commitment(findings_, findings_.scenarios, std::nullopt, HUGE_VAL);
    if (master.points.empty() || master.points[0] == last_point_) {
      give_up("the exchange method found no new point");
      return Step::Complete;
    }
    last_point_ = master.points[0];
    StatedGuarantee guarantee{.strategies = {{{0, 1, master.points[0]}}}};
    PlainAnswer worst =
        solve_plainly(reply_program(reply_problem(game_, role_, guarantee), 0, findings_.control), std::nullopt,
                      findings_.options, tuning::gap_share * findings_.options.gap, HUGE_VAL, findings_.control);
    guarantee.floor.programs = ProgramFloor{.proofs = {std::move(worst.certificate)}};
    findings_.offer(role_, std::move(guarantee));
    if (worst.points.empty()) return Step::Complete;
    if (findings_.scenarios.empty()) last_point_.reset();
    findings_.scenarios.push_back({{0, 1, worst.points[0]}});
    return Step::Complete;
  }

 private:
  Findings& findings_;
  const StatedGame& game_;
  Role role_;
  std::optional<Point> last_point_;
};

}  // namespace

std::unique_ptr<Engine> exchange_engine(Findings& findings) {
  const StatedGame& game = findings.game;
  if (!game.committed || !game.parties[opponent(*game.committed)].rows.empty() || !game.robust.empty()) return nullptr;
  return std::make_unique<ExchangeEngine>(findings);
}

}  // namespace motzkin::piecewise
