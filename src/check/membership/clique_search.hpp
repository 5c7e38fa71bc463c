#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <vector>

#include "base/support/control.hpp"

namespace motzkin::membership {

/// Branch and bound for a set of vertices without a conflict that weighs more than some room. Such a set has at most
/// one vertex of a colour class, so classes that cover each weight bound it (Babel; on bit sets, San Segundo).
class CliqueSearch {
 public:
  enum class Outcome { NoneHeavy, Heavy, Paused };

  /// `weights` has an entry >= 0 for each vertex's number, and they add up to less than 2^62. Throws Stopped.
  CliqueSearch(std::vector<int> vertices, const std::vector<std::int64_t>& weights,
               const std::function<bool(int, int)>& conflict, const Control& control);

  /// Goes on for at most that many nodes. The room is at least 0, and must never fall. Throws Stopped.
  Outcome run(std::int64_t room, std::int64_t most_nodes, const Control& control);

  /// The set at which it stands, and its weight.
  const std::vector<int>& chosen() const { return chosen_; }
  std::int64_t weight() const { return levels_[chosen_.size()].weight; }
  std::int64_t nodes() const { return nodes_; }
  /// How many words of bits it has gone through.
  double work() const { return static_cast<double>(visits_) * (words_ + 2); }

 private:
  using Bits = std::vector<std::uint64_t>;

  /// Level k holds the candidates after k choices.
  struct Level {
    Bits candidates;
    std::vector<int> branches;
    std::int64_t weight = 0;
    bool is_coloured = false;
  };

  void colour(Level& level, std::int64_t room);
  std::int64_t gather_class(int first_word, std::int64_t room, std::vector<int>& branches);
  void descend();

  std::vector<int> vertices_;
  int words_;
  Bits conflicts_;
  std::vector<std::int64_t> weights_;
  std::deque<Level> levels_;
  std::vector<int> chosen_;
  std::int64_t nodes_ = 0;
  std::int64_t visits_ = 0;

  // Of one colouring.
  std::vector<std::int64_t> uncovered_;
  Bits uncoloured_;
  Bits free_;
  std::vector<int> members_;
};

}  // namespace motzkin::membership
