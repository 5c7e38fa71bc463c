#include <algorithm>
#include <cctype>

#include "io/files/field.hpp"
#include "io/files/vocabulary.hpp"
#include "model/language/parser.hpp"
#include "motzkin/io.hpp"

namespace motzkin {
namespace {

Expression read_expression(const Field& field) {
  if (field.is_array() || field.is_object() || field.is_text()) return field.parsed(parse_expression, field.text());
  return field.rational();
}

Constraint read_constraint(const Field& field) { return field.parsed(parse_constraint, field.text()); }

std::vector<Expression> read_terms(const Field& field) {
  return field.is_array() ? field.each(read_expression) : std::vector{read_expression(field)};
}

Data read_data(const Field& field) {
  return field.each_member([](const Field& datum) -> Data::mapped_type {
    if (!datum.is_array()) return datum.rational();
    return datum.each([](const Field& row) { return row.each(&Field::rational); });
  });
}

/// 1 for "inf", -1 for "-inf", else 0.
int infinite_sign(const Field& field) {
  if (!field.is_text()) return 0;
  std::string word = field.text();
  const int sign = word.starts_with('-') ? -1 : 1;
  if (word.starts_with('-') || word.starts_with('+')) word.erase(0, 1);
  std::transform(word.begin(), word.end(), word.begin(), [](unsigned char c) { return std::tolower(c); });
  return word == "inf" || word == "infinity" ? sign : 0;
}

void read_bound(const Field& group, std::string_view key, int open_end, std::optional<Rational>& bound) {
  if (!group.has(key)) return;
  // Some programs write minus infinity as null, and to take that for the default of 0 would change the model.
  if (!group.find(key)) group.fail("the bound '" + std::string(key) + R"(' is null; write a number, "inf" or "-inf")");
  const Field field = group.at(key);
  const int sign = infinite_sign(field);
  if (sign == -open_end) field.fail("no value lies beyond this bound");
  bound = sign == 0 ? std::optional(field.rational()) : std::nullopt;
}

VariableGroup read_group(const Field& field) {
  field.allow_keys({"names", "type", "lower", "upper", "size"});
  VariableGroup group{.names = field.at("names").each(&Field::text),
                      .type = static_cast<VariableType>(field.at("type").choice(vocabulary::variable_types()))};
  read_bound(field, "lower", -1, group.lower);
  read_bound(field, "upper", 1, group.upper);
  if (group.type == VariableType::CompletelyPositive || field.has("size")) group.size = field.at("size").integer();
  return group;
}

RationalMatrix read_rows(const Field& field) {
  return field.each([](const Field& row) { return row.each(&Field::rational); });
}

Moments read_moments(const Field& field) {
  field.allow_keys({"mean", "covariance", "covariance_at_most", "mean_within"});
  Moments moments{.mean = field.at("mean").each(&Field::rational), .at_most = field.has("covariance_at_most")};
  if (moments.at_most == field.has("covariance"))
    field.fail(
        "moments have exactly one of 'covariance' and 'covariance_at_most'; a mean alone goes under 'expectations'");
  moments.covariance = read_rows(field.at(moments.at_most ? "covariance_at_most" : "covariance"));
  field.get("mean_within", moments.mean_within, &Field::rational);
  return moments;
}

Norm read_norm(const Field& field) {
  if (infinite_sign(field) > 0) return Norm::Infinity;
  const Rational number = field.rational();
  if (number == 1) return Norm::One;
  if (number != 2) field.fail(R"(it must be 1, 2 or "inf")");
  return Norm::Two;
}

Wasserstein read_wasserstein(const Field& field) {
  field.allow_keys({"samples", "radius", "norm", "order"});
  Wasserstein ball{read_rows(field.at("samples")), field.at("radius").rational()};
  field.get("norm", ball.norm, read_norm);
  field.get("order", ball.order, &Field::integer);
  return ball;
}

Role read_direction(const Field& field, const std::string& owner) {
  if (field.has("maximize") == field.has("minimize"))
    field.fail(owner + " has exactly one of 'maximize' and 'minimize'");
  return field.has("maximize") ? Role::Maximizer : Role::Minimizer;
}

Recourse read_recourse(const Field& field) {
  field.allow_keys({"variables", "constraints", "maximize", "minimize"});
  Recourse recourse{.variables = field.at("variables").each(read_group),
                    .direction = read_direction(field, "a recourse")};
  field.get_each("constraints", recourse.constraints, read_constraint);
  recourse.objective = read_terms(field.at(recourse.direction == Role::Maximizer ? "maximize" : "minimize"));
  return recourse;
}

Player read_player(const Field& field) {
  field.allow_keys({"name", "variables", "constraints", "expectations", "play", "moments", "wasserstein"});
  Player player{.variables = field.at("variables").each(read_group)};
  field.get("name", player.name, &Field::text);
  field.get_each("constraints", player.constraints, read_constraint);
  field.get_each("expectations", player.expectations, read_constraint);
  field.get("play", player.play, [](const Field& play) { return static_cast<Play>(play.choice(vocabulary::plays())); });
  field.get("moments", player.moments, read_moments);
  field.get("wasserstein", player.wasserstein, read_wasserstein);
  return player;
}

ConePlayer read_cone_player(const Field& field) {
  field.allow_keys({"name", "matrix", "size", "constraints"});
  ConePlayer player{.matrix = field.at("matrix").text(), .size = field.at("size").integer()};
  field.get("name", player.name, &Field::text);
  field.get_each("constraints", player.constraints, read_constraint);
  return player;
}

/// A model with the fields that all kinds share.
template <class Kind>
Kind begin_model(const Field& file, std::vector<std::string> own_keys) {
  own_keys.insert(own_keys.begin(), {"version", "kind", "name", "data", "$schema"});
  file.allow_keys(own_keys);
  Kind model;
  file.get("name", model.name, &Field::text);
  file.get("data", model.data, read_data);
  return model;
}

Game read_game(const Field& file) {
  auto game =
      begin_model<Game>(file, {"maximizer", "minimizer", "payoff", "symmetries", "recourse", "robust_constraints"});
  for (const Role role : both_roles) file.get(role_name(role), game.players[role], read_player);
  file.get("recourse", game.recourse, read_recourse);
  file.get_each("robust_constraints", game.robust_constraints, read_constraint);
  if (!game.recourse || file.has("payoff")) game.payoff = read_terms(file.at("payoff"));
  file.get_each("symmetries", game.symmetries, [](const Field& field) { return field.each_member(&Field::text); });
  return game;
}

CpMaxMin read_maxmin(const Field& file) {
  auto model = begin_model<CpMaxMin>(file, {"maximizer", "minimizer", "payoff"});
  for (const Role role : both_roles) model.players[role] = read_cone_player(file.at(role_name(role)));
  model.payoff = read_terms(file.at("payoff"));
  return model;
}

CopCp read_program(const Field& file) {
  auto program = begin_model<CopCp>(file, {"variables", "maximize", "minimize", "constraints", "copositive"});
  program.variables = file.at("variables").each(read_group);
  program.direction = read_direction(file, "a cop-cp program");
  program.objective = read_terms(file.at(program.direction == Role::Maximizer ? "maximize" : "minimize"));
  file.get_each("constraints", program.constraints, read_constraint);
  file.get_each("copositive", program.copositive, read_expression);
  return program;
}

}  // namespace

Model parse_model(std::string_view json) {
  const Json tree = parse_json(json);
  const Field file(tree);
  require_version(file, vocabulary::model_version);
  if (!file.has("kind") && file.has("status")) file.fail("this is a result, not a model");
  switch (file.at("kind").choice(vocabulary::kinds())) {
    case 0:
      return read_game(file);
    case 1:
      return read_maxmin(file);
    default:
      return read_program(file);
  }
}

}  // namespace motzkin
