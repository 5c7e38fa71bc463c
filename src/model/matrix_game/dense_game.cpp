#include "model/matrix_game/dense_game.hpp"

#include <algorithm>

#include "base/support/count.hpp"
#include "base/support/file_limits.hpp"
#include "model/language/evaluator.hpp"
#include "model/language/expansion.hpp"
#include "model/language/payoff_row.hpp"
#include "model/lowering/lower.hpp"

namespace motzkin {
namespace {

bool may_be_on_simplex(const std::optional<Player>& player) {
  const auto fits = [](const VariableGroup& group) { return group.upper.value_or(1) >= 1; };
  return player && player->play == Play::Mixed && player->expectations.empty() && player->constraints.size() == 1 &&
         player->constraints[0].sense == Sense::Equal && std::ranges::all_of(player->variables, fits);
}

bool has_simplex(const Saddle& saddle, Role role) {
  const Measure& measure = saddle.sides[role].measures[0];
  const Polynomial& condition = measure.conditions[0].polynomial;
  const Rational coefficient = -condition.constant();
  const auto counts_once = [&](Symbol variable) {
    return saddle.symbols[variable].range.lower == Rational(0) && condition.coefficient({variable}) == coefficient;
  };
  return coefficient != 0 && !measure.variables.empty() && condition.terms().size() == measure.variables.size() + 1 &&
         std::ranges::all_of(measure.variables, counts_once);
}

bool declares(const Player& player, const std::vector<Expression>& names) {
  return player.variables.size() == 1 &&
         std::ranges::equal(player.variables[0].names, names, {}, {}, &Expression::text);
}

/// The array of a game that is still as matrix_game() made it.
std::shared_ptr<const RationalArray> held_array(const Game& game) {
  const PayoffRow* first = PayoffRow::behind(game.payoff[0]);
  if (first == nullptr || game.payoff.size() != first->matrix->rows.size() ||
      !declares(game.players.maximizer.value(), first->matrix->rows) ||
      !declares(game.players.minimizer.value(), first->matrix->columns))
    return nullptr;
  for (int i = 0; i < count(game.payoff); ++i) {
    const PayoffRow* row = PayoffRow::behind(game.payoff[i]);
    if (row == nullptr || row->matrix != first->matrix || row->index != i) return nullptr;
  }
  return {first->matrix, &first->matrix->entries};
}

bool has_piecewise_part(const Expression& node) {
  return is_piecewise(node) || std::ranges::any_of(node.operands(), has_piecewise_part);
}

/// The maximizer's variables are the first symbols, and the minimizer's the next.
std::shared_ptr<const RationalArray> array_of(const Polynomial& payoff, int rows, int columns, const Control& control) {
  if (1.0 * rows * columns > limits::matrix_entries) return nullptr;
  auto array = std::make_shared<RationalArray>(rows, columns);
  std::vector<Rational> linear(rows + columns);
  for (const auto& [monomial, coefficient] : payoff.terms()) {
    if (monomial.is_one()) continue;
    if (monomial.degree() > 2 || monomial.last() >= rows + columns) return nullptr;
    if (monomial.degree() == 1) {
      linear[monomial[0]] = coefficient;
    } else if (monomial[0] < rows && monomial[1] >= rows) {
      array->set(monomial[0], monomial[1] - rows, coefficient);
    } else {
      return nullptr;
    }
  }
  for (int i = 0; i < rows; ++i) {
    control.check();
    const Rational of_row = payoff.constant() + linear[i];
    for (int j = 0; j < columns; ++j) {
      if (of_row != 0 || linear[rows + j] != 0) array->set(i, j, (*array)(i, j) + of_row + linear[rows + j]);
    }
  }
  return array;
}

Saddle stated(const Model& model, const Control& control) {
  require_modest_expansion(model);
  return game_as_stated(std::get<Game>(model), control);
}

}  // namespace

std::optional<DenseGame> as_dense_game(const Model& model, const Control& control) {
  const auto* game = std::get_if<Game>(&model);
  if (game == nullptr || game->payoff.empty() || !game->symmetries.empty() ||
      !may_be_on_simplex(game->players.maximizer) || !may_be_on_simplex(game->players.minimizer))
    return std::nullopt;
  DenseGame dense{stated(Game{.data = game->data, .players = game->players, .payoff = {0}}, control),
                  held_array(*game)};
  if (!has_simplex(dense.players, Role::Maximizer) || !has_simplex(dense.players, Role::Minimizer)) return std::nullopt;
  if (!dense.payoffs && std::ranges::none_of(game->payoff, has_piecewise_part)) {
    const auto size = [&](Role role) { return count(dense.players.sides[role].measures[0].variables); };
    dense.payoffs =
        array_of(stated(model, control).payoff[{0, 0}], size(Role::Maximizer), size(Role::Minimizer), control);
  }
  return dense.payoffs ? std::optional(std::move(dense)) : std::nullopt;
}

}  // namespace motzkin
