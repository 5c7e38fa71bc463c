#include "numeric/sdp/block_layout.hpp"

#include <cmath>
#include <numeric>
#include <span>
#include <tuple>
#include <utility>

#include "base/support/count.hpp"
#include "numeric/sdp/tuning.hpp"

namespace motzkin::sdp {
namespace {

using Slot = BlockLayout::Slot;

/// A stable sort by keys from 0 to below `keys`. Returns where each key's items start, and lastly their end.
template <class Item, class Key>
std::vector<int> counting_sort(std::vector<Item>& items, int keys, Key key) {
  std::vector<int> starts(keys + 2);
  for (const Item& item : items) ++starts[key(item) + 2];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Item> sorted(items.size());
  for (const Item& item : items) sorted[starts[key(item) + 1]++] = item;
  items = std::move(sorted);
  starts.pop_back();
  return starts;
}

/// The nonzero entries of the lower triangle by rising variable, then place, with equal places added up.
std::vector<Entry> merged(std::vector<Entry> entries, int size, int variables) {
  for (Entry& entry : entries) {
    if (entry.row < entry.column) std::swap(entry.row, entry.column);
  }
  const auto key = [](const Entry& entry) { return std::tuple(entry.variable, entry.column, entry.row); };
  if (count(entries) < variables / 32) {
    std::ranges::sort(entries, {}, key);
  } else {
    counting_sort(entries, size, [](const Entry& entry) { return entry.row; });
    counting_sort(entries, size, [](const Entry& entry) { return entry.column; });
    counting_sort(entries, variables + 1, [](const Entry& entry) { return entry.variable - constant_term; });
  }
  std::size_t kept = 0;
  for (const Entry& entry : entries) {
    if (kept > 0 && key(entries[kept - 1]) == key(entry)) {
      entries[kept - 1].value += entry.value;
    } else {
      entries[kept++] = entry;
    }
  }
  entries.resize(kept);
  std::erase_if(entries, [](const Entry& entry) { return entry.value == 0; });
  return entries;
}

void arrange_tiles(BlockLayout& block) {
  block.tiled.resize(block.slots.empty() ? 0 : block.slots[0].positions_needed);
  std::iota(block.tiled.begin(), block.tiled.end(), 0);
  const int across = block.size / BlockLayout::tile + 1;
  block.tile_ends = counting_sort(block.tiled, across * across, [&](int p) {
    return block.positions[p].column / BlockLayout::tile * across + block.positions[p].row / BlockLayout::tile;
  });
  block.tile_ends.erase(std::unique(block.tile_ends.begin(), block.tile_ends.end()), block.tile_ends.end());
  block.tile_ends.erase(block.tile_ends.begin());
}

BlockLayout lay_out(int size, const std::vector<Entry>& entries) {
  BlockLayout layout{.size = size};
  MatrixOf<int> numbers(size, size);  // of the positions, from 1
  const auto position_of = [&](int row, int column) {
    if (numbers(row, column) == 0) {
      layout.positions.push_back({row, column});
      numbers(row, column) = count(layout.positions);
    }
    return numbers(row, column) - 1;
  };
  // Numbering from the last variable backwards makes the positions that a tail of the slots needs a prefix.
  std::vector<int> needed(entries.size());
  for (int e = count(entries) - 1; e >= 0; --e) {
    position_of(entries[e].row, entries[e].column);
    needed[e] = count(layout.positions);
  }
  for (int i = 0; i < size; ++i) position_of(i, i);

  layout.constant.resize(layout.positions.size());
  layout.entry_position.reserve(entries.size());
  layout.entry_value.reserve(entries.size());
  layout.entry_weight.reserve(entries.size());
  std::vector<int> last_in_row(size, -1);
  for (int e = 0; e < count(entries); ++e) {
    const auto [variable, row, column, value] = entries[e];
    if (variable == constant_term) {
      layout.constant[position_of(row, column)] = value;
      continue;
    }
    if (layout.slots.empty() || layout.slots.back().variable != variable) {
      layout.slots.push_back(
          {.variable = variable, .first_entry = count(layout.entry_value), .positions_needed = needed[e]});
    }
    layout.entry_position.push_back(position_of(row, column));
    layout.entry_value.push_back(value);
    layout.entry_weight.push_back(row == column ? value / 2 : value);
    Slot& slot = layout.slots.back();
    slot.end_entry = count(layout.entry_value);
    slot.nonzeros += row == column ? 1 : 2;
    for (const int index : {row, column}) {
      if (std::exchange(last_in_row[index], variable) != variable) ++slot.nonzero_rows;
    }
  }
  arrange_tiles(layout);
  return layout;
}

std::span<const Slot> batch_at(const BlockLayout& block, int first) {
  return std::span(block.slots).subspan(first, std::min(BlockLayout::batch, count(block.slots) - first));
}

/// The linear form in each position that has one.
class Cells {
 public:
  explicit Cells(const BlockLayout& block) {
    std::vector<std::pair<int, Term>> placed;
    placed.reserve(block.entry_value.size());
    for (const Slot& slot : block.slots) {
      for (int e = slot.first_entry; e < slot.end_entry; ++e)
        placed.emplace_back(block.entry_position[e], Term{slot.variable, block.entry_value[e]});
    }
    starts_ = counting_sort(placed, count(block.tiled), [](const auto& item) { return item.first; });
    for (const auto& item : placed) terms_.push_back(item.second);
  }

