#include "method/convex/games/hull_cuts.hpp"

#include <cmath>

#include "base/support/count.hpp"
#include "method/convex/cuts/cut_round.hpp"
#include "method/convex/tuning.hpp"

namespace motzkin::convex {

/// The sum of the inequalities that are tight there. It is least on that face alone.
Vector HullCuts::normal_of_face(const std::vector<Rational>& point, const IntegerMultiple& whole) const {
  const ScaledProgram& scaled = relaxer_.scaled();
  Vector normal(point.size());
  for (const ScaledProgram::Row& row : scaled.rows) {
    if (!row.exact->equality && relaxer_.bounds().conditions()[row.number].sign(whole) == 0)
      row.form.add_gradient(1, {}, normal);
  }
  for (int v = 0; v < count(point); ++v) {
    normal[v] += (scaled.box[v].lower == point[v] ? 1 : 0) - (scaled.box[v].upper == point[v] ? 1 : 0);
    normal[v] = std::ldexp(normal[v], -scaled.exponents[v]);
  }
  return normal;
}

std::vector<Condition> HullCuts::exclude(const std::vector<Rational>& point) {
  const IntegerMultiple whole = integer_multiple(point);
  Guide& guide = relaxer_.guide();
  guide.set_slopes(normal_of_face(point, whole));
  const int first = count(guide.scaled().rows);
  std::vector<Condition> excluding;
  std::vector<int> others;
  for (int round = 0, r = first; excluding.empty() && round < tuning::most_hull_rounds; ++round) {
    const Guess guess = guide.solve();
    if (guess.kind != Guess::Kind::Optimal || !add_cut_round(relaxer_, guess, control_)) break;
    for (; r < count(guide.scaled().rows); ++r) {
      const ScaledProgram::Row& row = guide.scaled().rows[r];
      const bool excludes = relaxer_.bounds().conditions()[row.number].sign(whole) < 0;
      excludes ? numbers_.push_back(row.number) : others.push_back(r);
      if (excludes) excluding.push_back(*row.exact);
    }
  }
  guide.remove_rows(others);
  return excluding;
}

void HullCuts::derive_in(ProgramProof& proof) const {
  const int own = count(relaxer_.bounds().program().conditions);
  for (int& c : proof.tree.at(0).combination.conditions) c = c < own ? c : numbers_.at(c - own);
  proof.cuts = relaxer_.cuts();
  drop_unused_cuts(own, proof);
}

}  // namespace motzkin::convex
