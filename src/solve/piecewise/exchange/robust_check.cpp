#include "solve/piecewise/exchange/robust_check.hpp"

#include "base/support/count.hpp"
#include "base/support/refuted.hpp"
#include "method/piecewise/exchange/tape.hpp"
#include "solve/piecewise/exchange/tuning.hpp"

namespace motzkin::piecewise {

RobustCheck::RobustCheck(Findings& findings, const Counterpart& counterpart)
    : findings_(findings), role_(findings.game.committed.value()), margins_(findings.game.robust.size()) {
  for (int c = 0; c < count(margins_); ++c) {
    findings.control.check();
    oracles_.emplace_back(OracleSetting{findings.game, opponent(role_), c, findings.options, findings.control});
    is_dualised_.push_back(counterpart.takes_constraint(c));
  }
}

/// Adds the worst, and returns its violation.
std::optional<double> RobustCheck::add_witness(int constraint, const Point& point, const Mixture& candidates) {
  if (candidates.empty()) return std::nullopt;
  const StatedGame& game = findings_.game;
  Symbols symbols = game.symbols;
  Substitution own(symbols);
  own.set(game.parties[role_].variables, point);
  const Polynomial slack = own(game.robust[constraint].polynomial);
  Rational least;
  const Point* worst = nullptr;
  for (const ExactAtom& candidate : candidates) {
    Substitution at(symbols);
    at.set(game.parties[opponent(role_)].variables, candidate.point);
    const Rational value = at.value(slack).upper.value();
    if (value >= least) continue;
    least = value;
    worst = &candidate.point;
  }
  const auto is_known = [&](const Witness& witness) {
    return witness.constraint == constraint && witness.point == *worst;
  };
  if (worst == nullptr || std::ranges::any_of(findings_.witnesses, is_known)) return std::nullopt;
  findings_.witnesses.push_back({constraint, *worst});
  return -to_double(least);
}

RobustCheck::Finding RobustCheck::examine(int constraint, StatedGuarantee& guarantee, const Demand& demand) {
  const ReplyProblem problem = reply_problem(findings_.game, role_, guarantee, constraint);
  bool is_final = false;
  Mixture points;
  for (ProvedReply& reply : oracles_[constraint].prove(problem, demand)) {
    is_final = reply.is_final;
    std::ranges::move(reply.points, std::back_inserter(points));
    if (!reply.floor) continue;
    guarantee.robust[constraint] = *std::move(reply.floor);
    if (is_dualised_[constraint] && is_final) return {Verdict::Holds};
    try {
      if (!(check_floor(problem, guarantee.robust[constraint], findings_.control).least <
            LeastCost{.cost = Rational(0)}))
        return {Verdict::Holds};
    } catch (const Refuted&) {
      continue;
    }
  }
  if (!is_final || points.empty()) {
    for (const Witness& witness : findings_.witnesses) {
      if (witness.constraint == constraint) points.push_back({0, 1, witness.point});
    }
    std::ranges::move(oracles_[constraint].search(problem, points), std::back_inserter(points));
  }
  if (const std::optional<double> violation = add_witness(constraint, guarantee.strategies[0][0].point, points))
    return {Verdict::Broken, *violation};
  return {is_final ? Verdict::Undecided : Verdict::Unfinished};
}

RobustCheck::Verdict RobustCheck::check_one(int constraint, StatedGuarantee& guarantee, bool had_margins,
                                            double most_effort) {
  const StatedGame& game = findings_.game;
  Vector values(game.symbols.size(), 1);
  put(in_doubles(guarantee.strategies[0][0].point), game.parties[role_].variables, values);
  const double terms = magnitude(RealPolynomial(game.robust[constraint].polynomial), values);
  const double size = terms > 0 ? terms : 1;
  const double least = exchange_tuning::least_margin * size;
  Finding finding = examine(constraint, guarantee, {exchange_tuning::rough_margin * size, 0, most_effort});
  if (finding.verdict == Verdict::Undecided) finding = examine(constraint, guarantee, {least / 4, 0, most_effort});
  double& margin = margins_[constraint];
  if (finding.verdict == Verdict::Undecided)
    margin = std::max(had_margins ? exchange_tuning::tightening * margin : 0, least);
  if (finding.verdict != Verdict::Broken) return finding.verdict;
  if (!had_margins) margin = std::max(exchange_tuning::margin_factor * finding.violation, least);
  return finding.violation > least / exchange_tuning::tightening ? Verdict::Broken : Verdict::Undecided;
}

RobustCheck::Verdict RobustCheck::check(StatedGuarantee& guarantee, bool had_margins, double most_effort) {
  guarantee.robust.resize(margins_.size());
  Verdict verdict = Verdict::Holds;
  for (int c = 0; c < count(margins_); ++c) {
    const Verdict own = check_one(c, guarantee, had_margins, most_effort);
    if (own == Verdict::Broken || (own != Verdict::Holds && verdict != Verdict::Broken)) verdict = own;
  }
  return verdict;
}

void RobustCheck::add_margins(Program& program) const {
  const int first = count(findings_.game.parties[role_].conditions);
  for (int w = 0; w < count(findings_.witnesses); ++w) {
    const double margin = margins_[findings_.witnesses[w].constraint];
    if (margin > 0) program.conditions[first + w].polynomial.add({}, Rational(-std::ldexp(1, std::ilogb(margin) + 1)));
  }
}

void RobustCheck::shrink_margins() {
  for (double& margin : margins_) margin /= exchange_tuning::tightening;
}

int RobustCheck::nodes() const {
  int nodes = 0;
  for (const Oracles& oracles : oracles_) nodes += oracles.nodes();
  return nodes;
}

}  // namespace motzkin::piecewise
