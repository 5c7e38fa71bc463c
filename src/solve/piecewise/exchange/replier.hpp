#pragma once

#include "method/piecewise/exchange/support.hpp"
#include "solve/piecewise/findings.hpp"
#include "solve/piecewise/oracles/oracles.hpp"

namespace motzkin::piecewise {

/// A side that may mix, with the points that its replies have brought. Each function throws Stopped.
class Replier {
 public:
  /// The prices of its support's scaled rows, and what raising them may cost.
  struct Pricing {
    Vector prices;
    double raise = 0;
    bool raises_zeros = true;
  };

  struct Answer {
    std::vector<int> columns;
    bool is_final = false;
  };

  Replier(Findings& findings, Role role);

  /// Columns that are good against a strategy, or against none. The search starts where there is weight.
  std::vector<int> search(const std::vector<Mixture>& opposing, const Pricing& pricing, const Vector& weights);
  /// Gives the opponent's guarantee its prices and a floor, and offers it.
  Answer secure(StatedGuarantee guarantee, const Pricing& pricing, const Demand& demand);

  void report(OracleRun& run) const;

  const Role role;
  Support support;

 private:
  Findings& findings_;
  Oracles oracles_;
};

}  // namespace motzkin::piecewise
