#pragma once

#include <cstdint>

#include "numeric/dnn/packed.hpp"

namespace motzkin::dnn {

/// constant + the sum of coefficient * entry >= 0, or == 0
struct Row {
  struct Term {
    double coefficient = 0;
    int index = 0;    ///< in a packed matrix, and not the corner
    float share = 1;  ///< 1/2 off the diagonal, where an entry stands in the matrix twice
  };

  std::vector<Term> terms;  ///< each entry at most once
  double constant = 0;
  bool is_equality = false;
  double multiplier = 0;
};

/// The symmetric matrices with a corner of 1, signs on some entries, and some rows.
///
/// Hildreth's method projects on it: one multiplier at a time takes its best value. They stay from one projection to
/// the next, so a few sweeps are enough.
class Polyhedron {
 public:
  explicit Polyhedron(int order) : normal_(packed_size(order)) {}

  /// An entry off the diagonal is to be at least 0, or else exactly 0.
  void restrict_sign(int index, bool is_zero);
  void add(Row row);
  /// Keeps the rows with these numbers, which rise. The others must have no multiplier.
  void keep(const std::vector<int>& rows);

  const std::vector<Row>& rows() const { return rows_; }
  int terms() const { return terms_; }
  /// What the signs add to each entry in a projection. Empty if there are none.
  const Packed& sign_multipliers() const { return of_signs_; }

  void project(Packed& point, int sweeps);
  void scale_multipliers(double factor);
  /// Subtracts the multiples of the signs and rows from a form, each times `weight`.
  void subtract_multiples(Packed& form, double weight) const;

 private:
  void meet_signs(Packed& point);
  void shuffle_rows();
  void meet_rows(Packed& point);

  std::vector<Row> rows_;
  Vector steps_;  // 1 over each row's squared length
  int terms_ = 0;
  std::vector<int> order_;  // of the rows in a sweep
  std::uint64_t seed_ = 0;
  Packed lower_;
  Packed upper_;
  Packed of_signs_;
  Packed normal_;  // what all multipliers add to a point
};

}  // namespace motzkin::dnn
