#include <fmt/format.h>

#include <algorithm>

#include "base/support/count.hpp"
#include "base/support/file_limits.hpp"
#include "base/support/limits.hpp"
#include "io/formats/source.hpp"
#include "model/finite/table_game.hpp"
#include "model/lowering/lower.hpp"
#include "model/piecewise/game.hpp"
#include "motzkin/error.hpp"
#include "motzkin/table.hpp"

namespace motzkin {
namespace {

using finite::Assignment;

[[noreturn]] void refuse_nfg(const std::string& cause) {
  throw InputError("", "no .nfg file can hold this model: " + cause);
}

/// Lists the feasible points of a domain. A branch ends once a rule cannot hold, whatever its open tables add.
class PointLister {
 public:
  PointLister(const finite::TableDomain& domain, const Control& control)
      : domain_(domain), control_(control), closing_(domain.sizes.size() + 1) {
    for (int r = 0; r < count(domain.rules); ++r) {
      Reach& reach = reaches_.emplace_back();
      for (const finite::Scope& scope : domain.rules[r].tables.scopes()) {
        const auto first = domain.rules[r].values.begin() + scope.offset;
        const auto [least, most] = std::minmax_element(first, first + scope.size);
        closing_[scope.variables.empty() ? 0 : scope.variables.back() + 1].push_back({r, &scope, {*least, *most}});
        reach = {reach.least + *least, reach.most + *most};
      }
    }
  }

  /// Stops once there are more than `most`.
  std::vector<Assignment> list(std::size_t most) {
    std::vector<Assignment> points;
    Assignment point(domain_.sizes.size(), -1);
    if (!settle(0, point, 1)) return points;
    if (point.empty()) return {point};
    for (long depth = 0, steps = 0; depth >= 0 && points.size() <= most; ++steps) {
      if (steps % 4096 == 0) control_.check();
      if (steps > limits::listing_steps) throw Stopped("its strategies are too hard to list");
      if (point[depth] >= 0) settle(depth + 1, point, -1);
      if (++point[depth] == domain_.sizes[depth]) {
        point[depth--] = -1;
      } else if (settle(depth + 1, point, 1)) {
        depth + 1 == count(point) ? points.push_back(point) : void(++depth);
      }
    }
    return points;
  }

 private:
  struct Reach {
    long least = 0;
    long most = 0;
  };
  struct RuleTable {
    int rule = 0;
    const finite::Scope* scope = nullptr;
    Reach reach;
  };

  /// Enters the tables that the first `fixed` variables decide, or with -1 takes them back. False if a rule fails.
  bool settle(long fixed, const Assignment& point, int sign) {
    bool possible = true;
    for (const RuleTable& table : closing_[fixed]) {
      const finite::Rule& rule = domain_.rules[table.rule];
      const long value = rule.values[table.scope->cell(point)];
      Reach& reach = reaches_[table.rule];
      reach = {reach.least + sign * (value - table.reach.least), reach.most + sign * (value - table.reach.most)};
      possible = possible && reach.most >= 0 && (!rule.equality || reach.least <= 0);
    }
    return possible;
  }

