#include <fmt/core.h>

#include <map>
#include <set>

#include "io/formats/array_table.hpp"
#include "model/language/parser.hpp"
#include "model/language/payoff_row.hpp"
#include "motzkin/error.hpp"

namespace motzkin {
namespace {

/// One label for each strategy, all different: an empty one is numbered, and a repeated one is counted.
std::vector<std::string> distinct_labels(std::vector<std::string> labels, std::size_t size, const std::string& side) {
  if (!labels.empty() && labels.size() != size) {
    throw InputError(side + "_labels", fmt::format("there are {} labels for {} {}s", labels.size(), size, side));
  }
  labels.resize(size);
  std::set<std::string> taken(labels.begin(), labels.end());
  std::map<std::string, int> copies;
  for (std::size_t i = 0; i < size; ++i) {
    const bool given = !labels[i].empty();
    const std::string label = given ? labels[i] : side + std::to_string(i + 1);
    int& copy = ++copies[label];
    labels[i] = label;
    if (copy == 1 && (given || taken.insert(label).second)) continue;
    for (copy = std::max(copy, 2); !taken.insert(labels[i] = fmt::format("{} ({})", label, copy)).second;) ++copy;
  }
  return labels;
}

/// A player who sets exactly one of its variables to 1.
Player chooser(const std::string& side, const std::vector<std::string>& labels, bool shares_labels,
               std::vector<Expression>& variables) {
  VariableGroup group{.type = VariableType::Binary};
  for (const std::string& label : labels) {
    group.names.push_back(labelled_name(shares_labels ? side : "", label));
    variables.push_back(named(group.names.back()));
  }
  return {.name = side + "s",
          .variables = {std::move(group)},
          .constraints = {Expression(Expression::Kind::Sum, "", variables) == 1}};
}

}  // namespace

Game formats::game_of(ArrayTable table) {
  const std::vector<std::string> row_labels = distinct_labels(table.row_labels, table.entries.rows(), "row");
  const std::vector<std::string> column_labels =
      distinct_labels(table.column_labels, table.entries.columns(), "column");
  std::set<std::string_view> all(row_labels.begin(), row_labels.end());
  all.insert(column_labels.begin(), column_labels.end());
  const bool shares_labels = all.size() < row_labels.size() + column_labels.size();

  Game game;
  const auto matrix = std::make_shared<PayoffMatrix>(PayoffMatrix{std::move(table.entries)});
  game.players.maximizer = chooser("row", row_labels, shares_labels, matrix->rows);
  game.players.minimizer = chooser("column", column_labels, shares_labels, matrix->columns);
  game.payoff = PayoffRow::terms(matrix);
  return game;
}

Game matrix_game(const Table& table) {
  const RationalMatrix& entries = table.entries;
  if (entries.empty() || entries[0].empty()) throw InputError("", "the matrix is empty");
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (entries[i].size() == entries[0].size()) continue;
    throw InputError(
        "", fmt::format("row {} has {} entries, but row 1 has {}", i + 1, entries[i].size(), entries[0].size()));
  }
  return formats::game_of({RationalArray(entries), table.row_labels, table.column_labels});
}

}  // namespace motzkin
