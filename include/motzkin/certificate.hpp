#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "motzkin/rational.hpp"
#include "motzkin/role.hpp"

// The proof that comes with a result. docs/certificates.md defines every field.
namespace motzkin {

/// A point of one measure, and its weight. A scalar has an empty point, and its value as the weight.
struct ExactAtom {
  int measure = 0;
  Rational weight;
  std::vector<Rational> point;
};

/// The product of some inequalities, times the sum over the factor's rows of (2^exponent row . basis)^2.
struct SumOfSquares {
  std::vector<int> inequalities;
  std::vector<std::vector<int>> basis;  ///< monomials, each a list of coordinates
  int exponent = 0;
  std::vector<std::vector<std::int64_t>> factor;  ///< a short row goes on with zeros
};

/// coefficient * monomial * equality
struct EqualityMultiple {
  int equality = 0;
  std::vector<int> monomial;
  Rational coefficient;
};

/// Cuts the range of a measure's variable, counted from 0, in two.
struct Split {
  int variable = 0;
  Rational at;
};

/// A node of a branching tree: a split, a concave direction, or else a leaf with its proof.
struct TreeNode {
  std::optional<Split> split;
  std::vector<Rational> direction;
  std::vector<SumOfSquares> squares;
  std::vector<EqualityMultiple> multiples;

  bool is_leaf() const { return !split && direction.empty(); }
};

/// weight * vector * vector'
struct RankOne {
  Rational weight;
  std::vector<Rational> vector;
};

/// Shows that no set of indices is the least that holds a counterexample.
struct CopositiveProof {
  std::vector<int> reductions;   ///< rows that are dropped or eliminated first, in this order
  std::vector<int> exponents;    ///< of the powers of two that scale what remains; empty for none
  std::optional<RankOne> cover;  ///< makes up for every negative entry, and so weighs the cliques
  std::vector<std::string> steps;
};

/// On the simplex, a quadratic is at least `level` where 2^bits (its matrix - level), rounded down, is copositive.
struct CopositiveFloor {
  Rational level;
  int bits = 0;
  CopositiveProof proof;
  std::optional<int> budget;    ///< the inequality that cuts the simplex from a corner, in a domain that is a box
  std::optional<int> epigraph;  ///< an inequality that is first subtracted, `multiplier` times
  Rational multiplier;
};

/// What presolve chose for one side. Variables and conditions are counted within the side's first measure.
struct Presolve {
  struct Term {
    std::vector<int> monomial;
    Rational coefficient;
  };

  /// A divisor of an equality's polynomial that has the same zeros, and takes its place.
  struct Factor {
    int condition = 0;
    std::vector<Term> terms;
  };

  /// An empty end stays as it is.
  struct Range {
    int variable = 0;
    std::optional<Rational> lower;
    std::optional<Rational> upper;
  };

  /// Narrower ranges, which follow from a sum of multiples of conditions.
  struct Step {
    std::vector<int> conditions;
    std::vector<Rational> multipliers;  ///< one for each of those
    std::vector<Range> ranges;
  };

  /// An unbounded variable is origin + scale * (up - down) / u0^power in the homogeneous coordinates.
  struct Placement {
    int variable = 0;
    Rational origin;
    Rational scale = 1;
    int power = 1;
  };

  std::vector<Factor> factors;
  std::vector<Step> steps;
  std::vector<Placement> placements;
  std::vector<Rational> row_scales;  ///< in a proof of infeasibility, what each row's violation is divided by
  std::vector<int> unused;           ///< real variables that nothing depends on, and which are fixed

