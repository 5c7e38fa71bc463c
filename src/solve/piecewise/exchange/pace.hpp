#pragma once

#include <algorithm>
#include <cmath>

#include "solve/piecewise/exchange/tuning.hpp"
#include "solve/piecewise/findings.hpp"
#include "solve/piecewise/tuning.hpp"

namespace motzkin::piecewise {

/// How much effort and error an engine allows its parts.
class Pace {
 public:
  explicit Pace(const Findings& findings) : findings_(findings) {}

  /// Calls `advance` until it returns false, the game is settled or the allowance is spent.
  template <class Advance>
  void work(double allowance, Advance advance) {
    start_ = findings_.control.effort();
    allowance_ = allowance;
    while (advance() && !findings_.is_settled() && spent() < before_ + allowance) findings_.control.check();
    before_ = spent();
  }

  /// While it works.
  double spent() const { return before_ + findings_.control.effort() - start_; }
  double allowance() const { return allowance_; }
  /// For a nested solve, which starts afresh if that was too little.
  double patience() const {
    return std::min(allowance_, std::max(exchange_tuning::least_patience, exchange_tuning::patience_growth * spent()));
  }

  /// Whether bounds along the way are to be proved now.
  bool reports() {
    if (spent() < next_report_) return false;
    next_report_ = exchange_tuning::report_growth * spent();
    return true;
  }

  double report_effort() const { return exchange_tuning::report_share * spent(); }

  /// The relative gap that its parts aim at.
  double gap() const { return findings_.options.gap / std::pow(exchange_tuning::tightening, stalls_); }
  /// What one bound may lose, where the value is of that size.
  double slack(double size) const {
    return tuning::gap_share * gap() * (std::isfinite(size) ? std::max(1.0, std::abs(size)) : 1);
  }
  int stalls() const { return stalls_; }
  /// After a round without progress. Returns false if it is time to give up.
  bool tighten() { return ++stalls_ <= exchange_tuning::most_stalls; }

 private:
  const Findings& findings_;
  double start_ = 0;   // of this step, on the clock of effort
  double before_ = 0;  // in earlier steps
  double allowance_ = 0;
  double next_report_ = exchange_tuning::first_report;
  int stalls_ = 0;
};

}  // namespace motzkin::piecewise
