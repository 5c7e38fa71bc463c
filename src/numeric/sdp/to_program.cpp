#include <cmath>
#include <map>
#include <queue>
#include <tuple>
#include <utility>

#include "base/support/count.hpp"
#include "numeric/sdp/standard_form.hpp"
#include "numeric/sdp/tuning.hpp"

namespace motzkin::sdp {
namespace {

/// min objective, subject to the cones of `side` and its equalities.
struct SingleProgram {
  Side side;
  Affine objective;
};

double variables_when_kept(const Problem& problem, Role kept) {
  const Side& dualised = problem.sides[opponent(kept)];
  double variables = problem.sides[kept].variables() - count(problem.sides[kept].equalities);
  for (const Block& block : dualised.blocks) variables += block.size * (block.size + 1.0) / 2;
  return variables + count(dualised.inequalities) + count(dualised.equalities) - dualised.variables();
}

/// The kept role's worst-case cost: its own, less what the opponent's duals prove the opponent's to be.
SingleProgram dualise_opponent(const Problem& problem, Role kept) {
  const Side& other = problem.sides[opponent(kept)];
  SingleProgram single{problem.sides[kept], {}};
  Side& side = single.side;
  for (int i = 0; i < side.variables(); ++i) single.objective.terms.push_back({i, side.cost[i]});

  std::vector<Affine> stationarity(other.variables());  // adjoint of the duals - gradient == 0
  for (int i = 0; i < other.variables(); ++i) stationarity[i].constant = -other.cost[i];
  for (const auto& [variable, value] : problem.coupling)
    stationarity[variable[opponent(kept)]].terms.push_back({variable[kept], cost_sign(kept) * value});
  const auto add_row_dual = [&](const Affine& row) {
    const int dual = side.add_variables(1);
    single.objective.terms.push_back({dual, row.constant});
    for (const Term& term : row.terms) stationarity[term.variable].terms.push_back({dual, term.coefficient});
    return dual;
  };
  for (const Affine& row : other.equalities) add_row_dual(row);
  for (const Affine& row : other.inequalities) side.inequalities.push_back({{{add_row_dual(row), 1}}, 0});
  for (const Block& block : other.blocks) {
    const int first = side.add_variables(block.size * (block.size + 1) / 2);
    const auto dual_at = [&](int row, int column) {
      return first + std::max(row, column) * (std::max(row, column) + 1) / 2 + std::min(row, column);
    };
    Block& dual = side.blocks.emplace_back(Block{block.size, {}});
    for_lower_triangle(block.size, [&](int i, int j) { dual.entries.push_back({dual_at(i, j), i, j, 1}); });
    for (const Entry& entry : block.entries) {
      Affine& form = entry.variable == constant_term ? single.objective : stationarity[entry.variable];
      form.terms.push_back({dual_at(entry.row, entry.column), (entry.row == entry.column ? 1 : 2) * entry.value});
    }
  }
  side.equalities.insert(side.equalities.end(), stationarity.begin(), stationarity.end());
  return single;
}

/// Sparse Gaussian elimination. Of the pivots that are large enough, it takes the one that appears least often.
class Substitution {
 public:
  Substitution(const Side& side, const Control& control)
      : turn_(side.variables(), unsolved), sums_(side.variables()), is_listed_(side.variables()) {
    std::vector<int> appearances(side.variables());
    for (const Block& block : side.blocks) {
      for (const Entry& entry : block.entries) {
        if (entry.variable != constant_term) ++appearances[entry.variable];
      }
    }
    for (const Affine& row : side.inequalities) {
      for (const Term& term : row.terms) ++appearances[term.variable];
    }
    // A variable in no cone has no place in the SDPA form. It keeps the count 0, and so goes first.
    for (const Affine& row : side.equalities) {
      for (const Term& term : row.terms) appearances[term.variable] += appearances[term.variable] > 0 ? 1 : 0;
    }
    for (const Affine& row : side.equalities) {
      control.check();
      eliminate(row, appearances);
    }
    for (int k = count(solved_) - 1; k >= 0; --k) {
      control.check();
      solved_[k].solution = apply(solved_[k].solution);
    }
  }

  /// The form with no solved variable left. A solution holds only variables that were solved later, so each is
  /// substituted once, in the order of solving.
  Affine apply(const Affine& form) {
    Affine result;
    std::vector<int> listed;
    std::priority_queue<int, std::vector<int>, std::greater<>> pending;
    double largest = 0;
    const auto add = [&](double factor, const Affine& addend) {
      result.constant += factor * addend.constant;
      for (const auto& [variable, coefficient] : addend.terms) {
        sums_[variable] += factor * coefficient;
        largest = std::max(largest, std::abs(factor * coefficient));
        if (is_listed_[variable]) continue;
        is_listed_[variable] = true;
        listed.push_back(variable);
        if (turn_[variable] != unsolved) pending.push(turn_[variable]);
      }
    };
    const auto is_noise = [&](double sum) { return std::abs(sum) <= tuning::substitution_noise * largest; };
    add(1, form);
    while (!pending.empty()) {
      const Solved& next = solved_[pending.top()];
      pending.pop();
      if (const double sum = std::exchange(sums_[next.variable], 0); !is_noise(sum)) add(sum, next.solution);
    }
    std::ranges::sort(listed);
    for (const int variable : listed) {
      is_listed_[variable] = false;
      if (const double sum = std::exchange(sums_[variable], 0); !is_noise(sum)) result.terms.push_back({variable, sum});
    }
    return result;
  }

