#include "base/support/count.hpp"
#include "solve/piecewise/engines.hpp"
#include "solve/piecewise/exchange/adversary.hpp"
#include "solve/piecewise/exchange/robust_check.hpp"
#include "solve/piecewise/oracles/dissector.hpp"
#include "solve/piecewise/plain_solve.hpp"

namespace motzkin::piecewise {
namespace {

/// The exchange method of Blankenship and Falk, or column-and-constraint generation: the best point against the
/// scenarios and witnesses so far, and then those that are worst for it.
class ExchangeEngine : public Engine {
 public:
  explicit ExchangeEngine(Findings& findings)
      : findings_(findings),
        game_(findings.game),
        role_(game_.committed.value()),
        pace_(findings),
        dissector_(findings.options, findings.control) {}

  std::optional<Estimate> estimate() override {
    const auto is_whole = [&](Symbol variable) { return game_.symbols[variable].integer; };
    const Party& nature = game_.parties[opponent(role_)];
    const bool is_finite = nature.is_present && std::ranges::all_of(nature.variables, is_whole);
    // The point of a program that is the whole problem only waits for its check.
    const bool is_finishing = is_complete_ && (stage_ == Stage::Check || stage_ == Stage::Meet) && rounds_ == 1;
    return Estimate{0, is_finite || is_finishing ? exchange_tuning::leading_weight : 1};
  }

  const char* method() const override { return "oracle"; }
  const char* description() const override { return "the exchange method"; }

  Step step(double allowance) override {
    pace_.work(allowance, [&] {
      advance();
      return !ending();
    });
    return Step::Complete;
  }

  void report(Result& result) const override {
    OracleRun& run = result.oracle.emplace(OracleRun{.nodes = nodes_ + (robust_ ? robust_->nodes() : 0)});
    if (adversary_) adversary_->report(run);
    run.rounds = std::max(run.rounds, rounds_);
    if (game_.parties[role_].is_present) {
      run.points[role_] = rounds_;
      run.responses[role_] = is_complete_ ? "one program" : "a program against the scenarios so far";
    }
    if (result.branching) result.branching->nodes = std::max(nodes_, 1);
  }

 private:
  enum class Stage { Begin, Prepare, Choose, Check, Meet };

  void advance() {
    switch (stage_) {
      case Stage::Begin:
        return begin();
      case Stage::Prepare:
        return prepare();
      case Stage::Choose:
        return choose();
      case Stage::Check:
        return check();
      case Stage::Meet:
        return meet();
    }
  }

  void begin() {
    const Counterpart counterpart(game_);
    const bool has_nature = game_.parties[opponent(role_)].is_present;
    is_complete_ = !has_nature || counterpart.takes_all();
    takes_payoff_ = !has_nature || counterpart.takes_payoff();
    has_counterpart_ =
        has_nature && (takes_payoff_ || std::ranges::any_of(all_indices(count(game_.robust)),
                                                            [&](int c) { return counterpart.takes_constraint(c); }));
    robust_.emplace(findings_, counterpart);
    adversary_.emplace(findings_, pace_);
    stage_ = Stage::Prepare;
  }

  void prepare() {
    if (adversary_.value().prepare()) return;
    if (!adversary_->is_ready())
      return give_up("no feasible strategy of the " + std::string(role_name(opponent(role_))) + " was found");
    stage_ = Stage::Choose;
  }

  /// The committed side's program, for a bound and a point, or with margins for a point alone.
  void choose() {
    findings_.control.begin_stage("round " + std::to_string(++rounds_));
    StatedGuarantee bound{.strategies = findings_.scenarios, .witnesses = findings_.witnesses};
    if (bound.strategies.empty() && adversary_.value().first()) bound.strategies.push_back(adversary_->first().value());
    bound.has_counterpart = has_counterpart_ && !bound.strategies.empty();
    Program program = reply_program(reply_problem(game_, opponent(role_), bound), 0, findings_.control);
    has_margins_ = breaches_ >= exchange_tuning::margin_period;
    if (has_margins_) {
      breaches_ = 0;
      robust_.value().add_margins(program);
    }
    const double share = is_complete_ ? exchange_tuning::whole_gap_share : tuning::gap_share;
    const double size = std::isfinite(level_) ? std::max(1.0, std::abs(level_)) : 1;
    Accuracy accuracy =
        pace_.stalls() == 0 ? Accuracy{.relative = share * pace_.gap()} : Accuracy{pace_.slack(size), 0, size};
    is_rough_ = rough_gap() > accuracy.relative && pace_.stalls() == 0 && !needs_accuracy_;
    if (is_rough_) accuracy.relative = rough_gap();
    needs_accuracy_ = false;
    // A nested solve cannot pause, and no other engine does better on a linear program that is the whole problem.
    const double effort = !is_complete_                  ? pace_.patience()
                          : is_piecewise_linear(program) ? HUGE_VAL
                                                         : pace_.allowance();
    Dissected answer = dissector_.solve(program, accuracy, effort);
    nodes_ += answer.nodes;
    if (!has_margins_) {
      bound.floor.dissections.push_back(std::move(answer.proof));
      if (answer.seems_endless && is_complete_) prove_endless(program, bound);
      findings_.offer(opponent(role_), std::move(bound));
    }
    is_final_ = answer.is_final;
    is_boxed_ = answer.is_boxed;
    message_ = std::move(answer.message);
    if (findings_.is_settled()) return;
    if (has_margins_ && answer.candidates.empty()) robust_.value().shrink_margins();
    take_point(answer.candidates);
  }