  std::span<const Term> operator[](int position) const {
    return std::span(terms_).subspan(starts_[position], starts_[position + 1] - starts_[position]);
  }

  /// The positions that hold each distinct form. Larger groups come first, as the densest slots should.
  std::vector<std::vector<int>> groups() const {
    std::vector<int> order(starts_.size() - 1);
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order,
                      [&](int a, int b) { return std::ranges::lexicographical_compare((*this)[a], (*this)[b]); });
    std::vector<std::vector<int>> groups;
    for (const int position : order) {
      if (groups.empty() || !std::ranges::equal((*this)[position], (*this)[groups.back()[0]])) groups.emplace_back();
      groups.back().push_back(position);
    }
    std::ranges::stable_sort(groups, std::greater(), [](const std::vector<int>& group) { return group.size(); });
    return groups;
  }

 private:
  std::vector<Term> terms_;
  std::vector<int> starts_;
};

double expansion_cost(double slots, double forms, double links) { return forms * forms + links * (slots + forms / 4); }

}  // namespace

double BlockLayout::cost_by_entries(int first) const {
  int most = 0;
  for (const Slot& slot : batch_at(*this, first)) most = std::max(most, slot.nonzeros);
  return most * (2.5 * slots[first].positions_needed + 2.0 * batch * size);
}

double BlockLayout::cost_by_blas(int first) const {
  double cost = 0;
  for (const Slot& slot : batch_at(*this, first)) {
    const double product = size * (slot.nonzero_rows / 8.0 + 0.3) * size;
    cost += 250 + std::min(slot.nonzeros * (15 + size / 4.0), product) + product + 3.0 * slot.positions_needed;
  }
  return cost;
}

double BlockLayout::schur_cost() const {
  double cost = 0;
  for (int first = 0; first < count(slots); first += batch) {
    cost += std::min(cost_by_entries(first), cost_by_blas(first)) +
            1.5 * (count(entry_value) - slots[first].first_entry) + 2.0 * batch * (count(slots) - first);
  }
  return cost;
}

double BlockLayout::step_cost() const {
  const double products = is_sparse() ? std::pow(size, 3) / 8 + 2.0 * size * count(positions) : std::pow(size, 3) / 2;
  return 1500 + products + 50.0 * size * size + 4.0 * count(entry_value);
}

BlockLayout lay_out_block(const Block& block, const std::vector<int>& renumbered) {
  std::vector<Entry> entries = block.entries;
  for (Entry& entry : entries) {
    if (entry.variable != constant_term) entry.variable = renumbered[entry.variable];
  }
  return lay_out(block.size, merged(std::move(entries), block.size, count(renumbered)));
}

std::optional<Factoring> factor_block(const BlockLayout& block, int most_forms) {
  const double direct_cost = block.schur_cost();
  if (direct_cost < tuning::least_cost_to_factor || count(block.entry_value) < 1.3 * count(block.tiled))
    return std::nullopt;
  const Cells cells(block);
  const std::vector<std::vector<int>> groups = cells.groups();
  Factoring factoring{.forms = count(groups)};
  if (factoring.forms > most_forms) return std::nullopt;
  std::vector<Entry> entries;
  for (int form = 0; form < factoring.forms; ++form) {
    for (const int p : groups[form]) entries.push_back({form, block.positions[p].row, block.positions[p].column, 1});
    for (const Term& term : cells[groups[form][0]]) factoring.links.push_back({term.variable, form, term.coefficient});
  }
  factoring.cost = factoring.in_forms.emplace(lay_out(block.size, entries)).schur_cost() +
                   expansion_cost(count(block.slots), factoring.forms, count(factoring.links));
  if (factoring.cost >= direct_cost) return std::nullopt;
  const int variables = block.slots.back().variable + 1;
  if (count(factoring.links) < variables / 32) {
    std::ranges::stable_sort(factoring.links, {}, &Factoring::Link::variable);
  } else {
    counting_sort(factoring.links, variables, [](const auto& link) { return link.variable; });
  }
  return factoring;
}

Factoring trivial_factoring(const BlockLayout& block) {
  const int slots = count(block.slots);
  Factoring factoring{.forms = slots, .cost = block.schur_cost() + expansion_cost(slots, slots, slots)};
  for (int form = 0; form < slots; ++form) factoring.links.push_back({block.slots[form].variable, form, 1});
  return factoring;
}

}  // namespace motzkin::sdp
