#pragma once

#include "check/membership/clique_search.hpp"
#include "check/quadratic/part.hpp"

namespace motzkin::quadratic {

/// A part of a program without its constraints, and with each product of the cost bounded by a linear term. The cost is
/// then at least a constant less the weight of a set of places without a conflict. Numbers are in the cost's unit.
class Packing {
 public:
  /// Throws Stopped.
  Packing(const Part& part, const Control& control);

  std::int64_t constant() const { return constant_; }
  /// Its vertices are places.
  membership::CliqueSearch& search() { return search_; }
  const membership::CliqueSearch& search() const { return search_; }

 private:
  Packing(const Part& part, const FixedForm& cost, const Control& control);

  std::int64_t constant_;
  membership::CliqueSearch search_;
};

/// Whether a search shows that the true cost reaches the level, all over the part. Throws Stopped.
bool packing_reaches(const Part& part, const Rational& level, const Control& control);

}  // namespace motzkin::quadratic
