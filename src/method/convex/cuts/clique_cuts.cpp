#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "base/support/count.hpp"
#include "method/convex/cuts/separators.hpp"
#include "method/convex/tuning.hpp"

namespace motzkin::convex {
namespace {

/// The literal 2 v says that the variable v leaves its lower end, and 2 v + 1 that it leaves its upper end.
class ConflictGraph {
 public:
  ConflictGraph(const ScaledProgram& program, const Guess& guess)
      : program_(program),
        values_(2 * guess.point.size()),
        memberships_(values_.size()),
        marks_(values_.size()),
        last_marker_(values_.size(), -1) {
    for (int v = 0; v < program.size(); ++v) {
      if (!has_two_values(v)) continue;
      const int literal = 2 * v;
      values_[literal] = std::ldexp(guess.point[v] - program.lower[v], program.exponents[v]);
      values_[literal + 1] = 1 - values_[literal];
    }
    for (int r = 0; r < count(program.program.conditions); ++r) {
      if (!program.rows[r].form.products.empty()) continue;
      add_budget(r, 1);
      if (program.rows[r].exact->equality) add_budget(r, -1);
    }
  }

  std::vector<CuttingPlane> cuts(const Control& control) {
    std::vector<int> seeds;
    for (int literal = 0; literal < count(values_); ++literal) {
      const double value = values_[literal];
      if (!memberships_[literal].empty() && std::min(value, 1 - value) > tuning::integrality) seeds.push_back(literal);
    }
    sort_by_value(seeds);
    std::set<std::vector<int>> found;
    std::vector<CuttingPlane> cuts;
    for (int s = 0; s < count(seeds) && work_ < tuning::most_clique_work; ++s) {
      control.check();
      std::vector<int> clique = grow(seeds[s]);
      std::ranges::sort(clique);
      if (!clique.empty() && found.insert(clique).second) cuts.push_back(cut_of(clique));
    }
    control.spend(tuning::effort_per_conflict * work_);
    return cuts;
  }

 private:
  /// Literals whose losses cannot add up to more than the slack. The largest comes first.
  struct Budget {
    int row;
    int sign;
    double slack;
    std::vector<std::pair<double, int>> losses;
  };

  bool has_two_values(int v) const {
    return program_.program.is_integer(v) &&
           std::ldexp(program_.upper[v] - program_.lower[v], program_.exponents[v]) == 1;
  }

  void add_budget(int r, int sign) {
    Budget budget{r, sign, sign * program_.rows[r].form.constant, {}};
    for (const auto& [v, coefficient] : program_.rows[r].form.terms) {
      const bool falls = sign * coefficient < 0;
      budget.slack += sign * coefficient * (falls ? program_.lower : program_.upper)[v];
      if (has_two_values(v))
        budget.losses.emplace_back(std::abs(coefficient) * (program_.upper[v] - program_.lower[v]),
                                   2 * v + (falls ? 0 : 1));
    }
    std::ranges::sort(budget.losses, std::greater());
    budget.slack += tuning::integrality * std::abs(budget.slack);
    if (count(budget.losses) < 2 || !(budget.losses[0].first + budget.losses[1].first > budget.slack)) return;
    for (const auto& [loss, literal] : budget.losses) memberships_[literal].emplace_back(count(budgets_), loss);
    budgets_.push_back(std::move(budget));
  }

  void sort_by_value(std::vector<int>& literals) const {
    std::ranges::stable_sort(literals, std::greater(), [&](int literal) { return values_[literal]; });
  }

  /// Adds one mark to each neighbour, and returns them.
  std::vector<int> mark_neighbours(int literal) {
    std::vector<int> neighbours;
    ++marker_;
    for (const auto& [b, own_loss] : memberships_[literal]) {
      for (const auto& [loss, other] : budgets_[b].losses) {
        ++work_;
        if (own_loss + loss <= budgets_[b].slack) break;
        if (other / 2 == literal / 2 || std::exchange(last_marker_[other], marker_) == marker_) continue;
        ++marks_[other];
        neighbours.push_back(other);
      }
    }
    return neighbours;
  }

  /// A maximal clique, or none if it is not violated.
  std::vector<int> grow(int seed) {
    std::vector<int> candidates = mark_neighbours(seed);
    for (const int literal : candidates) marks_[literal] = 1;
    sort_by_value(candidates);
    std::vector<int> clique{seed};
    double total = values_[seed];
    for (const int literal : candidates) {
      if (values_[literal] < tuning::integrality && total <= 1 + tuning::least_clique_excess) break;
      if (marks_[literal] < count(clique)) continue;
      clique.push_back(literal);
      total += values_[literal];
      mark_neighbours(literal);
    }
    return total > 1 + tuning::least_clique_excess ? clique : std::vector<int>();
  }

  CuttingPlane cut_of(const std::vector<int>& clique) const {
    CuttingPlane cut;
    std::map<int, int> members;
    for (const int literal : clique) {
      cut.clique.push_back(literal / 2);
      if (literal % 2 == 1) cut.complemented.push_back(literal / 2);
      for (const auto& membership : memberships_[literal]) ++members[membership.first];
    }
    for (const auto& [b, number] : members) {
      if (number < 2 || (!cut.conditions.empty() && cut.conditions.back() == budgets_[b].row)) continue;
      cut.conditions.push_back(budgets_[b].row);
      cut.multipliers.emplace_back(budgets_[b].sign);
    }
    return cut;
  }

  const ScaledProgram& program_;
  Vector values_;  // this and the next three are by literal
  std::vector<std::vector<std::pair<int, double>>> memberships_;
  std::vector<int> marks_;
  std::vector<int> last_marker_;
  std::vector<Budget> budgets_;
  int marker_ = 0;
  double work_ = 0;
};

}  // namespace

std::vector<CuttingPlane> clique_cuts(const ScaledProgram& program, const Guess& guess, const Control& control) {
  return ConflictGraph(program, guess).cuts(control);
}

}  // namespace motzkin::convex
