#pragma once

#include <array>
#include <optional>

#include "check/quadratic/unit_program.hpp"
#include "method/reduced/feasible_set.hpp"

namespace motzkin::quadratic {

/// Glover's tabu search on the corners of the unit box, under linear constraints.
///
/// A move is an ejection chain: one coordinate flips, and while a row is broken the flip that mends most follows. Under
/// a cardinality row that is a swap, and under assignment rows an exchange of two places.
class TabuSearch {
 public:
  /// Whether the constraints are linear, and in binary coordinates alone.
  static bool applies(const UnitProgram& program);

  explicit TabuSearch(const UnitProgram& program);

  /// The best feasible corner on a walk from the one nearest to `start`. Throws Stopped.
  std::optional<Vector> run(const Vector& start, Random& random, const Control& control);

 private:
  struct Entry {
    int index = 0;  ///< of a coordinate in a row, or of a row in a column
    std::int64_t coefficient = 0;
  };

  struct Row {
    std::vector<Entry> entries;
    std::int64_t value = 0;
    std::int64_t error = 0;
    bool is_equality = false;
    double weight = 0;  ///< 1 over its largest coefficient

    double violation(std::int64_t at) const {
      return weight * std::max<std::int64_t>(0, (is_equality ? std::abs(at) : -at) - error);
    }
  };

  /// The changes of a move, of which the violation counts first.
  struct Move {
    static constexpr int longest = 4;

    double violation = 0;
    double cost = 0;
    int length = 0;
    std::array<int, longest> flips{};
  };

  int direction(int c) const { return 1 - 2 * point_[c]; }
  double violation_change(int c);
  double cost_change(int c, const Move& move) const;
  void shift_rows(int c, int sign);
  int broken_row(const Move& move) const;
  int best_repair(const Row& row, const Move& move);
  Move chain_from(int first);
  void flip(int c);

  Matrix pairs_;   // the coefficient of each product of two coordinates
  Vector slopes_;  // of the cost along each coordinate, from 0 to 1
  std::vector<Row> rows_;
  std::vector<std::vector<Entry>> columns_;
  std::vector<int> point_;
  double cost_ = 0;
  std::vector<int> free_from_;        // the step at which a coordinate may flip again
  std::vector<int> first_free_from_;  // an unused one never does
  int step_ = 0;
  double work_ = 0;
};

}  // namespace motzkin::quadratic
