#include "solve/piecewise/other_games.hpp"

#include <algorithm>
#include <set>
#include <unordered_map>

#include "base/support/limits.hpp"
#include "model/language/payoff_row.hpp"

namespace motzkin::piecewise {
namespace {

const Game* without_symmetries(const Model& model) {
  const Game* game = std::get_if<Game>(&model);
  return game != nullptr && game->symmetries.empty() ? game : nullptr;
}

class KinkSizes {
 public:
  explicit KinkSizes(const Game& game) {
    for (const Role role : both_roles) {
      if (!game.players[role]) continue;
      has_pure_player_ = has_pure_player_ || game.players[role]->play == Play::Pure;
      for (const VariableGroup& group : game.players[role]->variables) {
        const double width = group.lower && group.upper ? to_double(*group.upper - *group.lower) : 0;
        for (const std::string& name : group.names)
          values_[name] = {role, group.type == VariableType::Binary ? 2 : width + 1};
      }
    }
  }

  /// A pure player's search needs the table of both sides. Players who mix need only their own rows.
  bool holds_large_kink(const Expression& node) const {
    if (PayoffRow::behind(node) != nullptr) return false;
    if (node.kind() != Expression::Kind::Call || (node.text() != "abs" && node.text() != "min" && node.text() != "max"))
      return std::ranges::any_of(node.operands(), [&](const Expression& operand) { return holds_large_kink(operand); });
    std::set<std::string> names;
    add_names(node, names);
    PerRole<double> entries{1, 1};
    for (const std::string& name : names) entries[values_.at(name).first] *= values_.at(name).second;
    return has_pure_player_ ? entries.maximizer * entries.minimizer > limits::table_entries
                            : std::max(entries.maximizer, entries.minimizer) > limits::cells;
  }

 private:
  void add_names(const Expression& node, std::set<std::string>& names) const {
    if (PayoffRow::behind(node) != nullptr) return;
    if (node.kind() == Expression::Kind::Name && values_.contains(node.text())) names.insert(node.text());
    for (const Expression& operand : node.operands()) add_names(operand, names);
  }

  std::unordered_map<std::string, std::pair<Role, double>> values_;  // how many each variable has
  bool has_pure_player_ = false;
};

}  // namespace

bool has_large_kink(const Model& model) {
  const Game* game = without_symmetries(model);
  if (game == nullptr) return false;
  const KinkSizes sizes(*game);
  const auto is_large = [&](const Expression& term) { return sizes.holds_large_kink(term); };
  const auto holds_large = [&](const Constraint& row) { return is_large(row.left) || is_large(row.right); };
  return std::ranges::any_of(game->payoff, is_large) || std::ranges::any_of(both_roles, [&](Role role) {
           return game->players[role] && std::ranges::any_of(game->players[role]->constraints, holds_large);
         });
}

bool has_open_support(const Model& model) {
  const Game* game = without_symmetries(model);
  const auto is_open = [](const VariableGroup& group) {
    return group.type == VariableType::Real && (!group.lower || !group.upper);
  };
  return game != nullptr && std::ranges::any_of(both_roles, [&](Role role) {
           const std::optional<Player>& player = game->players[role];
           return player && player->play != Play::Pure && !player->expectations.empty() &&
                  std::ranges::any_of(player->variables, is_open);
         });
}

}  // namespace motzkin::piecewise
