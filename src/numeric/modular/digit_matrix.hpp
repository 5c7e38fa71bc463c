#pragma once

#include <cstdint>
#include <vector>

namespace motzkin::modular {

/// A square matrix of residues, laid out for exact products with vectors of residues.
class DigitMatrix {
 public:
  explicit DigitMatrix(int size) : size_(size) {}

  /// Each entry is set at most once.
  void set(int row, int column, int digit);
  std::size_t stored_entries() const { return panels_.size() + listed_.size(); }

  /// sums = this x. They are exact for fewer than 2^17 columns.
  void multiply(const std::vector<double>& x, std::vector<std::int64_t>& sums) const;

 private:
  struct Entry {
    int row;
    int column;
    int digit;
  };

  void pack(const Entry& entry);

  int size_;
  std::vector<Entry> listed_;  // while they are few
  std::vector<float> panels_;  // of a few rows each, column by column
};

}  // namespace motzkin::modular
