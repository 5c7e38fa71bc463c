#include "method/hierarchy/gluing.hpp"

#include <algorithm>
#include <utility>

#include "base/support/count.hpp"
#include "method/hierarchy/tuning.hpp"

namespace motzkin::hierarchy {
namespace {

using Outcomes = std::vector<Marginal::Outcome>;

Vector shared_values(const Marginal& marginal, const Vector& point) {
  Vector values;
  for (const int c : marginal.shared) values.push_back(point[c]);
  return values;
}

void write_outcome(const Marginal& marginal, const Marginal::Outcome& outcome, Vector& point) {
  for (int i = 0; i < count(outcome.values); ++i) point[marginal.clique->coordinates[i]] = outcome.values[i];
}

/// Lays some atoms end to end, and the outcomes beside them, and cuts an atom where an outcome ends.
void share_out(const Marginal& marginal, const Outcomes& outcomes, const std::vector<int>& members, int most,
               Outcomes& atoms) {
  double scale = 0;
  double total = 0;
  for (const int a : members) scale += atoms[a].probability;
  for (const Marginal::Outcome& outcome : outcomes) total += outcome.probability;
  scale /= total;
  auto outcome = outcomes.begin();
  double room = scale * outcome->probability;
  for (int a : members) {
    while (outcome + 1 != outcomes.end() && room < atoms[a].probability - tuning::least_probability) {
      if (count(atoms) >= most && room > atoms[a].probability / 2) break;
      if (count(atoms) < most && room > tuning::least_probability) {
        write_outcome(marginal, *outcome, atoms[a].values);
        Marginal::Outcome rest{atoms[a].values, atoms[a].probability - room};
        atoms[a].probability = std::exchange(room, 0);
        a = count(atoms);
        atoms.push_back(std::move(rest));
      }
      room += scale * (++outcome)->probability;
    }
    write_outcome(marginal, *outcome, atoms[a].values);
    room -= atoms[a].probability;
  }
}

}  // namespace

Outcomes glue(const std::vector<Marginal>& marginals, int size, int most, const Control& control) {
  Outcomes atoms{{Vector(size), 1}};
  for (const Marginal& marginal : marginals) {
    control.check();
    std::map<Vector, std::vector<int>> groups;
    for (int a = 0; a < count(atoms); ++a) groups[shared_values(marginal, atoms[a].values)].push_back(a);
    for (const auto& [shared, members] : groups)
      share_out(marginal, marginal.outcomes.at(shared), members, most, atoms);
  }
  return atoms;
}

Vector draw_point(const std::vector<Marginal>& marginals, int size, Random* random) {
  Vector point(size);
  for (const Marginal& marginal : marginals) {
    const Outcomes& outcomes = marginal.outcomes.at(shared_values(marginal, point));
    Vector odds;
    for (const Marginal::Outcome& outcome : outcomes) odds.push_back(outcome.probability);
    const std::ptrdiff_t chosen = random != nullptr ? std::discrete_distribution<int>(odds.begin(), odds.end())(*random)
                                                    : std::ranges::max_element(odds) - odds.begin();
    write_outcome(marginal, outcomes[chosen], point);
  }
  return point;
}

}  // namespace motzkin::hierarchy
