#include "method/convex/cuts/cut_round.hpp"

#include <algorithm>
#include <cmath>

#include "base/algebra/integers.hpp"
#include "base/support/count.hpp"
#include "check/convex/cuts.hpp"
#include "method/convex/cuts/separators.hpp"
#include "method/convex/tuning.hpp"

namespace motzkin::convex {
namespace {

struct Candidate {
  CuttingPlane cut;
  Polynomial inequality;
  Quadratic normal;  ///< of length 1, in scaled variables
  double efficacy = 0;
};

/// Nothing, for a cut that does not hold, excludes too little, or would be hard on floating point.
std::optional<Candidate> derived(CuttingPlane cut, Relaxer& relaxer, const Guess& guess) {
  Candidate candidate{std::move(cut)};
  try {
    candidate.inequality = inequality_of(candidate.cut, relaxer.bounds(), relaxer.box());
  } catch (const Refuted&) {
    return std::nullopt;
  }
  const auto is_long = [](const auto& term) { return bit_length(term.second.get_num()) > tuning::longest_cut_bits; };
  if (std::ranges::any_of(candidate.inequality.terms(), is_long)) return std::nullopt;
  Quadratic& normal = candidate.normal = relaxer.scaled().scaled(candidate.inequality, 0);
  double squares = 0;
  double least = HUGE_VAL;
  for (const auto& term : normal.terms) {
    squares += term.second * term.second;
    least = std::min(least, std::abs(term.second));
  }
  const double length = normal.terms.empty() ? 1 : std::sqrt(squares);
  normal.constant /= length;
  for (auto& term : normal.terms) term.second /= length;
  candidate.efficacy = -normal(guess.point);
  if (!(candidate.efficacy > tuning::least_efficacy) || least < tuning::least_cut_coefficient * length)
    return std::nullopt;
  return candidate;
}

std::vector<std::pair<CuttingPlane, Polynomial>> chosen(std::vector<Candidate> candidates,
                                                        const ScaledProgram& program) {
  std::ranges::stable_sort(candidates, std::greater(), &Candidate::efficacy);
  double room = tuning::spare_cut_terms;
  for (int r = 0; r < count(program.program.conditions); ++r)
    room += tuning::cut_terms_share * count(program.rows[r].form.terms);
  std::vector<std::pair<CuttingPlane, Polynomial>> cuts;
  std::vector<const Quadratic*> normals;
  Vector dense(program.size());
  for (Candidate& candidate : candidates) {
    if (count(cuts) == tuning::most_cuts_in_round) break;
    if (count(candidate.normal.terms) > room) continue;
    for (const auto& [v, coefficient] : candidate.normal.terms) dense[v] = coefficient;
    const bool is_new = std::ranges::all_of(
        normals, [&](const Quadratic* other) { return (*other)(dense)-other->constant < tuning::parallel_cosine; });
    for (const auto& term : candidate.normal.terms) dense[term.first] = 0;
    if (!is_new) continue;
    room -= count(candidate.normal.terms);
    normals.push_back(&candidate.normal);
    cuts.emplace_back(std::move(candidate.cut), std::move(candidate.inequality));
  }
  return cuts;
}

}  // namespace

bool add_cut_round(Relaxer& relaxer, const Guess& guess, const Control& control) {
  const ScaledProgram& program = relaxer.scaled();
  std::vector<Candidate> candidates;
  const auto consider = [&](std::vector<CuttingPlane> cuts) {
    for (CuttingPlane& cut : cuts) {
      control.check();
      for (const int c : cut.conditions)
        control.spend(tuning::derivation_effort_per_term * count(relaxer.bounds().conditions()[c].terms));
      if (std::optional<Candidate> candidate = derived(std::move(cut), relaxer, guess))
        candidates.push_back(*std::move(candidate));
    }
  };
  consider(clique_cuts(program, guess, control));
  consider(rounding_cuts(program, guess, control));
  consider(gomory_cuts(relaxer.guide(), guess));
  std::vector<std::pair<CuttingPlane, Polynomial>> cuts = chosen(std::move(candidates), program);
  if (cuts.empty()) return false;
  relaxer.add_cuts(std::move(cuts));
  return true;
}

void drop_idle_cuts(Guide& guide, const Guess& guess) {
  const ScaledProgram& program = guide.scaled();
  std::vector<int> idle;
  for (int r = count(program.program.conditions); r < count(guess.multipliers); ++r) {
    const bool is_idle = guess.basis.empty() ? program.rows[r].form(guess.point) > tuning::least_efficacy
                                             : guess.basis[program.size() + r] == lp::Standing::Basic;
    if (is_idle) idle.push_back(r);
  }
  guide.remove_rows(idle);
}

void drop_unused_cuts(int conditions, ProgramProof& proof) {
  if (proof.cuts.empty()) return;
  std::vector<bool> is_used(conditions + proof.cuts.size());
  for (const ProgramNode& node : proof.tree) {
    for (const int c : node.combination.conditions) is_used[c] = true;
  }
  for (int k = count(proof.cuts); k-- > 0;) {
    for (const int c : proof.cuts[k].conditions) is_used[c] = is_used[c] || is_used[conditions + k];
  }
  std::vector<int> numbers;
  std::vector<CuttingPlane> kept;
  for (int c = 0; c < count(is_used); ++c) {
    numbers.push_back(c < conditions ? c : conditions + count(kept));
    if (c >= conditions && is_used[c]) kept.push_back(std::move(proof.cuts[c - conditions]));
  }
  proof.cuts = std::move(kept);
  const auto renumber = [&](std::vector<int>& used) {
    for (int& c : used) c = numbers[c];
  };
  for (CuttingPlane& cut : proof.cuts) renumber(cut.conditions);
  for (ProgramNode& node : proof.tree) renumber(node.combination.conditions);
}

}  // namespace motzkin::convex
