#include "solve/piecewise/oracles/oracles.hpp"

#include "solve/piecewise/oracles/makers.hpp"

namespace motzkin::piecewise {

Oracles::Oracles(const OracleSetting& setting) : setting_(setting) {
  for (const auto make : oracle_makers) {
    if (std::unique_ptr<ReplyOracle> oracle = make(setting_)) oracles_.push_back(std::move(oracle));
  }
}

void Oracles::keep_feasible(Mixture& points) const {
  if (points.empty()) return;
  Symbols symbols = setting_.game.symbols;
  std::erase_if(points, [&](const ExactAtom& atom) {
    return breach(symbols, setting_.game.parties[setting_.role], atom.point).has_value();
  });
  for (ExactAtom& atom : points) atom.weight = 1;
}

Mixture Oracles::search(const ReplyProblem& problem, const Mixture& starts) {
  Mixture points;
  for (const std::unique_ptr<ReplyOracle>& oracle : oracles_)
    std::ranges::move(oracle->search(problem, starts), std::back_inserter(points));
  keep_feasible(points);
  return points;
}

std::vector<ProvedReply> Oracles::prove(const ReplyProblem& problem, const Demand& demand) {
  std::vector<ProvedReply> answers;
  for (const std::unique_ptr<ReplyOracle>& oracle : oracles_) {
    ProvedReply& answer = answers.emplace_back(oracle->prove(problem, demand));
    keep_feasible(answer.points);
    nodes_ += answer.nodes;
    if (answer.floor) description_ = oracle->description();
    answer.is_final = answer.is_final && !answer.has_declined;
    if (answer.is_final) break;
  }
  return answers;
}

}  // namespace motzkin::piecewise
