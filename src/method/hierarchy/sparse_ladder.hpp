#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "method/hierarchy/localizers.hpp"
#include "method/reduced/reduced_problem.hpp"

namespace motzkin::hierarchy {

/// The modelled seconds of a side's sparse relaxation, from building it to the proof.
double sparse_effort(const ReducedSide& side, const RelaxationSpec& spec);

/// Ever stronger sparse relaxations of one side. The first has the least cliques. Each order comes with few
/// localizers, and then with the products of constraints within each clique. After those comes the cheapest of a higher
/// order, cliques that take in more constraints, and merged cliques.
class SparseLadder {
 public:
  SparseLadder(const ReducedProblem& reduced, Role role, int highest_order);

  /// Nothing once there is no further one.
  const std::optional<RelaxationSpec>& rung() const { return rung_; }
  /// Whether all variables are real and linear. The means are then a point, and nothing stronger exists.
  bool is_exact() const;

  /// Throws Stopped.
  void climb(const Control& control);
  /// Leaves out the orders that a dense relaxation has covered.
  void skip_to(int order);

 private:
  struct Candidate {
    RelaxationSpec spec;
    CliqueWidths widths;
    double price = 0;
  };

  std::shared_ptr<const SideCover> cover_with(CliqueWidths widths) const;
  std::optional<Candidate> widened(int CliqueWidths::*width, double weight, const Control& control) const;

  const ReducedSide& side_;
  int highest_order_;
  std::shared_ptr<const std::vector<std::vector<Monomial>>> orbits_;
  std::optional<RelaxationSpec> rung_;
  CliqueWidths widths_;
};

}  // namespace motzkin::hierarchy
