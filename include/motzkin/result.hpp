#pragma once

#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "motzkin/certificate.hpp"
#include "motzkin/rational.hpp"
#include "motzkin/reading.hpp"
#include "motzkin/role.hpp"

// What a solve returns. The fields mirror the result file, which docs/results.md describes.
namespace motzkin {

enum class Status { Optimal, Limit, Infeasible, Unbounded };

const char* status_name(Status status);

using RealMatrix = std::vector<std::vector<double>>;

struct Atom {
  double weight = 0;
  std::optional<Rational> exact_weight;
  std::vector<double> point;
  std::optional<int> sample;     ///< in a Wasserstein ball: the one that was moved here, counted from 0
  std::vector<double> response;  ///< an optimal solution of the recourse
};

/// How fast the value rises with the right side of a row, as the model writes it.
struct Price {
  std::string row;
  double price = 0;
};

/// A mixed strategy, or a completely positive matrix as the sum of weight * point * point'.
struct Strategy {
  std::string name;
  std::vector<std::string> variables;  ///< names the entries of a point; empty for a matrix
  std::vector<Atom> atoms;
  RealMatrix matrix;  ///< empty in a game
  /// When there are any, an atom stands for its orbit under these permutations of a point's entries.
  std::vector<std::vector<int>> symmetries;
  /// Mass at infinity: the limit, as t grows, of the probability weight / t^direction_degree at the place where
  /// variable i is t^direction_powers[i] * point[i]. A bounded variable has the power 0.
  std::vector<Atom> directions;
  int direction_degree = 0;
  std::vector<int> direction_powers;
  std::vector<Price> prices;  ///< of this player's expectations, moments and radius

  std::vector<std::string> response_variables;  ///< names the entries of a response
};

/// One relaxation. Its value is no bound on the true value.
struct HierarchyLevel {
  PerRole<int> order;
  std::optional<double> value;  ///< empty when the relaxation has no finite value
  double accuracy = 0;          ///< the largest relative residual or gap of its solution
  double seconds = 0;
  int iterations = 0;
  PerRole<int> moments;  ///< after presolve
  PerRole<std::vector<int>> ranks;
  PerRole<bool> flat;
  PerRole<RealMatrix> spectra;  ///< the falling eigenvalues behind each of the ranks
};

/// The work of the oracle method.
struct OracleRun {
  int rounds = 0;
  PerRole<int> points;             ///< in the last linear program
  PerRole<std::string> responses;  ///< how each side's best responses were found
  int nodes = 0;                   ///< of all branch-and-bound trees
};

/// The search over the points of a pure player, or over the whole scalars of a program.
struct BranchingRun {
  int nodes = 0;
  /// Proved bounds on the value for one who may randomise.
  std::optional<double> randomised_lower;
  std::optional<double> randomised_upper;
  std::optional<double> gain;  ///< of randomising; empty unless both values are known
};

/// The proved bounds at one moment of a solve.
struct Milestone {
  double seconds = 0;
  std::optional<double> lower;
  std::optional<double> upper;
};

/// The floating-point solution of a plain semidefinite program.
struct SdpSolution {
  std::vector<double> x;  ///< for an unbounded program, the ray
  double primal_objective = 0;
  double dual_objective = 0;
  double primal_error = 0;
  double dual_error = 0;
  int iterations = 0;
};

struct Result {
  static constexpr int current_version = 1;

  Status status = Status::Limit;
  std::string message;
  std::optional<double> value;
  std::optional<Rational> exact;
  std::optional<double> lower;  ///< exact_lower, rounded down
  std::optional<double> upper;  ///< exact_upper, rounded up
  std::optional<Rational> exact_lower;
  std::optional<Rational> exact_upper;
  double gap = 1e-6;                   ///< the gap that was asked for
  std::vector<std::string> numerical;  ///< the claims that rest on floating point alone
  std::vector<std::string> conflict;   ///< of an infeasible model: rows that cannot all hold

  std::string method;
  std::string choice;  ///< why Method::Auto took that method
  std::vector<HierarchyLevel> hierarchy;
  std::optional<OracleRun> oracle;
  std::optional<BranchingRun> branching;
  std::vector<Milestone> history;  ///< one entry each time a bound moved
  double seconds = 0;
  double proof_seconds = 0;  ///< the part of `seconds` spent on certifying and verifying

  PerRole<std::optional<Strategy>> strategies;
  /// Whether a combination of the side's constraints is strictly copositive; empty when undecided.
  PerRole<std::optional<bool>> strictly_copositive;
  std::map<std::string, std::variant<double, RealMatrix>> variables;  ///< of a cop-cp program
  std::map<std::string, std::vector<Atom>> decompositions;            ///< of its matrices
  std::optional<SdpSolution> sdp;

  Certificate certificate;

  std::vector<std::string> warnings;  ///< sentences on what may not be as the user meant it
  std::optional<TableReading> table;  ///< how the input was read, if it was a table
};

}  // namespace motzkin
