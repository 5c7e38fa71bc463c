#include "base/algebra/rounding.hpp"
#include "io/files/json.hpp"
#include "io/files/vocabulary.hpp"
#include "motzkin/io.hpp"

namespace motzkin {
namespace {

using vocabulary::word;

/// An integer that every JSON tool keeps exact stands bare, and any other number as a string.
Json write_number(const Rational& number) {
  if (is_integer(number) && abs(number) <= power_of_two(53)) return number.get_num().get_si();
  return number;
}

Json write_rows(const RationalMatrix& matrix) {
  return json_array(matrix, [](const auto& row) { return json_array(row, write_number); });
}

Json write_datum(const Data::mapped_type& datum) {
  if (const auto* number = std::get_if<Rational>(&datum)) return write_number(*number);
  return write_rows(std::get<RationalMatrix>(datum));
}

template <class Item>
void add_formulas(Json::Object& object, const char* key, const std::vector<Item>& items) {
  if (!items.empty()) object.emplace_back(key, json_array(items, [](const Item& item) { return to_string(item); }));
}

Json write_terms(const std::vector<Expression>& terms) {
  if (terms.size() == 1) return to_string(terms[0]);
  return json_array(terms, [](const Expression& term) { return to_string(term); });
}

Json write_group(const VariableGroup& group) {
  Json::Object object{{"names", group.names}, {"type", word(vocabulary::variable_types(), group.type)}};
  if (group.lower != Rational(0)) object.emplace_back("lower", group.lower ? write_number(*group.lower) : "-inf");
  if (group.upper) object.emplace_back("upper", write_number(*group.upper));
  if (group.size != 0) object.emplace_back("size", group.size);
  return object;
}

const char* direction_key(Role direction) { return direction == Role::Maximizer ? "maximize" : "minimize"; }

Json write_moments(const Moments& moments) {
  Json::Object object{{"mean", json_array(moments.mean, write_number)}};
  object.emplace_back(moments.at_most ? "covariance_at_most" : "covariance", write_rows(moments.covariance));
  if (moments.mean_within) object.emplace_back("mean_within", write_number(*moments.mean_within));
  return object;
}

Json write_wasserstein(const Wasserstein& ball) {
  Json::Object object{{"radius", write_number(ball.radius)},
                      {"norm", ball.norm == Norm::Infinity ? Json("inf") : Json(ball.norm == Norm::One ? 1 : 2)},
                      {"order", ball.order}};
  object.emplace_back("samples", write_rows(ball.samples));
  return object;
}

Json write_recourse(const Recourse& recourse) {
  Json::Object object{{"variables", json_array(recourse.variables, write_group)}};
  add_formulas(object, "constraints", recourse.constraints);
  object.emplace_back(direction_key(recourse.direction), write_terms(recourse.objective));
  return object;
}

Json write_player(const Player& player) {
  Json::Object object;
  if (!player.name.empty()) object.emplace_back("name", player.name);
  object.emplace_back("variables", json_array(player.variables, write_group));
  add_formulas(object, "constraints", player.constraints);
  add_formulas(object, "expectations", player.expectations);
  if (player.play != Play::Mixed) object.emplace_back("play", word(vocabulary::plays(), player.play));
  if (player.moments) object.emplace_back("moments", write_moments(*player.moments));
  if (player.wasserstein) object.emplace_back("wasserstein", write_wasserstein(*player.wasserstein));
  return object;
}

Json write_player(const ConePlayer& player) {
  Json::Object object;
  if (!player.name.empty()) object.emplace_back("name", player.name);
  object.emplace_back("matrix", player.matrix);
  object.emplace_back("size", player.size);
  add_formulas(object, "constraints", player.constraints);
  return object;
}

void add_body(Json::Object& file, const Game& game) {
  for (const Role role : both_roles) {
    if (const auto& player = game.players[role]) file.emplace_back(role_name(role), write_player(*player));
  }
  if (game.recourse) file.emplace_back("recourse", write_recourse(*game.recourse));
  add_formulas(file, "robust_constraints", game.robust_constraints);
  if (!game.recourse || !game.payoff.empty()) file.emplace_back("payoff", write_terms(game.payoff));
  if (game.symmetries.empty()) return;
  file.emplace_back("symmetries", json_array(game.symmetries, [](const auto& renaming) {
                      return Json::Object(renaming.begin(), renaming.end());
                    }));
}

void add_body(Json::Object& file, const CpMaxMin& model) {
  for (const Role role : both_roles) file.emplace_back(role_name(role), write_player(model.players[role]));
  file.emplace_back("payoff", write_terms(model.payoff));
}

void add_body(Json::Object& file, const CopCp& program) {
  file.emplace_back("variables", json_array(program.variables, write_group));
  file.emplace_back(direction_key(program.direction), write_terms(program.objective));
  add_formulas(file, "constraints", program.constraints);
  add_formulas(file, "copositive", program.copositive);
}

}  // namespace

std::string to_json(const Model& model) {
  Json::Object file{{"version", vocabulary::model_version}, {"kind", word(vocabulary::kinds(), model.index())}};
  std::visit(
      [&](const auto& kind) {
        if (!kind.name.empty()) file.emplace_back("name", kind.name);
        if (!kind.data.empty()) file.emplace_back("data", json_object(kind.data, write_datum));
        add_body(file, kind);
      },
      model);
  return write_json(std::move(file));
}

}  // namespace motzkin
