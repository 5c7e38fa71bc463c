#pragma once

#include "method/piecewise/exchange/support.hpp"
#include "numeric/lp/simplex.hpp"

namespace motzkin::piecewise {

/// A leader's least cost against the distributions on some columns of a support, as a linear program. Its variables are
/// a level for each measure, a price for each row, and the leader's own. A cut keeps a level above the leader's cost at
/// one column plus the priced rows, and its multiplier is that column's weight. Costs are in a unit of the caller.
class PricedProgram {
 public:
  struct Cut {
    int column = 0;
    double constant = 0;
    Vector slopes;  ///< in the leader's variables; a short list goes on with zeros
  };

  /// The support must outlive it.
  PricedProgram(const Support& support, const Control& control);

  /// Prices stay within this magnitude.
  void cap_prices(double cap);
  void cap_price(int row, double cap);

  /// With its entries in the leader's rows, and its slopes in the cuts, in the order of columns().
  void add_variable(double cost, const Vector& in_rows, const Vector& in_cuts);
  void set_range(int variable, double lower, double upper);
  /// slopes . variables >= bound, or == bound
  void add_row(const Vector& slopes, double bound, bool equality);
  void add_cut(const Cut& cut);
  /// Of the cuts.
  std::vector<int> columns() const;
  void drop_idle_cuts();

  /// Whether it found an optimum, of which the rest speaks. Throws Stopped.
  bool solve();

  double value() const { return value_; }
  const Vector& prices() const { return prices_; }
  const Vector& variables() const { return variables_; }
  const Vector& row_prices() const { return row_prices_; }
  /// By column of the support.
  const Vector& weights() const { return weights_; }
  /// By how much the optimum breaks a cut, relative to its column's size.
  double excess(const Cut& cut) const;

 private:
  struct Row {
    int column = -1;  ///< none for a row of the leader
    int last_used = 0;
  };

  int first_variable() const;
  void flush();

  const Support& support_;
  const Control& control_;
  lp::Simplex simplex_{false};
  std::vector<Row> rows_;
  std::vector<lp::Simplex::Line> new_rows_;
  int solves_ = 0;
  double value_ = 0;
  Vector levels_;
  Vector prices_;
  Vector variables_;
  Vector row_prices_;
  Vector weights_;
};

}  // namespace motzkin::piecewise