  bool empty() const {
    return factors.empty() && steps.empty() && placements.empty() && row_scales.empty() && unused.empty();
  }
};

/// Multiples of a convex program's conditions. They bound its cost in a box, or show that the box holds no point.
struct Combination {
  bool infeasible = false;
  std::vector<int> conditions;
  std::vector<Rational> multipliers;  ///< one for each of those
  std::vector<Rational> tangent;      ///< where the quadratics are linearised; empty: at 0
};

/// A split with two children, narrower ranges with one child, or else a leaf.
struct ProgramNode {
  std::optional<Split> split;
  Combination combination;              ///< of a leaf, or for what the narrower ranges leave out
  std::vector<Presolve::Range> ranges;  ///< of whole variables
};

/// A linear inequality that holds wherever the whole variables are whole. It joins the program's conditions.
struct CuttingPlane {
  std::vector<int> conditions;
  std::vector<Rational> multipliers;  ///< for a mixed-integer rounding of that sum of the conditions
  std::vector<int> complemented;      ///< the variables that count down from their upper ends
  std::vector<int> clique;            ///< or else: variables of which the conditions let at most one leave its end
};

/// The cost, or minus a condition, is convex without the terms amount * variable^2. An amount may be negative.
struct Curvature {
  std::optional<int> condition;  ///< none: the cost
  std::vector<int> variables;
  std::vector<Rational> amounts;  ///< one for each of those
};

/// The proof for a program with a convex quadratic cost and convex quadratic conditions. Each part may be empty.
struct ProgramProof {
  std::vector<Rational> point;
  std::vector<Rational> ray;
  std::vector<ProgramNode> tree;  ///< each node before its children
  std::vector<Presolve::Step> steps;
  std::vector<CuttingPlane> cuts;
  std::vector<Curvature> curvatures;
};

/// A split of a coordinate with two children, or else multiples of what cannot be negative in its box. Those close the
/// box, or fix some coordinates for one child.
struct QuadraticNode {
  std::optional<Split> split;
  int bits = 0;  ///< the cost is first multiplied by 2^bits
  /// Each is two factors, and then the multipliers of the first times the second and times those that follow it.
  std::vector<std::vector<std::int64_t>> products;
  /// Each is a size and a threshold, and then for each such clique inequality its multiplier and its factors.
  std::vector<std::vector<std::int64_t>> cliques;
  std::vector<int> zeros;  ///< factors of binary coordinates that are 0 at each point below the level
  /// Permutations of the coordinates. The lower child of the split has its coordinate's whole orbit at 0.
  std::vector<std::vector<int>> symmetries;
  bool packing = false;  ///< the leaf is bounded by a search over the sets without a conflict
};

/// A quadratic is at least `level` in each leaf of a tree.
struct QuadraticFloor {
  Rational level;
  std::vector<QuadraticNode> tree;  ///< each node before its children
  std::vector<int> complements;     ///< the coordinates x that stand for 1 - x
};

/// How to bound a polynomial from below on the points of one measure.
struct FloorProof {
  bool exhaustive = false;  ///< minimise exactly over a finite set
  std::vector<SumOfSquares> squares;
  std::vector<EqualityMultiple> multiples;
  std::vector<TreeNode> tree;  ///< each node before its children; it stands in for squares and multiples
  bool termwise = false;       ///< bound each term of the payoff on the ranges alone
  std::optional<CopositiveFloor> copositive;
  bool rounded = false;  ///< raise the floor to the next value that the polynomial can have at an integer point
  std::optional<ProgramProof> program;  ///< bound the best reply as a convex program, in a game as it is stated
  std::optional<QuadraticFloor> quadratic;
};

/// The model's own saddle problem, or one derived from it.
enum class Question {
  Value,
  Infeasibility,  ///< this and the next two ask about one side
  Ray,
  Recession,
  Randomised,  ///< a side that must commit to one point mixes instead
  Reply,       ///< a strategy against that side, without floors
};

/// A strategy of one side, with a proof of what it secures against every reply.
struct Guarantee {
  Question question = Question::Value;
  Role subject = Role::Maximizer;  ///< the side that a derived problem asks about
  Role role = Role::Maximizer;     ///< the side that plays the strategy
  std::vector<ExactAtom> atoms;
  /// Permutations of the variables. Each atom's weight is spread evenly over its orbit.
  std::vector<std::vector<int>> symmetries;
  std::vector<Rational> prices;    ///< one for each of the opponent's rows
  std::vector<FloorProof> floors;  ///< one for each of the opponent's measures; none: the strategy is merely feasible
  std::vector<int> ignored_rows;   ///< of the subject, in rising order: a proof of infeasibility does without them
  /// Where atoms miss a nonlinear equality: a feasible strategy lies this near, and the bound holds all around.
  std::optional<Rational> radius;
  Presolve presolve;  ///< of the subject, in a proof of infeasibility
};

/// A part of the choices of a side that must commit to one point. The whole is cut in two, again and again.
struct Branch {
  int measure = 0;             ///< that the split cuts. For a scalar it cuts the value.
  std::optional<Split> split;  ///< none: a leaf
  /// Of the other side, against every mixture of this part's choices; or a proof that the part is infeasible.
  std::optional<Guarantee> guarantee;
  bool exhaustive = false;  ///< each of its points is met by the best of the replies
  Presolve presolve;        ///< of a pure player within this part
};

/// The proof for a game with kinks, recourse, robust constraints, moments or a Wasserstein ball. It is read and written
/// with its result.
struct PiecewiseProof;

struct Certificate {
  static constexpr int current_version = 1;

  int version = current_version;
  std::vector<Guarantee> guarantees;
  std::vector<Branch> branches;  ///< each before its children
  /// With it, the certificate speaks of the game as it is stated, and has no branches.
  std::optional<ProgramProof> program;
  /// Without it, every choice of presolve follows the rule of release 0.1.0.
  std::optional<PerRole<Presolve>> presolve;

  std::shared_ptr<const PiecewiseProof> piecewise;  ///< it stands alone

  bool empty() const { return guarantees.empty() && branches.empty() && !program && !piecewise; }
};

}  // namespace motzkin