  /// While the bounds are far apart, a tree need not be closed to give the next point.
  double rough_gap() const {
    const auto is_whole = [&](Symbol variable) { return game_.symbols[variable].integer; };
    if (is_complete_ || game_.recourse || std::ranges::none_of(game_.parties[role_].variables, is_whole)) return 0;
    const std::optional<Rational> lower = findings_.bound(Role::Maximizer);
    const std::optional<Rational> upper = findings_.bound(Role::Minimizer);
    const double gap =
        lower && upper ? to_double(*upper - *lower) / std::max(1.0, std::abs(to_double(*upper))) : HUGE_VAL;
    return std::min(exchange_tuning::roughest_gap, tuning::gap_share * gap);
  }

  void prove_endless(const Program& program, StatedGuarantee& bound) const {
    PlainAnswer plain =
        solve_plainly(program, std::nullopt, findings_.options, pace_.gap(), pace_.patience(), findings_.control);
    if (plain.status == Status::Unbounded) bound.floor = {ProgramFloor{.proofs = {std::move(plain.certificate)}}};
  }

  void take_point(const std::vector<Dissected::Candidate>& candidates) {
    const Party& party = game_.parties[role_];
    Symbols symbols = game_.symbols;
    for (const auto& [cost, found] : candidates) {
      std::optional<Point> point = found;
      if (breach(symbols, party, found)) point = exact_point(symbols, party, Extent(symbols, party), in_doubles(found));
      level_ = cost;
      if (!point && !game_.parties[opponent(role_)].is_present && !game_.recourse)
        findings_.offer(role_, {.strategies = {{{0, 1, found}}}, .is_near = true});
      if (!point) continue;
      guarantee_ = {.strategies = {{{0, 1, *std::move(point)}}}};
      stage_ = Stage::Check;
      return;
    }
    stall();
  }

  void check() {
    const RobustCheck::Verdict verdict = robust_.value().check(guarantee_, has_margins_, pace_.patience());
    if (verdict == RobustCheck::Verdict::Holds) {
      adversary_.value().begin(guarantee_, level_, takes_payoff_);
      stage_ = Stage::Meet;
      return;
    }
    if (!takes_payoff_) adversary_.value().probe(guarantee_.strategies[0][0].point, level_);
    stage_ = Stage::Choose;
    breaches_ += has_margins_ ? 0 : 1;
    if (verdict != RobustCheck::Verdict::Undecided) return;
    breaches_ = exchange_tuning::margin_period;
    has_margins_ = false;
    stall();
  }

  void meet() {
    const Adversary::Outcome outcome = adversary_.value().advance();
    if (outcome == Adversary::Outcome::Working) return;
    stage_ = Stage::Choose;
    if (outcome == Adversary::Outcome::Stuck) stall();
  }

  /// The round has brought nothing new. More effort may, or a wider box, or finer tolerances.
  void stall() {
    needs_accuracy_ = is_rough_ && !has_margins_;
    if (is_rough_) return;
    if (findings_.is_settled() || has_margins_ || (is_boxed_ && dissector_.widen()) || !is_final_ || pace_.tighten())
      return;
    adversary_.value().try_escape();
    give_up("the exchange method can gain no more" + (message_.empty() ? "" : ": " + message_));
  }

  Findings& findings_;
  const StatedGame& game_;
  Role role_;
  Pace pace_;
  Dissector dissector_;
  std::optional<RobustCheck> robust_;
  std::optional<Adversary> adversary_;
  bool has_counterpart_ = false;
  bool takes_payoff_ = false;
  bool is_complete_ = false;  // the committed side's program is its whole problem
  Stage stage_ = Stage::Begin;
  int rounds_ = 0;
  int nodes_ = 0;
  int breaches_ = 0;  // since the last point with margins

  // Of the last program.
  StatedGuarantee guarantee_;
  double level_ = -HUGE_VAL;
  bool has_margins_ = false;
  bool is_final_ = false;
  bool is_boxed_ = false;
  bool is_rough_ = false;
  bool needs_accuracy_ = false;
  std::string message_;
};

}  // namespace

std::unique_ptr<Engine> exchange_engine(Findings& findings) {
  return findings.game.committed ? std::make_unique<ExchangeEngine>(findings) : nullptr;
}

}  // namespace motzkin::piecewise
