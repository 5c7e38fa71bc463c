#include "method/matrix_game/tableau.hpp"

#include <algorithm>
#include <cmath>

#include "base/support/count.hpp"
#include "method/matrix_game/tuning.hpp"
#include "numeric/linalg/kernels.hpp"

namespace motzkin::matrix_games {
namespace {

using motzkin::add_scaled;

void add_scaled(int n, const mpf_class& a, const mpf_class* x, mpf_class* y) {
  mpf_class term = a;
  for (int i = 0; i < n; ++i) {
    if (sgn(x[i]) != 0) y[i] += term = a * x[i];
  }
}

// Comparisons need only the leading part of an Extended, but the whole exponent of an mpf_class.
double leading(double number) { return number; }
double leading(const Extended& number) { return number.high(); }
const mpf_class& leading(const mpf_class& number) { return number; }

template <class Real>
using Leading = std::decay_t<decltype(leading(std::declval<Real>()))>;

template <class Real>
double roughly(const Real& number) {
  if constexpr (std::is_same_v<Real, mpf_class>) {
    long exponent = 0;
    const double mantissa = mpf_get_d_2exp(&exponent, number.get_mpf_t());
    constexpr long widest = 400;  // its square is finite
    return std::ldexp(mantissa, static_cast<int>(std::clamp(exponent, -widest, widest)));
  } else {
    return leading(number);
  }
}

template <class Real>
double squared_length(const Real* numbers, int size) {
  if constexpr (std::is_same_v<Real, double>) return dot(size, numbers, numbers);
  double sum = 0;
  for (int i = 0; i < size; ++i) sum += roughly(numbers[i]) * roughly(numbers[i]);
  return sum;
}

}  // namespace

template <class Real>
Tableau<Real>::Tableau(const ScaledPayoffs<Real>& payoffs, const Supports& start, int tolerance_bits,
                       const Control& control)
    : control_(control),
      rows_(payoffs.rows()),
      columns_(payoffs.columns()),
      tolerance_bits_(tolerance_bits),
      tolerance_(payoffs.zero()),
      basic_(all_indices(rows_)),
      nonbasic_(all_indices(columns_)) {
  tolerance_ = 1;
  for (int bit = 0; bit < tolerance_bits; ++bit) tolerance_ *= 0.5;
  for (int& variable : nonbasic_) variable += rows_;
  fill(payoffs, start.maximizer[0], start.minimizer[0]);
  move_to(start);
}

/// With one strategy a side, y(first_column) is 1 less the other weights, and v follows from s(first_row).
template <class Real>
void Tableau<Real>::fill(const ScaledPayoffs<Real>& payoffs, int first_row, int first_column) {
  entries_.reserve(static_cast<std::size_t>(rows_ + 2) * (columns_ + 2));
  const std::vector<Real> first = payoffs.row(first_row);
  for (int i = 0; i < rows_ + 2; ++i) {
    control_.check();
    entries_.resize(entries_.size() + columns_ + 2, payoffs.zero());
    if (i > rows_) break;
    std::vector<Real> excess = first;
    if (i < rows_) {
      const std::vector<Real> row = payoffs.row(i);
      for (int j = 0; j < columns_; ++j) excess[j] -= row[j];
    }
    for (int j = 0; j < columns_; ++j) at(i, j) = excess[j] - excess[first_column];
    at(i, first_column) = 1;
    at(i, columns_) = excess[first_column];
  }
  std::fill_n(&at(first_row, 0), columns_, -1);
  at(first_row, first_column) = 0;
  at(first_row, columns_) = 1;
  std::swap(basic_[first_row], nonbasic_[first_column]);
}

template <class Real>
void Tableau<Real>::move_to(const Supports& supports) {
  using std::abs;
  std::vector<int> rows(supports.maximizer.begin() + 1, supports.maximizer.end());
  const Leading<Real> least = leading(tolerance_) * tuning::least_crash_pivot;
  for (int k = 1; k < count(supports.minimizer) && !rows.empty(); ++k) {
    const int column = supports.minimizer[k];
    const auto size = [&](int row) { return Leading<Real>(abs(leading(at(row, column)))); };
    const auto best = std::ranges::max_element(rows, {}, size);
    if (!(size(*best) > least)) continue;
    pivot(*best, column);
    rows.erase(best);
  }
}

template <class Real>
void Tableau<Real>::pivot(int row, int column) {
  constexpr int rows_between_checks = 64;
  const int length = columns_ + 2;
  Real* source = &at(row, 0);
  const Real scale = -1 / source[column];
  source[column] = -1;
  for (int j = 0; j < length; ++j) source[j] *= scale;
  for (int i = 0; i < rows_ + 2; ++i) {
    if (i % rows_between_checks == 0) control_.check();
    if (i == row || leading(at(i, column)) == 0) continue;
    const Real factor = at(i, column);
    at(i, column) = 0;
    add_scaled(length, factor, source, &at(i, 0));
  }
  std::swap(basic_[row], nonbasic_[column]);
  control_.spend(tuning::pivot_effort * tolerance_bits_ * rows_ * columns_);
}

template <class Real>
void Tableau<Real>::perturb(Phase phase) {
  const int constants = lines(phase);
  for (int place = 0; place < places(phase); ++place) {
    const Real& constant = along(phase, constants, place);
    const double share = 1 + static_cast<double>(random_()) / std::minstd_rand::max();
    along(phase, constants + 1, place) =
        (leading(constant) < 0 ? Real(-constant) : constant) + tolerance_ * (share * tuning::perturbation);
  }
}

template <class Real>
std::optional<int> Tableau<Real>::steepest_line(Phase phase) {
  std::vector<int> violated;
  const Leading<Real> least = -leading(tolerance_);
  for (int line = 0; line < lines(phase); ++line) {
    if (leading(along(phase, line, places(phase))) < least) violated.push_back(line);
  }
  if (violated.empty()) return std::nullopt;
  std::vector<double> lengths(violated.size(), 1);
  if (phase == Phase::Dual) {
    for (int k = 0; k < count(violated); ++k) lengths[k] += squared_length(&at(violated[k], 0), columns_);
  } else {
    for (int i = 0; i < rows_; ++i) {
      for (int k = 0; k < count(violated); ++k) lengths[k] += squared_length<Real>(&at(i, violated[k]), 1);
    }
  }
  for (int k = 0; k < count(violated); ++k)
    lengths[k] = roughly(along(phase, violated[k], places(phase))) / std::sqrt(lengths[k]);
  return violated[std::ranges::min_element(lengths) - lengths.begin()];
}

template <class Real>
std::optional<int> Tableau<Real>::ratio_test(Phase phase, int line) {
  struct Candidate {
    int place;
    Leading<Real> rate;
    Leading<Real> room;
  };
  const Leading<Real> least = leading(tolerance_) * tuning::perturbation;
  std::vector<Candidate> candidates;
  std::optional<Leading<Real>> longest;
  for (int place = 0; place < places(phase); ++place) {
    const Leading<Real> rate = (phase == Phase::Dual ? 1 : -1) * leading(along(phase, line, place));
    if (!(rate > least)) continue;
    Real& room = along(phase, lines(phase) + 1, place);
    if (leading(room) < 0) room = tolerance_;
    const Leading<Real> step = (leading(room) + leading(tolerance_)) / rate;
    if (!longest || step < *longest) longest = step;
    candidates.push_back({place, rate, leading(room)});
  }
  const Candidate* best = nullptr;
  for (const Candidate& candidate : candidates) {
    if (candidate.room / candidate.rate <= longest.value() && (best == nullptr || candidate.rate > best->rate))
      best = &candidate;
  }
  return best != nullptr ? std::optional(best->place) : std::nullopt;
}

template <class Real>
bool Tableau<Real>::optimise(int most_pivots) {
  for (int turn = 0; turn < tuning::most_phases; ++turn) {
    const Phase phase = turn % 2 == 0 ? Phase::Dual : Phase::Primal;
    std::optional<int> line = steepest_line(phase);
    if (!line && turn > 0) return true;
    for (perturb(phase); line; line = steepest_line(phase)) {
      const std::optional<int> place = ratio_test(phase, *line);
      if (!place || most_pivots-- == 0) return false;
      phase == Phase::Dual ? pivot(*line, *place) : pivot(*place, *line);
    }
  }
  return false;
}

template <class Real>
Supports Tableau<Real>::basis() const {
  Supports supports;
  for (const int variable : nonbasic_) {
    if (variable < rows_) supports.maximizer.push_back(variable);
  }
  for (const int variable : basic_) {
    if (variable >= rows_) supports.minimizer.push_back(variable - rows_);
  }
  return supports;
}

template <class Real>
std::vector<double> Tableau<Real>::weights(Role role) const {
  std::vector<double> weights(role == Role::Maximizer ? rows_ : columns_);
  for (int j = 0; j < columns_ && role == Role::Maximizer; ++j) {
    if (nonbasic_[j] < rows_) weights[nonbasic_[j]] = roughly(at(rows_, j));
  }
  for (int i = 0; i < rows_ && role == Role::Minimizer; ++i) {
    if (basic_[i] >= rows_) weights[basic_[i] - rows_] = roughly(at(i, columns_));
  }
  return weights;
}

template class Tableau<double>;
template class Tableau<Extended>;
template class Tableau<mpf_class>;

}  // namespace motzkin::matrix_games
