#pragma once

#include <cmath>
#include <memory>

#include "method/oracle/relaxations/node_relaxation.hpp"
#include "method/reduced/reduced_problem.hpp"
#include "motzkin/certificate.hpp"

namespace motzkin::oracle {

/// The points of one measure.
struct ResponseSet {
  const SymbolTable& symbols;
  const Measure& measure;
  const FeasibleSet& feasible_set;

  const Domain& domain() const { return feasible_set.domain(); }
};

struct SearchRequest {
  RealPolynomial cost;
  std::vector<Vector> starts;
  bool thorough = false;  ///< the answer may end the solve, so it is worth more random starts
};

struct ProofRequest {
  Polynomial cost;
  BoundGoal goal;
  double patience = HUGE_VAL;  ///< the most effort for work that shows nothing until it ends
  double deadline = HUGE_VAL;  ///< the reading of the control's effort at which a tree stops growing
};

/// A floor of a cost, which the checker has yet to confirm.
struct ProvedResponse {
  FloorProof proof;
  double floor = -HUGE_VAL;
  std::vector<Vector> better_points;  ///< below the goal's target + slack / 2
  bool is_cut_short = false;          ///< with more effort, the floor could be higher
  double needed_patience = 0;         ///< if only that much can raise it
  int nodes = 0;
  const char* method = "";
};

/// One way to minimise costs over one measure's points. It may offer either half. Both throw Stopped.
class BestResponse {
 public:
  BestResponse() = default;
  BestResponse(const BestResponse&) = delete;
  BestResponse& operator=(const BestResponse&) = delete;
  virtual ~BestResponse() = default;

  /// Feasible points of low cost. Nothing: it is not for this cost.
  virtual std::optional<std::vector<Vector>> search(const SearchRequest& /*request*/, Random& /*random*/,
                                                    const Control& /*control*/) {
    return std::nullopt;
  }

  /// Tries to show that the cost is at least the target. Nothing: it is not for this cost.
  virtual std::optional<ProvedResponse> prove(const ProofRequest& /*request*/, Random& /*random*/,
                                              const Control& /*control*/) {
    return std::nullopt;
  }
};

// Each of these is null for a set that it is not for.

/// Proves by a dynamic program or enumeration, on integer variables.
std::unique_ptr<BestResponse> exhaustive_response(const ResponseSet& set);
/// Searches and proves with the copositivity test, for a quadratic on the simplex.
std::unique_ptr<BestResponse> simplex_response(const ResponseSet& set);
/// Searches with a linear program, for a linear cost under linear constraints.
std::unique_ptr<BestResponse> linear_response(const ResponseSet& set);
/// Searches by coordinate descent, for a quadratic in binaries and reals without constraints.
std::unique_ptr<BestResponse> box_response(const ResponseSet& set);
/// Proves by branch and cut, for a quadratic in many variables.
std::unique_ptr<BestResponse> quadratic_response(const ResponseSet& set);
/// Searches locally, and proves by branch and bound. It is for every set and cost.
std::unique_ptr<BestResponse> general_response(const ResponseSet& set);

/// All the ways for one measure, the more special first.
class BestResponses {
 public:
  explicit BestResponses(const ResponseSet& set);

  /// By the first way that is for the cost.
  std::vector<Vector> search(const SearchRequest& request, Random& random, const Control& control);
  /// By each in turn, until one reaches the target or finds a better point. Gives the highest floor.
  ProvedResponse prove(ProofRequest request, Random& random, const Control& control);

 private:
  const Domain& domain_;
  std::vector<std::unique_ptr<BestResponse>> ways_;
};

/// The request's starts and some random ones, where a descent from each takes that effort.
std::vector<Vector> with_random_starts(const SearchRequest& request, const FeasibleSet& feasible_set, double effort,
                                       Random& random);

}  // namespace motzkin::oracle
