#pragma once

#include "method/piecewise/exchange/extent.hpp"
#include "method/piecewise/exchange/tape.hpp"
#include "model/piecewise/program.hpp"

namespace motzkin::piecewise {

/// The points of one player that are known, as the columns of a linear program for its distribution.
///
/// Rows of the kinds Spread and Shift are equalities there, with columns for their slack: a matrix of rank one, without
/// mass, and a point of the ellipsoid, on one more measure. Rows, and so prices, are scaled.
class Support {
 public:
  static constexpr int massless = -1;

  struct Column {
    int measure = 0;
    bool is_atom = true;
    Point point;
    Vector decimals;
    Vector rows;
    double size = 1;                   ///< of a far point, whose weight must be small
    std::vector<Rational> exact_rows;  ///< not scaled; of an atom only once they are needed
  };

  Support(const StatedGame& game, Role role, const Control& control);

  const Party& party() const { return party_; }
  const Extent& extent() const { return extent_; }
  int size() const { return static_cast<int>(columns_.size()); }
  const Column& operator[](int column) const { return columns_[column]; }
  /// What the weights on each measure add up to.
  const Vector& masses() const { return masses_; }
  bool has_sign(int row) const { return party_.rows[row].kind == Expectation::Kind::AtLeast; }

  /// The column of a feasible point, which may be known.
  int add(const ExactAtom& atom);
  /// The columns of slack that gain most at these prices.
  std::vector<int> add_slack(const Vector& prices);

  /// A distribution that meets the rows exactly, with nearly these weights on the columns. Throws Stopped.
  std::optional<Mixture> mixture(const Vector& weights);
  /// The atoms with those weights as they are, and without the lightest.
  Mixture rough_mixture(const Vector& weights) const;

  /// With the diagonal of a covariance's prices lifted until they are semidefinite.
  Vector allowed(Vector prices) const;
  /// Prices of the stated rows that the checker allows. On an unbounded set, those of the rows that keep a distribution
  /// from spreading rise, at a loss of about `raise` to the bound, so that the cost does not fall far out.
  std::vector<Rational> exact_prices(const Vector& prices, double raise, bool raises_zeros = true) const;

 private:
  void scale_rows();
  std::vector<int> rows_of_kind(Expectation::Kind kind) const;
  Matrix spread_matrix(const Vector& prices) const;
  int add_exact(int measure, Expectation::Kind kind, const std::vector<Rational>& values);
  const std::vector<Rational>& exact_rows(int column);
  std::optional<Mixture> mended(const Vector& weights, bool keeps_shape);

  const Party& party_;
  const Control& control_;
  Symbols symbols_;
  Extent extent_;
  Tape tape_;
  Vector scales_;
  std::vector<int> confining_;  // by row: the sign of a price that makes far points dear, or 0
  Vector masses_;
  std::deque<Column> columns_;
  std::map<std::pair<int, Point>, int> numbers_;
};

}  // namespace motzkin::piecewise
