#pragma once

#include <memory>
#include <vector>

#include "base/support/control.hpp"

class ClpSimplex;

namespace motzkin::lp {

/// Where a variable or the sum of a row stands in a basis. A free variable outside it is 0.
enum class Standing : char { Basic, AtLower, AtUpper };
/// Of each column, and then of each row.
using Basis = std::vector<Standing>;

/// A linear program in floating point, of the form of lp::Program. Each solve starts from the last basis.
class Simplex {
 public:
  /// A row or a column. A short list of coefficients goes on with zeros.
  struct Line {
    std::vector<double> coefficients;
    double constant = 0;      ///< a row's bound, or a column's objective
    bool two_sided = false;   ///< an equality, or a free variable
    std::vector<int> places;  ///< of the coefficients, if they are not the first ones
  };

  /// With `equilibrate`, the tolerances hold for a rescaled program, and perhaps not for the one that was given.
  explicit Simplex(bool equilibrate);
  ~Simplex();
  Simplex(const Simplex&) = delete;
  Simplex& operator=(const Simplex&) = delete;

  void add_columns(const std::vector<Line>& columns);
  void add_rows(const std::vector<Line>& rows);

  void remove_columns(const std::vector<int>& columns);
  void remove_rows(const std::vector<int>& rows);

  /// Whether an optimum was found. It gives up soon after the control expires.
  bool solve(const Control& control);

  enum class Ending { Optimal, Infeasible, Other };
  /// An end may be infinite.
  void set_range(int column, double lower, double upper);
  void set_objective(int column, double objective);
  /// The dual method alone, which suits a program whose ranges have changed. The first solve of a large program
  /// presolves it.
  Ending resolve(const Control& control, int most_iterations = 0);
  /// After Ending::Infeasible: prices, or their negatives, under which the rows conflict. It may be empty.
  std::vector<double> conflict() const;

  std::vector<double> values() const;
  std::vector<double> prices() const;
  /// Of each variable, and then of each row's slack, whether it is basic.
  std::vector<bool> basis() const;
  Basis standings() const;
  void set_standings(const Basis& basis);
  /// Of the last iterate. In the dual method it is at least the optimum.
  double objective() const;
  /// Right after an optimal resolve(), without equilibration: for each of these basic columns, the multipliers of the
  /// rows whose sum holds no other basic variable. A list may be empty.
  std::vector<std::vector<double>> tableau_multipliers(const std::vector<int>& columns);

 private:
  void watch(const Control& control);
  void spend(const Control& control) const;
  Ending ending() const;
  /// Drops what resolve() keeps for the next one.
  void cool();

  std::unique_ptr<ClpSimplex> clp_;
  bool has_new_rows_ = false;
  bool has_start_ = false;
  bool is_warm_ = false;
};

}  // namespace motzkin::lp
