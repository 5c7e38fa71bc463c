#include "numeric/sdp/rebase.hpp"

#include <cmath>
#include <map>

#include "base/support/count.hpp"
#include "numeric/sdp/tuning.hpp"

namespace motzkin::sdp {
namespace {

/// For each block, the variables without cost that appear there and nowhere else.
std::vector<std::vector<int>> confined_variables(const Problem& problem, Role role) {
  const Side& side = problem.sides[role];
  constexpr int nowhere = -1;
  constexpr int elsewhere = -2;
  std::vector<int> home(side.variables(), nowhere);
  std::vector<bool> on_diagonal(side.variables());
  for (int b = 0; b < count(side.blocks); ++b) {
    for (const Entry& entry : side.blocks[b].entries) {
      if (entry.variable == constant_term) continue;
      home[entry.variable] = home[entry.variable] == nowhere || home[entry.variable] == b ? b : elsewhere;
      if (entry.row == entry.column) on_diagonal[entry.variable] = true;
    }
  }
  for (const std::vector<Affine>* rows : {&side.inequalities, &side.equalities}) {
    for (const Affine& row : *rows) {
      for (const Term& term : row.terms) home[term.variable] = elsewhere;
    }
  }
  for (const Coupling& entry : problem.coupling) home[entry.variable[role]] = elsewhere;
  std::vector<std::vector<int>> confined(side.blocks.size());
  for (int i = 0; i < side.variables(); ++i) {
    if (home[i] >= 0 && on_diagonal[i] && side.cost[i] == 0) confined[home[i]].push_back(i);
  }
  return confined;
}

/// The row of a large diagonal entry that the fewest entries of the block share, since each of those fills in.
Entry choose_pivot(const std::vector<Entry>& matrix, const std::vector<int>& row_counts) {
  double largest = 0;
  for (const Entry& entry : matrix) largest = std::max(largest, std::abs(entry.value));
  return *std::ranges::min_element(matrix, {}, [&](const Entry& entry) {
    return std::pair(entry.row != entry.column || std::abs(entry.value) < largest / 4, row_counts[entry.row]);
  });
}

/// If the matrix is pivot.value * w w' with w[pivot.row] = 1, returns w. Each place must be listed once.
std::optional<std::map<int, double>> rank_one_factor(const std::vector<Entry>& matrix, const Entry& pivot) {
  std::map<int, double> factor;
  for (const Entry& entry : matrix) {
    if (entry.row == pivot.row || entry.column == pivot.row)
      factor[entry.row + entry.column - pivot.row] = entry.value / pivot.value;
  }
  if (pivot.row != pivot.column || factor.size() < 2 || 2 * matrix.size() != factor.size() * (factor.size() + 1))
    return std::nullopt;
  std::vector<std::pair<int, int>> places;
  for (const auto& [variable, row, column, value] : matrix) {
    if (!factor.contains(row) || !factor.contains(column) ||
        !(std::abs(value - pivot.value * factor[row] * factor[column]) <= tuning::rank_one_tolerance * std::abs(value)))
      return std::nullopt;
    places.emplace_back(std::minmax(row, column));
  }
  std::ranges::sort(places);
  if (std::ranges::adjacent_find(places) != places.end()) return std::nullopt;
  return factor;
}

/// The entries of T M T', for all the block's matrices M but the pivot's.
std::vector<Entry> transformed(const Block& block, const Entry& pivot, const std::vector<Term>& column) {
  std::vector<Entry> entries{pivot};
  for (const Entry& entry : block.entries) {
    if (entry.variable == pivot.variable) continue;
    if (entry.row != pivot.row && entry.column != pivot.row) {
      entries.push_back(entry);
      continue;
    }
    const int other = entry.row + entry.column - pivot.row;
    for (int i = 0; i < count(column); ++i) {
      const int row = column[i].variable;
      const double value = entry.value * column[i].coefficient;
      if (other != pivot.row) entries.push_back({entry.variable, row, other, row == other ? 2 * value : value});
      for (int j = 0; j <= i && other == pivot.row; ++j)
        entries.push_back({entry.variable, row, column[j].variable, value * column[j].coefficient});
    }
  }
  return entries;
}

struct Candidate {
  Entry pivot;
  std::vector<Term> column;
};

/// The change for the longest vector a, unless it would multiply the block's entries.
std::optional<Candidate> best_change(const Block& block, const std::vector<int>& variables) {
  std::map<int, std::vector<Entry>> matrices;
  for (const int variable : variables) matrices[variable];
  std::vector<int> row_counts(block.size);
  std::vector<int> diagonal_counts(block.size);
  for (const Entry& entry : block.entries) {
    if (entry.value == 0) continue;
    ++row_counts[entry.row];
    ++(entry.row == entry.column ? diagonal_counts : row_counts)[entry.column];
    if (const auto found = matrices.find(entry.variable); found != matrices.end()) found->second.push_back(entry);
  }
  std::optional<Candidate> best;
  for (const auto& [variable, matrix] : matrices) {
    if (matrix.empty()) continue;
    const Entry pivot = choose_pivot(matrix, row_counts);
    const std::optional<std::map<int, double>> factor = rank_one_factor(matrix, pivot);
    if (!factor || (best && factor->size() <= best->column.size())) continue;
    const double fill = 1.0 * row_counts[pivot.row] * count(*factor) + 1.0 * diagonal_counts[pivot.row] * count(matrix);
    if (fill > 8.0 * count(block.entries)) continue;
    best = Candidate{pivot, {}};
    for (const auto& [row, weight] : *factor) best->column.push_back({row, row == pivot.row ? 1 : -weight});
  }
  return best;
}

}  // namespace

std::optional<Rebased> rebase(const Problem& problem) {
  std::optional<Rebased> rebased;
  for (const Role role : both_roles) {
    const Side& side = problem.sides[role];
    const std::vector<std::vector<int>> confined = confined_variables(problem, role);
    for (int b = 0; b < count(side.blocks); ++b) {
      const std::optional<Candidate> found =
          confined[b].empty() ? std::nullopt : best_change(side.blocks[b], confined[b]);
      if (!found) continue;
      if (!rebased) rebased = Rebased{problem, {}};
      rebased->problem.sides[role].blocks[b].entries = transformed(side.blocks[b], found->pivot, found->column);
      rebased->changes.push_back({role, b, found->pivot.row, found->column});
    }
  }
  return rebased;
}

void Rebased::restore(Solution& solution) const {
  for (const auto& [role, block, pivot, column] : changes) {
    Matrix& dual = solution.sides[role].block_duals[block];  // becomes T' X T
    Vector image(dual.rows());
    for (const Term& term : column) {
      for (int i = 0; i < dual.rows(); ++i) image[i] += term.coefficient * dual(i, term.variable);
    }
    image[pivot] = Affine{column, 0}.evaluate(image);
    for (int i = 0; i < dual.rows(); ++i) dual(i, pivot) = dual(pivot, i) = image[i];
  }
}

}  // namespace motzkin::sdp