  /// Equalities that came to "a nonzero constant == 0".
  int contradictions() const { return contradictions_; }

 private:
  static constexpr int unsolved = -1;

  struct Solved {
    int variable;
    Affine solution;
  };

  void eliminate(const Affine& original, const std::vector<int>& appearances) {
    Affine row = apply(original);
    if (row.terms.empty()) {
      contradictions_ += std::abs(row.constant) > tuning::broken_equality ? 1 : 0;
      return;
    }
    double largest = 0;
    for (const Term& term : row.terms) largest = std::max(largest, std::abs(term.coefficient));
    const auto rank = [&](const Term& term) {
      const double threshold = appearances[term.variable] == 0 ? tuning::free_pivot_threshold : tuning::pivot_threshold;
      return std::tuple(std::abs(term.coefficient) < threshold * largest, appearances[term.variable],
                        -std::abs(term.coefficient));
    };
    const auto best = std::min_element(row.terms.begin(), row.terms.end(),
                                       [&](const Term& a, const Term& b) { return rank(a) < rank(b); });
    const Term pivot = *best;
    row.terms.erase(best);
    turn_[pivot.variable] = count(solved_);
    solved_.push_back({pivot.variable, {}});
    solved_.back().solution.add_multiple(-1 / pivot.coefficient, row);
  }

  std::vector<Solved> solved_;
  std::vector<int> turn_;  // each variable's place in solved_
  Vector sums_;            // scratch, left at zero
  std::vector<bool> is_listed_;
  int contradictions_ = 0;
};

class ProgramWriter {
 public:
  explicit ProgramWriter(int variables) : numbers_(variables) {}

  void add_entry(int row, int column, const Affine& form) {
    const int block = count(program_.block_sizes);
    if (form.constant != 0) program_.entries.push_back({0, block, row, column, -form.constant});
    for (const Term& term : form.terms)
      program_.entries.push_back({number_of(term.variable), block, row, column, term.coefficient});
  }

  void end_block(int size) {
    if (size != 0) program_.block_sizes.push_back(size);
  }

  SemidefiniteProgram finish(const Affine& objective) && {
    for (const Term& term : objective.terms) program_.cost[number_of(term.variable) - 1] = term.coefficient;
    return std::move(program_);
  }

 private:
  int number_of(int variable) {
    if (numbers_[variable] == 0) {
      program_.cost.push_back(0);
      numbers_[variable] = count(program_.cost);
    }
    return numbers_[variable];
  }

  SemidefiniteProgram program_;
  std::vector<int> numbers_;  // from 1
};

}  // namespace

ExportedRelaxation to_program(const Problem& problem, const Control& control) {
  const Role kept = variables_when_kept(problem, Role::Maximizer) < variables_when_kept(problem, Role::Minimizer)
                        ? Role::Maximizer
                        : Role::Minimizer;
  const SingleProgram single = dualise_opponent(problem, kept);
  Substitution substitution(single.side, control);
  ProgramWriter writer(single.side.variables());
  for (const Block& block : single.side.blocks) {
    control.check();
    std::map<std::pair<int, int>, Affine> cells;
    for (const Entry& entry : block.entries) {
      Affine& cell = cells[std::minmax(entry.row, entry.column)];
      if (entry.variable == constant_term) {
        cell.constant += entry.value;
      } else {
        cell.terms.push_back({entry.variable, entry.value});
      }
    }
    for (const auto& [place, cell] : cells) writer.add_entry(place.first, place.second, substitution.apply(cell));
    writer.end_block(block.size);
  }
  std::vector<Affine> rows(substitution.contradictions(), Affine{{}, -1});
  for (const Affine& row : single.side.inequalities) {
    Affine reduced = substitution.apply(row);
    if (!reduced.terms.empty() || reduced.constant < -tuning::broken_inequality) rows.push_back(std::move(reduced));
  }
  for (int r = 0; r < count(rows); ++r) writer.add_entry(r, r, rows[r]);
  writer.end_block(-count(rows));

  const Affine objective = substitution.apply(single.objective);
  return {std::move(writer).finish(objective), problem.offset + cost_sign(kept) * objective.constant,
          static_cast<double>(cost_sign(kept))};
}

}  // namespace motzkin::sdp
