#pragma once

#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "motzkin/expression.hpp"
#include "motzkin/rational.hpp"
#include "motzkin/role.hpp"

// The three kinds of model. Their fields mirror the model file, which docs/models.md describes.
namespace motzkin {

enum class VariableType { Binary, Integer, Real, CompletelyPositive };

struct VariableGroup {
  std::vector<std::string> names;
  VariableType type = VariableType::Real;
  std::optional<Rational> lower = Rational(0);  ///< empty: minus infinity
  std::optional<Rational> upper;                ///< empty: infinity
  int size = 0;                                 ///< the order of a completely positive matrix
};

using Data = std::map<std::string, std::variant<Rational, RationalMatrix>>;

enum class Play { Mixed, Pure };

/// What is known of the first two moments of a player's variables, in the order in which they are declared.
struct Moments {
  std::vector<Rational> mean;
  RationalMatrix covariance;  ///< the second moments about `mean`
  bool at_most = false;       ///< whether `covariance` only bounds them, in the semidefinite order
  /// With it, the true mean m is free in (m - mean)' covariance^-1 (m - mean) <= mean_within.
  std::optional<Rational> mean_within;
};

enum class Norm { One, Two, Infinity };

/// The distributions that equally likely samples can be moved to, with E |move|^order <= radius^order.
struct Wasserstein {
  RationalMatrix samples;  ///< one a row
  Rational radius;
  Norm norm = Norm::One;
  int order = 1;
};

struct Player {
  std::string name;
  std::vector<VariableGroup> variables;
  std::vector<Constraint> constraints;   ///< hold at every point
  std::vector<Constraint> expectations;  ///< hold on average
  Play play = Play::Mixed;
  std::optional<Moments> moments;
  std::optional<Wasserstein> wasserstein;
};

/// A linear program that is solved once both players' points are known. Its optimal value adds to the payoff.
struct Recourse {
  std::vector<VariableGroup> variables;
  std::vector<Constraint> constraints;
  Role direction = Role::Minimizer;
  std::vector<Expression> objective;  ///< added up
};

/// max min of the expected payoff, over probability distributions on each player's points.
struct Game {
  std::string name;
  Data data;
  PerRole<std::optional<Player>> players;
  std::vector<Expression> payoff;  ///< added up
  std::vector<std::map<std::string, std::string>> symmetries;
  std::optional<Recourse> recourse;
  std::vector<Constraint> robust_constraints;  ///< hold for the pure player's point, at every point of the other
};

struct ConePlayer {
  std::string name;
  std::string matrix;
  int size = 0;
  std::vector<Constraint> constraints;
};

/// max min of a bilinear payoff, over two completely positive matrices.
struct CpMaxMin {
  std::string name;
  Data data;
  PerRole<ConePlayer> players;
  std::vector<Expression> payoff;  ///< added up
};

/// A linear program over scalars and completely positive matrices, in which some matrices must be copositive.
struct CopCp {
  std::string name;
  Data data;
  std::vector<VariableGroup> variables;
  Role direction = Role::Maximizer;
  std::vector<Expression> objective;  ///< added up
  std::vector<Constraint> constraints;
  std::vector<Expression> copositive;
};

using Model = std::variant<Game, CpMaxMin, CopCp>;

/// Throws InputError at the first fault of the model.
void validate(const Model& model);

}  // namespace motzkin
