#include "motzkin/convert.hpp"

#include <fmt/core.h>

#include "base/support/count.hpp"
#include "model/lowering/lift.hpp"
#include "model/lowering/lower.hpp"
#include "model/piecewise/export/export.hpp"
#include "motzkin/error.hpp"

namespace motzkin {
namespace {

constexpr int matrix_measure = 1;  // after the unit measure

/// As far as its keys show.
bool has_lift_as_stated(const Game& game) {
  const auto is_pure = [&](Role role) { return game.players[role] && game.players[role]->play == Play::Pure; };
  return !piecewise::is_piecewise_game(game) && std::ranges::none_of(both_roles, is_pure);
}

/// Builds the single-stage program: the minimizer's problem is replaced by its conic dual,
/// max b'l subject to Q(X) - sum l_j B_j copositive.
class SingleStage {
 public:
  explicit SingleStage(const CpMaxMin& model) : model_(model), saddle_(lower_maxmin(model)) {}

  CopCp build() && {
    const ConePlayer& maximizer = model_.players.maximizer;
    program_ = {.name = model_.name, .data = model_.data, .constraints = maximizer.constraints};
    program_.variables.push_back(
        {.names = {maximizer.matrix}, .type = VariableType::CompletelyPositive, .size = maximizer.size});
    add_payoff();
    const std::vector<Row>& rows = saddle_.sides.minimizer.rows;
    for (int j = 0; j < count(rows); ++j) {
      const std::string price = fresh_name(fmt::format("l{}", j + 1));
      program_.variables.push_back(
          {.names = {price}, .lower = rows[j].equality ? std::nullopt : std::optional<Rational>(0)});
      if (rows[j].bound != 0)
        objective_ += rows[j].bound == 1 ? named(price) : Expression(rows[j].bound) * named(price);
      if (!rows[j].integrands.contains(matrix_measure)) continue;
      copositive_ += -(named(price) * add_datum(fmt::format("B{}", j + 1), rows[j].integrands.at(matrix_measure)));
    }
    program_.objective = {objective_};
    if (copositive_.kind() != Expression::Kind::Number) program_.copositive = {copositive_};
    return std::move(program_);
  }

 private:
  void add_payoff() {
    const Symbol first_of_y = saddle_.sides.minimizer.measures[matrix_measure].variables[0];
    std::map<Monomial, Polynomial> replies;  // by entry of X, or 1: a form in the minimizer's point, or a constant
    for (const auto& part : saddle_.payoff) {
      for (const auto& [monomial, coefficient] : part.second.terms()) {
        Monomial own;
        Monomial other;
        for (const Symbol symbol : monomial.factors()) (symbol < first_of_y ? own : other).append(symbol);
        replies[own].add(other, coefficient);
      }
    }
    for (const auto& [own, reply] : replies) {
      const Expression factor =
          own.is_one() ? Expression(1) : entry(model_.players.maximizer.matrix, own[0] + 1, own[1] + 1);
      if (reply.constant() != 0) objective_ += Expression(reply.constant()) * factor;
      if (reply.degree() == 0) continue;
      const std::string name = own.is_one() ? "Q0" : fmt::format("Q{}_{}", own[0] + 1, own[1] + 1);
      copositive_ += factor * add_datum(name, reply - Polynomial(reply.constant()));
    }
  }

  std::string fresh_name(std::string name) const {
    while (program_.data.contains(name) || name == model_.players.maximizer.matrix) name += '_';
    return name;
  }

  /// Stores the symmetric matrix of a quadratic form in the minimizer's point.
  Expression add_datum(const std::string& wanted_name, const Polynomial& form) {
    const std::vector<Symbol>& u = saddle_.sides.minimizer.measures[matrix_measure].variables;
    RationalMatrix matrix(u.size(), std::vector<Rational>(u.size()));
    for (const auto& [pair, coefficient] : form.terms()) {
      matrix[pair[0] - u[0]][pair[1] - u[0]] += coefficient / 2;
      matrix[pair[1] - u[0]][pair[0] - u[0]] += coefficient / 2;
    }
    const std::string name = fresh_name(wanted_name);
    program_.data[name] = std::move(matrix);
    return named(name);
  }

  const CpMaxMin& model_;
  Saddle saddle_;
  CopCp program_;
  Expression objective_;
  Expression copositive_;
};

}  // namespace

CpMaxMin to_cp_maxmin(const Model& model) {
  if (piecewise::is_piecewise_game(model)) return lift_game(piecewise::as_polynomial_game(std::get<Game>(model))).model;
  if (const auto* game = std::get_if<Game>(&model)) return lift_game(*game).model;
  if (std::holds_alternative<CopCp>(model))
    throw InputError("", "a cop-cp program cannot be written as a cp-maxmin model");
  validate(model);
  return std::get<CpMaxMin>(model);
}

CopCp to_cop_cp(const Model& model) {
  if (const auto* game = std::get_if<Game>(&model); game != nullptr && !has_lift_as_stated(*game)) {
    Game plain = *game;
    if (!plain.symmetries.empty()) validate(model);
    plain.symmetries.clear();
    if (std::optional<CopCp> program = piecewise::as_copositive_program(plain)) return *std::move(program);
  }
  if (!std::holds_alternative<CopCp>(model)) return SingleStage(to_cp_maxmin(model)).build();
  validate(model);
  return std::get<CopCp>(model);
}

}  // namespace motzkin
