#include "numeric/lp/matrix_game.hpp"

#include "base/support/count.hpp"

namespace motzkin::lp {
namespace {

/// The maximizer chooses weights, and prices for the minimizer's rows, that no point of the minimizer undercuts.
/// The duals are the minimizer's weights, and the prices of the maximizer's rows.
Program program_of(MatrixGame game) {
  Program program{.objective = std::vector<Rational>(game.free.maximizer.size()), .free = game.free.maximizer};
  for (const Row& row : game.rows.minimizer) {
    program.objective.push_back(row.bound);
    program.free.push_back(row.equality);
  }
  for (int q = 0; q < count(game.payoffs); ++q) {
    Row& cut = program.rows.emplace_back(Row{std::move(game.payoffs[q]), 0, game.free.minimizer[q]});
    for (const Row& row : game.rows.minimizer) cut.coefficients.emplace_back(-row.coefficients[q]);
  }
  program.rows.insert(program.rows.end(), game.rows.maximizer.begin(), game.rows.maximizer.end());
  return program;
}

}  // namespace

std::optional<PerRole<Play>> solve_exactly(MatrixGame game, const Control& control,
                                           const PerRole<std::vector<bool>>* basic) {
  const PerRole<int> points{count(game.free.maximizer), count(game.free.minimizer)};
  const Program program = program_of(std::move(game));
  std::optional<Solution> solution;
  if (basic != nullptr) {
    std::vector<bool> guess = basic->maximizer;
    for (const bool has_weight : basic->minimizer) guess.push_back(!has_weight);
    solution = optimum_at(program, guess, control);
  }
  if (!solution) solution = solve_exactly(program, control);
  if (!solution) return std::nullopt;
  PerRole<Play> plays;
  for (const Role role : both_roles) {
    const std::vector<Rational>& values = role == Role::Maximizer ? solution->values : solution->prices;
    plays[role] = {{values.begin(), values.begin() + points[role]}, {values.begin() + points[role], values.end()}};
  }
  return plays;
}

}  // namespace motzkin::lp
