#include "numeric/lp/scaling.hpp"

#include <algorithm>
#include <cmath>

#include "base/algebra/integers.hpp"
#include "base/support/count.hpp"
#include "numeric/lp/tuning.hpp"

namespace motzkin::lp {

int binary_size(const Rational& number) { return bit_length(number.get_num()) - bit_length(number.get_den()); }

double times_power_of_two(const Rational& number, int exponent) {
  long above = 0;
  long below = 0;
  const double ratio = mpz_get_d_2exp(&above, number.get_num_mpz_t()) / mpz_get_d_2exp(&below, number.get_den_mpz_t());
  return std::ldexp(ratio, static_cast<int>(std::min<long>(above - below + exponent, tuning::largest_exponent)));
}

void Scaling::add_term(const Rational& coefficient, int first, int second) {
  if (coefficient == 0) return;
  terms_.push_back({{first + 1, second + 1}, static_cast<float>(binary_size(coefficient))});
}

void Scaling::add_end(int variable, const Rational& end) {
  if (end == 0) return;
  begin_line();
  add_term(1, variable);
  add_term(end);
}

double Scaling::size(const Term& term) const {
  return term.bits + variables_[term.factors[0]] + variables_[term.factors[1]];
}

double Scaling::mean_size(std::size_t line) const {
  double sum = 0;
  for (std::size_t t = starts_[line]; t < starts_[line + 1]; ++t) sum += size(terms_[t]);
  return sum / static_cast<double>(std::max<std::size_t>(starts_[line + 1] - starts_[line], 1));
}

/// Each term is made homogeneous of degree 2 with the number 1, which gets an exponent too. A linear line has the same
/// second factor throughout, so only the first is moved.
void Scaling::balance() {
  const std::size_t lines = starts_.size();
  starts_.push_back(terms_.size());
  for (int round = 0; round < tuning::scaling_rounds; ++round) {
    std::vector<double> excess(variables_.size());
    std::vector<int> terms(variables_.size());
    for (std::size_t line = 0; line < lines; ++line) {
      if (starts_[line + 1] < starts_[line] + 2) continue;
      const double mean = mean_size(line);
      const int moved = terms_[starts_[line + 1] - 1].factors[1] == 0 ? 1 : 2;
      for (std::size_t t = starts_[line]; t < starts_[line + 1]; ++t) {
        const double above_mean = size(terms_[t]) - mean;
        for (int f = 0; f < moved; ++f) {
          excess[terms_[t].factors[f]] += above_mean;
          ++terms[terms_[t].factors[f]];
        }
      }
    }
    double largest_step = 0;
    for (int v = 0; v < count(variables_); ++v) {
      const double step = 0.5 * excess[v] / std::max(terms[v], 1);
      variables_[v] -= step;
      largest_step = std::max(largest_step, std::abs(step));
    }
    if (largest_step < tuning::least_scaling_step) break;
  }
  const double of_one = variables_[0];
  for (double& exponent : variables_) exponent = std::round(exponent - of_one);
  for (std::size_t line = 0; line < lines; ++line) lines_.push_back(static_cast<int>(std::lround(mean_size(line))));
  terms_ = {};
}

double Scaling::scaled(int line, const Rational& coefficient, int first, int second) const {
  return times_power_of_two(coefficient, of_variable(first) + of_variable(second) - lines_[line]);
}

}  // namespace motzkin::lp
