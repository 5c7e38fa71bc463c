#include "method/quadratic/tabu_search.hpp"

#include <algorithm>
#include <climits>
#include <cmath>

#include "base/support/count.hpp"
#include "method/quadratic/tuning.hpp"
#include "numeric/linalg/kernels.hpp"

namespace motzkin::quadratic {
namespace {

/// By the violation first, but for its rounding.
bool is_better(double violation, double cost, double other_violation, double other_cost) {
  return std::abs(violation - other_violation) > tuning::same_violation ? violation < other_violation
                                                                        : cost < other_cost;
}

}  // namespace

bool TabuSearch::applies(const UnitProgram& program) {
  return !program.has_constrained_reals() && std::ranges::all_of(program.constraints(), &FixedForm::is_linear);
}

TabuSearch::TabuSearch(const UnitProgram& program)
    : pairs_(program.size(), program.size()),
      slopes_(program.size()),
      columns_(program.size()),
      point_(program.size()) {
  for (const auto& [low, high, coefficient] : program.cost().terms) {
    if (high == 0) continue;
    if (low == 0 || low == high) {
      slopes_[high - 1] += coefficient;
    } else {
      pairs_(low - 1, high - 1) = pairs_(high - 1, low - 1) = coefficient;
    }
  }
  for (const FixedForm& form : program.constraints()) {
    Row row{.value = form.terms[0].coefficient, .error = form.error, .is_equality = form.is_equality};
    double largest = 1;
    for (const FixedForm::Term& term : form.terms) {
      if (term.high == 0) continue;
      row.entries.push_back({term.high - 1, term.coefficient});
      columns_[term.high - 1].push_back({count(rows_), term.coefficient});
      largest = std::max<double>(largest, std::abs(term.coefficient));
    }
    row.weight = 1 / largest;
    rows_.push_back(std::move(row));
  }
  for (const auto& [first, second] : program.exclusions()) {
    for (const int c : {first, second}) columns_[c].push_back({count(rows_), -1});
    rows_.push_back({.entries = {{first, -1}, {second, -1}}, .value = 1, .weight = 1});
  }
  for (int c = 0; c < program.size(); ++c) first_free_from_.push_back(program.is_used(c) ? 0 : INT_MAX);
}

double TabuSearch::violation_change(int c) {
  work_ += 1 + count(columns_[c]);
  double change = 0;
  for (const auto& [r, coefficient] : columns_[c])
    change += rows_[r].violation(rows_[r].value + direction(c) * coefficient) - rows_[r].violation(rows_[r].value);
  return change;
}

double TabuSearch::cost_change(int c, const Move& move) const {
  double slope = slopes_[c];
  for (int k = 0; k < move.length; ++k) slope += direction(move.flips[k]) * pairs_(c, move.flips[k]);
  return direction(c) * slope;
}

void TabuSearch::shift_rows(int c, int sign) {
  for (const auto& [r, coefficient] : columns_[c]) rows_[r].value += sign * direction(c) * coefficient;
}

/// The first among those of the move's coordinates, or -1.
int TabuSearch::broken_row(const Move& move) const {
  for (int k = 0; k < move.length; ++k) {
    for (const Entry& entry : columns_[move.flips[k]]) {
      if (rows_[entry.index].violation(rows_[entry.index].value) > 0) return entry.index;
    }
  }
  return -1;
}

/// A flip that is tabu is taken only if it mends more than all others. -1, if no flip helps the row.
int TabuSearch::best_repair(const Row& row, const Move& move) {
  work_ += 0.5 * count(row.entries);
  int best = -1;
  double least_violation = HUGE_VAL;
  double least_cost = HUGE_VAL;
  for (const auto& [c, coefficient] : row.entries) {
    if ((direction(c) * coefficient > 0) != (row.value < 0) ||
        std::count(move.flips.begin(), move.flips.begin() + move.length, c) > 0)
      continue;
    const double violation = violation_change(c);
    const double cost = free_from_[c] > step_ ? HUGE_VAL : cost_change(c, move);
    if (!is_better(violation, cost, least_violation, least_cost)) continue;
    best = c;
    least_violation = violation;
    least_cost = cost;
  }
  return best;
}

/// The best start of the chain.
TabuSearch::Move TabuSearch::chain_from(int first) {
  Move move;
  Move best{.violation = HUGE_VAL};
  for (int c = first; c >= 0;) {
    move.violation += violation_change(c);
    move.cost += cost_change(c, move);
    move.flips[move.length++] = c;
    shift_rows(c, 1);
    if (is_better(move.violation, move.cost, best.violation, best.cost)) best = move;
    const int r = move.length < Move::longest ? broken_row(move) : -1;
    c = r < 0 ? -1 : best_repair(rows_[r], move);
  }
  for (int k = 0; k < move.length; ++k) shift_rows(move.flips[k], -1);
  return best;
}

void TabuSearch::flip(int c) {
  cost_ += direction(c) * slopes_[c];
  shift_rows(c, 1);
  add_scaled(count(slopes_), direction(c), pairs_.column(c), slopes_.data());
  point_[c] = 1 - point_[c];
}

std::optional<Vector> TabuSearch::run(const Vector& start, Random& random, const Control& control) {
  const int n = count(point_);
  for (int c = 0; c < n; ++c) {
    if ((start[c] > 0.5) != (point_[c] == 1)) flip(c);
  }
  free_from_ = first_free_from_;
  const auto longest_tenure = static_cast<unsigned>(tuning::tenure_per_root * std::sqrt(n)) + 1;
  std::optional<Vector> best;
  double least = HUGE_VAL;
  work_ = 0;
  for (step_ = 0; step_ < tuning::tabu_steps_per_coordinate * n && work_ < tuning::tabu_work_per_pair * n * n;
       ++step_) {
    control.check();
    if (cost_ < least && std::ranges::all_of(rows_, [](const Row& row) { return row.violation(row.value) == 0; })) {
      least = cost_;
      best.emplace(point_.begin(), point_.end());
    }
    Move chosen{.violation = HUGE_VAL};
    for (int c = 0; c < n; ++c) {
      if (free_from_[c] > step_) continue;
      const Move move = columns_[c].empty() ? Move{0, direction(c) * slopes_[c], 1, {c}} : chain_from(c);
      if (is_better(move.violation, move.cost, chosen.violation, chosen.cost)) chosen = move;
    }
    work_ += n;
    for (int k = 0; k < chosen.length; ++k) {
      flip(chosen.flips[k]);
      free_from_[chosen.flips[k]] = step_ + 2 + static_cast<int>(random() % longest_tenure);
    }
  }
  control.spend(tuning::tabu_effort * work_);
  return best;
}

}  // namespace motzkin::quadratic