  const finite::TableDomain& domain_;
  const Control& control_;
  std::vector<std::vector<RuleTable>> closing_;  // by the number of variables that decide them
  std::vector<Reach> reaches_;                   // by rule
};

/// Gambit takes no control character, no outer blank and no two blanks in a row. It has no escape for a backslash, so
/// one that would escape something becomes a slash.
std::string gambit_string(std::string_view label) {
  std::string text(label);
  std::replace_if(
      text.begin(), text.end(), [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  text = fmt::format("{}", fmt::join(formats::words_of(text, text.size()), " "));
  std::string written = "\"";
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool would_escape = text[i] == '\\' && (i + 1 == text.size() || text[i + 1] == '"' || text[i + 1] == '\\');
    if (text[i] == '"') written += '\\';
    written += would_escape ? '/' : text[i];
  }
  return written + '"';
}

/// "x=2 z=1", with the variables that are not 0. A player who only ever picks one variable gets its name alone.
std::string strategy_names(const finite::TableGame& game, Role role, const std::vector<Assignment>& strategies) {
  std::vector<std::string> names;
  bool picks_one = true;
  for (const Assignment& strategy : strategies) {
    std::string& name = names.emplace_back();
    int nonzero = 0;
    for (int v = 0; v < count(strategy); ++v) {
      const long value = game[role].least[v] + strategy[v];
      if (value == 0) continue;
      name +=
          fmt::format("{}{}={}", nonzero++ > 0 ? " " : "", game.saddle().symbols[game[role].variables[v]].name, value);
    }
    picks_one = picks_one && nonzero == 1 && name.ends_with("=1");
    if (nonzero == 0) name = "all 0";
  }
  std::string list = "{";
  for (const std::string& name : names) list += ' ' + gambit_string(name.substr(0, name.size() - (picks_one ? 2 : 0)));
  return list + " }";
}

std::string payoff_lines(const finite::TableGame& game, const PerRole<std::vector<Assignment>>& strategies,
                         const Control& control) {
  const finite::Tables& columns = game[Role::Minimizer].domain.tables;
  std::string text;
  for (const Assignment& column : strategies.minimizer) {
    finite::CellValues certain{std::vector<mpz_class>(columns.cells())};
    for (const finite::Scope& scope : columns.scopes()) certain.numerators[scope.cell(column)] = 1;
    const finite::CellValues losses = game.costs(Role::Maximizer, certain, control);
    for (const Assignment& row : strategies.maximizer) {
      const Rational loss =
          fraction(game[Role::Maximizer].domain.tables.evaluate(losses.numerators, row), losses.denominator);
      text += fmt::format("{} {} ", to_string(Rational(-loss)), to_string(loss));
    }
    text.back() = '\n';
  }
  return text;
}

std::string nfg_of(const Saddle& saddle, const std::string& title, const Control& control) {
  if (!finite::TableGame::fits(saddle)) refuse_nfg("every variable must be binary or integer");
  const finite::TableGame game(saddle, control);
  PerRole<std::vector<Assignment>> strategies;
  std::string players;
  for (const Role role : both_roles) {
    const Side& side = saddle.sides[role];
    if (!side.rows.empty()) refuse_nfg(fmt::format("the {} has expectations", role_name(role)));
    if (side.pure) refuse_nfg(fmt::format("the {} plays pure, and Gambit lets every player mix", role_name(role)));
    const std::size_t most = std::min(limits::matrix_side, limits::sample_entries / (game[role].variables.size() + 1));
    strategies[role] = PointLister(game[role].domain, control).list(most);
    std::reverse(strategies[role].begin(), strategies[role].end());  // so that a matrix keeps its order
    if (strategies[role].empty()) refuse_nfg(fmt::format("the {} has no strategy", role_name(role)));
    if (strategies[role].size() > most) {
      refuse_nfg(fmt::format("the {} has more strategies than the limit of {}", role_name(role), most));
    }
    const bool is_named = !side.name.empty() && side.name != saddle.sides[opponent(role)].name;
    players += gambit_string(is_named ? side.name : role_name(role)) + ' ';
  }
  if (strategies.maximizer.size() * strategies.minimizer.size() > limits::matrix_entries) {
    refuse_nfg(fmt::format("its {} x {} matrix is past the limit of {} entries", strategies.maximizer.size(),
                           strategies.minimizer.size(), limits::matrix_entries));
  }
  return fmt::format("NFG 1 R {} {{ {}}}\n{{\n{}\n{}\n}}\n\"\"\n\n{}", gambit_string(title), players,
                     strategy_names(game, Role::Maximizer, strategies.maximizer),
                     strategy_names(game, Role::Minimizer, strategies.minimizer),
                     payoff_lines(game, strategies, control));
}

}  // namespace

std::string to_nfg(const Model& model) {
  const auto* game = std::get_if<Game>(&model);
  if (game == nullptr || !game->players.maximizer || !game->players.minimizer)
    refuse_nfg("it is no game of two players");
  if (piecewise::is_piecewise_game(*game)) {
    validate(model);
    refuse_nfg("it has kinks of reals, a norm, a recourse, robust constraints, moments or a Wasserstein ball");
  }
  try {
    return nfg_of(lower_literally(model), game->name, Control());
  } catch (const Stopped& stop) {
    refuse_nfg(stop.what());
  }
}

}  // namespace motzkin
