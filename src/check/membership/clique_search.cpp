#include "check/membership/clique_search.hpp"

#include <algorithm>
#include <bit>

#include "base/support/count.hpp"

namespace motzkin::membership {
namespace {

constexpr std::uint64_t bit_of(int vertex) { return std::uint64_t{1} << (vertex % 64); }

/// Those with the fewest conflicts among themselves come first, so that a greedy colouring is tight there.
std::vector<int> colouring_order(std::vector<int> vertices, int numbers, const std::function<bool(int, int)>& conflict,
                                 const Control& control) {
  std::vector<int> conflicts(numbers);
  for (const int i : vertices) {
    control.check();
    for (const int j : vertices) conflicts[i] += static_cast<int>(conflict(i, j));
  }
  for (auto end = vertices.end(); end != vertices.begin(); --end) {
    const auto loneliest =
        std::max_element(vertices.begin(), end, [&](int a, int b) { return conflicts[a] < conflicts[b]; });
    std::rotate(loneliest, loneliest + 1, end);
    for (auto other = vertices.begin(); other != end; ++other)
      conflicts[*other] -= static_cast<int>(conflict(end[-1], *other));
  }
  return vertices;
}

}  // namespace

CliqueSearch::CliqueSearch(std::vector<int> vertices, const std::vector<std::int64_t>& weights,
                           const std::function<bool(int, int)>& conflict, const Control& control)
    : vertices_(colouring_order(std::move(vertices), count(weights), conflict, control)),
      words_((count(vertices_) + 63) / 64),
      conflicts_(vertices_.size() * words_),
      levels_{{Bits(words_)}},
      uncovered_(vertices_.size()),
      free_(words_) {
  for (int a = 0; a < count(vertices_); ++a) {
    weights_.push_back(weights[vertices_[a]]);
    levels_[0].candidates[a / 64] |= bit_of(a);
    for (int b = 0; b < count(vertices_); ++b) {
      if (a != b && conflict(vertices_[a], vertices_[b])) conflicts_[a * words_ + b / 64] |= bit_of(b);
    }
  }
}

CliqueSearch::Outcome CliqueSearch::run(std::int64_t room, std::int64_t most_nodes, const Control& control) {
  for (const std::int64_t start = nodes_;;) {
    Level& level = levels_[chosen_.size()];
    if (level.weight > room) return Outcome::Heavy;
    if (!level.is_coloured) {
      if (nodes_ - start >= most_nodes) return Outcome::Paused;
      if (++nodes_ % 256 == 0) control.check();
      colour(level, room - level.weight);
    }
    if (!level.branches.empty()) {
      descend();
    } else if (chosen_.empty()) {
      return Outcome::NoneHeavy;
    } else {
      chosen_.pop_back();
    }
  }
}

void CliqueSearch::descend() {
  Level& level = levels_[chosen_.size()];
  const int vertex = level.branches.back();
  level.branches.pop_back();
  level.candidates[vertex / 64] &= ~bit_of(vertex);
  chosen_.push_back(vertices_[vertex]);
  if (chosen_.size() == levels_.size()) levels_.push_back({Bits(words_)});
  Level& next = levels_[chosen_.size()];
  for (int w = 0; w < words_; ++w) next.candidates[w] = level.candidates[w] & ~conflicts_[vertex * words_ + w];
  next.weight = level.weight + weights_[vertex];
  next.is_coloured = false;
}

/// Each class takes the least weight that its members have left from all of them, and from the room. A heavy set needs
/// one of the vertices whose weight the room does not cover, and those become the branches.
void CliqueSearch::colour(Level& level, std::int64_t room) {
  level.is_coloured = true;
  uncoloured_ = level.candidates;
  for (int w = 0; w < words_; ++w) {
    for (std::uint64_t bits = uncoloured_[w]; bits != 0; bits &= bits - 1)
      uncovered_[64 * w + std::countr_zero(bits)] = weights_[64 * w + std::countr_zero(bits)];
  }
  for (int first = 0; first < words_;) {
    if (uncoloured_[first] == 0) {
      ++first;
      continue;
    }
    const std::int64_t share = gather_class(first, room, level.branches);
    room -= share;
    visits_ += count(members_);
    for (const int vertex : members_) {
      if ((uncovered_[vertex] -= share) == 0) uncoloured_[vertex / 64] &= ~bit_of(vertex);
    }
  }
}

/// Returns the least weight that a member has left, or all the room if there is no member.
std::int64_t CliqueSearch::gather_class(int first_word, std::int64_t room, std::vector<int>& branches) {
  members_.clear();
  free_ = uncoloured_;
  std::int64_t share = room;
  for (int w = first_word; w < words_; ++w) {
    while (free_[w] != 0) {
      const int vertex = 64 * w + std::countr_zero(free_[w]);
      free_[w] &= free_[w] - 1;
      if (uncovered_[vertex] > room) {
        uncoloured_[w] &= ~bit_of(vertex);
        branches.push_back(vertex);
        continue;
      }
      members_.push_back(vertex);
      share = std::min(share, uncovered_[vertex]);
      for (int x = w; x < words_; ++x) free_[x] &= conflicts_[vertex * words_ + x];
    }
  }
  return share;
}

}  // namespace motzkin::membership
