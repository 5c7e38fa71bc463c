#pragma once

#include <vector>

#include "base/support/control.hpp"
#include "motzkin/model.hpp"
#include "numeric/linalg/sparse_ldl.hpp"

namespace motzkin::flow {

/// A bilinear game over two polyhedra, by its optimality conditions
///
///     E z + S y = b,   s = E'y,   z >= 0,   s >= 0,   z's = 0.
///
/// Each row, with its multiplier y, and each column, with its value z and its reduced cost s, belongs to one side. E
/// stays within the sides. S is skew-symmetric, and joins only rows of different sides.
struct SkewProgram {
  struct Entry {
    int row = 0;
    double value = 0;
  };

  /// S has the value here, and its negative in the transposed place.
  struct Link {
    int maximizer_row = 0;
    int minimizer_row = 0;
    double value = 0;
  };

  int first_minimizer_row = 0;  ///< the maximizer's come before
  int first_minimizer_column = 0;
  Vector right_side;
  std::vector<std::size_t> starts{0};  ///< of each column of E among the entries, and then their end
  std::vector<Entry> entries;
  std::vector<Link> links;
  /// Runs of rows, by first and end, that the factorisation is to treat as dense blocks.
  std::vector<std::pair<int, int>> blocks;
};

/// Mehrotra's predictor and corrector, with Gondzio's further correctors. With z and s eliminated, and the minimizer's
/// rows negated, Newton's equations are quasi-definite. The iterates tend to the relative interior of the optimal set,
/// where exactly one of each z and s is positive.
class InteriorPoint {
 public:
  struct Iterate {
    Vector z;
    Vector s;
    Vector y;
  };

  /// It starts at z = s = 1, so the program should be scaled for that. Throws Stopped.
  InteriorPoint(SkewProgram program, const Control& control);

  /// Returns false, and stays where it is, when it cannot gain.
  bool iterate(const Control& control);
  /// What an iteration is modelled to take.
  double effort() const;

  const Iterate& point() const { return point_; }
  /// z's
  double gap() const;

 private:
  /// z and s of a column move by the step of its own side, and of the other.
  using Steps = PerRole<double>;

  Role side_of_row(int row) const { return row < program_.first_minimizer_row ? Role::Maximizer : Role::Minimizer; }
  Role side_of_column(int j) const { return j < program_.first_minimizer_column ? Role::Maximizer : Role::Minimizer; }
  double column_times(int column, const Vector& y) const;
  void add_column(int column, double factor, Vector& sum) const;
  void add_links(const Vector& y, double factor, Vector& sum) const;

  void factor(const Control& control);
  Iterate direction(const Vector& products, bool mends, int refinements, const Control& control) const;
  Steps longest_steps(const Iterate& direction) const;
  Vector products_after(const Iterate& direction, const Steps& steps) const;
  void centre(Iterate& step, double target, const Control& control) const;

  SkewProgram program_;
  Vector values_;  // by place of the matrix
  SparseLdl ldl_;
  Iterate point_;
  Vector ratios_;       // z / s, but for the proximal term
  Vector row_misses_;   // b - E z - S y
  Vector cost_misses_;  // E'y - s
};

}  // namespace motzkin::flow
