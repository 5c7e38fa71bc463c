#pragma once

#include <cstdint>
#include <vector>

#include "model/presolve/domain.hpp"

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
};

using Ranges = std::vector<Range>;

/// The minimisation of a quadratic over a domain, with each coordinate moved to [0, 1] and each number in fixed point.
/// Coordinate c has place c + 1. Constraints of a higher degree are left out, which can only lower the minimum.
class UnitProgram {
 public:
  static constexpr int most_coordinates = 2000;
  /// The magnitudes of a constraint's coefficients add up to at most 2^factor_bits, and the cost's to 2^cost_bits.
  static constexpr int factor_bits = 32;
  static constexpr int cost_bits = 61;

  /// Throws Refuted for a higher degree or more coordinates, and Stopped.
  UnitProgram(const Domain& domain, const Polynomial& cost, const Control& control);

  int size() const { return static_cast<int>(is_binary_.size()); }
  const FixedForm& cost() const { return cost_; }
  /// The true cost is offset() + unit() * cost().
  const Rational& offset() const { return offset_; }
  const Rational& unit() const { return unit_; }
  /// Each is >= 0, or 0.
  const std::vector<FixedForm>& constraints() const { return constraints_; }

  /// An indicator, or a real in no constraint along which the cost is concave, so that it may move to an end.
  bool is_binary(int coordinate) const { return is_binary_[coordinate]; }
  bool is_constrained(int coordinate) const { return is_constrained_[coordinate]; }
  /// The indicators that cannot be 1 together with this one, in rising order.
  const std::vector<int>& conflicts(int coordinate) const { return conflicts_[coordinate]; }
  bool are_in_conflict(int first, int second) const;

  /// A box that holds a minimiser. Where all coordinates are binary and free of constraints, and x and 1 - x cost the
  /// same, the first is 0.
  const Ranges& root() const { return root_; }

 private:
  void add_constraint(const Polynomial& polynomial, bool is_equality);
  void find_conflicts(const Domain& domain, const Control& control);
  bool is_mirrored(const Polynomial& cost) const;

  FixedForm cost_;
  Rational offset_;
  Rational unit_;
  std::vector<FixedForm> constraints_;
  std::vector<bool> is_binary_;
  std::vector<bool> is_constrained_;
  std::vector<std::vector<int>> conflicts_;
  Ranges root_;
};

}  // namespace motzkin::quadratic
