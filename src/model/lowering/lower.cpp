#include "model/lowering/lower.hpp"

#include <fmt/core.h>

#include "base/algebra/rounding.hpp"
#include "model/language/evaluator.hpp"
#include "model/language/expansion.hpp"
#include "model/lowering/convex_game.hpp"
#include "model/piecewise/game.hpp"
#include "model/presolve/homogenise.hpp"
#include "model/presolve/implied.hpp"
#include "motzkin/error.hpp"

namespace motzkin {
namespace {

Saddle lower_by_kind(const Model& model, Presolver& presolver, const Control& control) {
  require_modest_expansion(model);
  if (const auto* game = std::get_if<Game>(&model)) return lower_game(*game, presolver, control);
  if (const auto* maxmin = std::get_if<CpMaxMin>(&model)) return lower_maxmin(*maxmin, control);
  return lower_program(std::get<CopCp>(model), control);
}

}  // namespace

Interval declared_range(const VariableGroup& group, const std::string& place) {
  if (group.size != 0) throw InputError(place, "only a variable of type cp has a size");
  Interval range{group.lower, group.upper};
  if (group.type == VariableType::Binary) {
    range = {std::max<Rational>(group.lower.value_or(0), 0), std::min<Rational>(group.upper.value_or(1), 1)};
  }
  if (group.type != VariableType::Real) {
    if (range.lower) range.lower = ceiling_of(*range.lower);
    if (range.upper) range.upper = floor_of(*range.upper);
  }
  if (range.is_empty()) {
    throw InputError(place, "no value of this type lies between the lower and the upper bound");
  }
  return range;
}

std::string term_place(const std::string& field, std::size_t index, std::size_t terms) {
  return terms == 1 ? field : item_place(field, index);
}

Saddle lower_literally(const Model& model, const Control& control) {
  Presolver presolver;
  return lower_by_kind(model, presolver, control);
}

Saddle lower(const Model& model, Presolver& presolver, const Control& control) {
  Saddle saddle = lower_by_kind(model, presolver, control);
  for (const Role role : both_roles) {
    control.check();
    add_implied_conditions(saddle.symbols, saddle.sides[role]);
    homogenise(saddle, role, presolver);
  }
  return saddle;
}

Saddle lower(const Model& model, const Control& control) {
  Presolver presolver;
  return lower(model, presolver, control);
}

void validate(const Model& model) {
  if (piecewise::is_piecewise_game(model)) {
    piecewise::as_stated_game(std::get<Game>(model), Control());
  } else if (const auto* game = std::get_if<Game>(&model); game != nullptr && game->symmetries.empty()) {
    require_modest_expansion(model);
    if (const Saddle stated = game_as_stated(*game); !may_have_wide_integers(stated)) require_narrow_integers(stated);
  } else {
    lower_literally(model);
  }
}

}  // namespace motzkin
