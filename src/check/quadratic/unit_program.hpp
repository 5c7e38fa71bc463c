#pragma once

#include <cstdint>
#include <vector>

#include "check/quadratic/restatement.hpp"

namespace motzkin::quadratic {

/// A polynomial of degree at most 2 in fixed point. Place 0 stands for the number 1, and the others for variables in
/// [0, 1]. On that box it is within `error` of the true polynomial.
struct FixedForm {
  struct Term {
    int low = 0;
    int high = 0;
    std::int64_t coefficient = 0;
  };

  std::vector<Term> terms;  ///< the constant, then the linear terms, then the others
  std::int64_t error = 0;
  bool is_equality = false;

  bool is_linear() const { return terms.back().low == 0; }
  /// The most that sign * the true polynomial can be, term by term.
  std::int64_t ceiling(int sign) const;
};

/// The values of a coordinate, in multiples of 1 / whole.
struct Range {
  static constexpr int whole = 1 << 20;

  int lower = 0;
  int upper = whole;

  bool is_point() const { return lower == upper; }
  bool operator==(const Range&) const = default;
};

using Ranges = std::vector<Range>;

/// A restatement with each number in fixed point. Coordinate c has place c + 1.
class UnitProgram {
 public:
  static constexpr int most_coordinates = 2000;
  /// The magnitudes of a constraint's coefficients add up to at most 2^factor_bits, and the cost's to 2^cost_bits.
  static constexpr int factor_bits = 50;
  static constexpr int cost_bits = 61;

  /// Each x of `complements` stands for 1 - x. Throws Refuted for a higher degree or more coordinates, and Stopped.
  UnitProgram(const Domain& domain, const Polynomial& cost, const Control& control, std::vector<int> complements = {});

  int size() const { return static_cast<int>(is_binary_.size()); }
  const FixedForm& cost() const { return cost_; }
  /// The true cost is offset() + unit() * cost().
  const Rational& offset() const { return offset_; }
  const Rational& unit() const { return unit_; }
  /// The costs of the points differ by multiples of this. It is 0 where a coordinate of the cost is not binary.
  const Rational& step() const { return step_; }
  /// A floor on the true cost, raised to the next value that a point can have.
  Rational raised(const Rational& floor) const;
  /// Each is >= 0, or 0.
  const std::vector<FixedForm>& constraints() const { return constraints_; }
  /// The conflicts that are all that is left of a constraint, or of a product in the cost.
  const std::vector<std::pair<int, int>>& exclusions() const { return exclusions_; }
  const std::vector<int>& complements() const { return complements_; }
  const std::optional<Restatement::Epigraph>& epigraph() const { return epigraph_; }

  bool is_binary(int coordinate) const { return is_binary_[coordinate]; }
  bool is_constrained(int coordinate) const { return is_constrained_[coordinate]; }
  bool has_constrained_reals() const;
  /// Whether it stands in the cost, a constraint or a conflict.
  bool is_used(int coordinate) const { return is_used_[coordinate]; }
  /// The binaries that cannot be 1 together with this one, in rising order.
  const std::vector<int>& conflicts(int coordinate) const { return conflicts_[coordinate]; }
  bool are_in_conflict(int first, int second) const { return in_conflict_[first * size() + second]; }

  /// A box that holds a minimiser. Each unused coordinate is 0. Where x and 1 - x are alike, so is the first used one.
  const Ranges& root() const { return root_; }

 private:
  void add_conflict(int first, int second);
  void find_conflicts(const FixedForm& constraint, int sign, const Control& control);
  bool is_mirrored(const Restatement& stated) const;

  std::vector<int> complements_;
  FixedForm cost_;
  Rational offset_;
  Rational unit_;
  Rational step_;
  std::vector<FixedForm> constraints_;
  std::vector<std::pair<int, int>> exclusions_;
  std::optional<Restatement::Epigraph> epigraph_;
  std::vector<bool> is_binary_;
  std::vector<bool> is_constrained_;
  std::vector<bool> is_used_;
  std::vector<bool> in_conflict_;  // for each pair
  std::vector<std::vector<int>> conflicts_;
  Ranges root_;
};

}  // namespace motzkin::quadratic
