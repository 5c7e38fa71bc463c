#include "method/piecewise/cells/frame.hpp"

#include <cmath>

#include "base/support/count.hpp"
#include "model/piecewise/plain_program.hpp"

namespace motzkin::piecewise {
namespace {

double spread_of_samples(const Party& party, int v) {
  double sum = 0;
  double squares = 0;
  for (const Point& sample : party.samples) {
    const double offset = Rational(sample[v] - party.samples[0][v]).get_d();
    sum += offset / party.measures();
    squares += offset * offset / party.measures();
  }
  return std::sqrt(std::max(squares - sum * sum, 0.0));
}

}  // namespace

Frame::Frame(const Symbols& symbols, const Party& party)
    : party_(party), centres_(party.variables.size(), NAN), spreads_(party.variables.size()) {
  for (const int degree : {1, 2}) {
    for (const Expectation& row : party.rows) {
      const std::vector<Symbol> own = row.integrand.symbols();
      if (own.size() != 1 || position_of(own[0]) < 0 || row.integrand.degree() != degree) continue;
      const double square = row.integrand.coefficient({own[0], own[0]}).get_d();
      const double slope = row.integrand.coefficient({own[0]}).get_d();
      const double constant = row.integrand.constant().get_d();
      double& centre = centres_[position_of(own[0])];
      if (std::isnan(centre)) centre = degree == 1 ? -constant / slope : -slope / (2 * square);
      if (degree == 2)
        spreads_[position_of(own[0])] = std::sqrt(std::abs((constant + slope * centre) / square + centre * centre));
    }
  }
  Box ranges = symbols.ranges();
  add_implied_ends(party.conditions, ranges);
  double total = 0;
  for (int v = 0; v < count(centres_); ++v) {
    const Symbol variable = party.variables[v];
    const auto& [lower, upper] = ranges[variable];
    double& spread = spreads_[v];
    if (!party.samples.empty()) spread = spread_of_samples(party, v);
    for (const Condition& condition : party.conditions) {
      const double square = condition.polynomial.coefficient({variable, variable}).get_d();
      if (square >= 0 || spread > 0) continue;
      const double vertex = -condition.polynomial.coefficient({variable}).get_d() / (2 * square);
      if (std::isnan(centres_[v])) centres_[v] = vertex;
      spread = std::sqrt(std::abs(condition.polynomial.constant().get_d() / square)) / std::sqrt(count(centres_));
    }
    if (lower && upper) {
      const double half = Rational(*upper - *lower).get_d() / 2;
      if (std::isnan(centres_[v])) centres_[v] = lower->get_d() + half;
      spread = spread > 0 ? std::min(spread, half) : half;
    }
    if (std::isnan(centres_[v])) centres_[v] = lower.value_or(upper.value_or(0)).get_d();
    if (!(spread > 0)) spread = centres_[v] != 0 ? std::abs(centres_[v]) : 1;
    total += spread;
  }
  if (total > 0) mean_spread_ = total / count(spreads_);
}

int Frame::position_of(Symbol symbol) const {
  const std::vector<Symbol>& variables = party_.variables;
  return !variables.empty() && symbol >= variables.front() && symbol <= variables.back() ? symbol - variables.front()
                                                                                         : -1;
}

double Frame::centre(Symbol symbol, int measure) const {
  const int v = position_of(symbol);
  return v < 0 ? 0 : party_.samples.empty() ? centres_[v] : party_.samples[measure][v].get_d();
}

}  // namespace motzkin::piecewise
