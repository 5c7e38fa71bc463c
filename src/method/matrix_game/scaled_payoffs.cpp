#include "method/matrix_game/scaled_payoffs.hpp"

#include <algorithm>
#include <random>

#include "base/support/count.hpp"
#include "method/matrix_game/tuning.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin::matrix_games {
namespace {

Rational median_of(std::vector<Rational> numbers) {
  const auto middle = numbers.begin() + std::ssize(numbers) / 2;
  std::nth_element(numbers.begin(), middle, numbers.end());
  return *middle;
}

double rounded_like(double /*zero*/, const Rational& number) {
  return abs(number) < tuning::largest_payoff ? to_double(number) : sgn(number) * tuning::largest_payoff;
}

Extended rounded_like(const Extended& /*zero*/, const Rational& number) {
  const double high = rounded_like(0.0, number);
  return std::abs(high) < tuning::largest_payoff ? Extended(high) + Rational(number - high).get_d() : high;
}

mpf_class rounded_like(const mpf_class& zero, const Rational& number) { return {number, zero.get_prec()}; }

double times(double unit, std::uint64_t count) { return unit * static_cast<double>(count); }

Extended times(const Extended& unit, std::uint64_t count) {
  const std::uint64_t low = count % (1U << 16);
  return unit * (Extended(static_cast<double>(count - low)) + static_cast<double>(low));
}

mpf_class times(const mpf_class& unit, std::uint64_t count) { return unit * static_cast<unsigned long>(count); }

/// The median, and the median distance from it of those that differ.
std::pair<Rational, Rational> centre_and_unit(const RationalArray& payoffs) {
  const int columns = payoffs.columns();
  const int entries = payoffs.rows() * columns;
  std::minstd_rand random;  // NOLINT(cert-msc*): the same game is to get the same answer
  std::vector<Rational> sample;
  for (int k = 0; k < std::min(entries, tuning::sampled_entries); ++k) {
    const int at = entries <= tuning::sampled_entries ? k : static_cast<int>(random() % entries);
    sample.push_back(payoffs(at / columns, at % columns));
  }
  const Rational centre = median_of(sample);
  std::erase(sample, centre);
  for (int at = 0; at < entries && sample.empty(); ++at) {
    if (Rational entry = payoffs(at / columns, at % columns); entry != centre) sample.push_back(std::move(entry));
  }
  for (Rational& entry : sample) entry = abs(entry - centre);
  return {centre, sample.empty() ? Rational(1) : median_of(std::move(sample))};
}

}  // namespace

ScaledArray ScaledArray::of(const std::shared_ptr<const RationalArray>& payoffs) {
  const auto [centre, unit] = centre_and_unit(*payoffs);
  if (abs(centre) <= unit * tuning::farthest_centre) return {payoffs, 0, centre, unit};
  const auto shifted = std::make_shared<RationalArray>(payoffs->rows(), payoffs->columns());
  for (int i = 0; i < payoffs->rows(); ++i) {
    for (int j = 0; j < payoffs->columns(); ++j) shifted->set(i, j, (*payoffs)(i, j) - centre);
  }
  return {shifted, centre, 0, unit};
}

ScaledArray ScaledArray::part(const Supports& strategies) const {
  const auto chosen = std::make_shared<RationalArray>(count(strategies.maximizer), count(strategies.minimizer));
  for (int i = 0; i < chosen->rows(); ++i) {
    for (int j = 0; j < chosen->columns(); ++j)
      chosen->set(i, j, (*entries)(strategies.maximizer[i], strategies.minimizer[j]));
  }
  return {chosen, shift, centre, unit};
}

template <class Real>
ScaledPayoffs<Real>::ScaledPayoffs(const ScaledArray& array, const Real& zero)
    : payoffs_(*array.entries), zero_(zero), centre_(rounded_like(zero, array.centre / array.unit)) {
  units_.reserve(payoffs_.units().size());
  for (const Rational& unit : payoffs_.units()) units_.push_back(rounded_like(zero, unit / array.unit));
}

template <class Real>
std::vector<Real> ScaledPayoffs<Real>::row(int i) const {
  std::vector<Real> entries(columns(), zero_);
  for (int j = 0; j < columns(); ++j) {
    const RationalArray::Entry entry = payoffs_.entry(i, j);
    const Real magnitude = times(units_[entry.unit], entry.count);
    entries[j] = magnitude * (entry.negative ? -1.0 : 1.0) - centre_;
  }
  return entries;
}

template class ScaledPayoffs<double>;
template class ScaledPayoffs<Extended>;
template class ScaledPayoffs<mpf_class>;

Vector payoffs_against(const ScaledPayoffs<double>& payoffs, Role role, const Vector& weights) {
  Vector replies(role == Role::Maximizer ? payoffs.columns() : payoffs.rows());
  for (int i = 0; i < payoffs.rows(); ++i) {
    if (role == Role::Minimizer) {
      replies[i] = dot(payoffs.row(i), weights);
    } else if (weights[i] != 0) {
      motzkin::add_scaled(count(replies), weights[i], payoffs.row(i).data(), replies.data());
    }
  }
  return replies;
}

Supports contenders(const ScaledPayoffs<double>& payoffs, const Supports& basis, const PerRole<Vector>& weights) {
  Supports strategies = basis;
  for (const Role role : both_roles) {
    Vector costs = payoffs_against(payoffs, opponent(role), weights[opponent(role)]);
    for (double& cost : costs) cost *= cost_sign(role);
    double worst = -HUGE_VAL;
    for (const int strategy : basis[role]) worst = std::max(worst, std::exchange(costs[strategy], HUGE_VAL));
    for (int strategy = 0; strategy < count(costs); ++strategy) {
      if (costs[strategy] <= worst + tuning::contender_margin) strategies[role].push_back(strategy);
    }
  }
  return strategies;
}

}  // namespace motzkin::matrix_games
