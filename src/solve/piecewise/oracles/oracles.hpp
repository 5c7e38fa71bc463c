#pragma once

#include "solve/piecewise/oracles/reply_oracle.hpp"

namespace motzkin::piecewise {

/// All the oracles that apply to one setting. Every point that they return lies in the set. Each call throws Stopped.
class Oracles {
 public:
  explicit Oracles(const OracleSetting& setting);

  Mixture search(const ReplyProblem& problem, const Mixture& starts);
  /// The answers of those that tried. Only the last can be final.
  std::vector<ProvedReply> prove(const ReplyProblem& problem, const Demand& demand);

  /// Of the one that gave the last floor.
  const char* description() const { return description_; }
  int nodes() const { return nodes_; }

 private:
  void keep_feasible(Mixture& points) const;

  OracleSetting setting_;
  std::vector<std::unique_ptr<ReplyOracle>> oracles_;
  const char* description_ = "";
  int nodes_ = 0;
};

}  // namespace motzkin::piecewise
