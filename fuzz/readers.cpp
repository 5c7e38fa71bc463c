#include "io/formats/readers.hpp"

#include <map>

#include "io/files/text.hpp"
#include "io/formats/detect.hpp"
#include "model/language/parser.hpp"
#include "model/lowering/lower.hpp"
#include "model/piecewise/game.hpp"
#include "motzkin/cones.hpp"
#include "motzkin/error.hpp"
#include "motzkin/io.hpp"
#include "motzkin/report.hpp"
#include "targets.hpp"

namespace motzkin::fuzz {
namespace {

constexpr std::size_t few_entries = 400;

std::string decoded(std::string_view bytes) { return decode_text(std::string(bytes)); }

Control brief_control() { return Control({.time_limit = 0.1, .memory_limit = 1e9}); }

Saddle lowered_briefly(const Model& model) { return lower_literally(model, brief_control()); }

/// The work must not refuse what this program has written or built itself.
template <class Work>
auto unrefused(Work work) {
  try {
    return work();
  } catch (const InputError& error) {
    require(false, error.what());
    throw;
  }
}

/// Kinks are numbered by how they are written, so the payoffs are compared at a point.
void check_piecewise_game(const Game& game) {
  const auto payoff_at_a_point = [](const Game& model) {
    piecewise::StatedGame stated = piecewise::as_stated_game(model, brief_control());
    piecewise::Substitution at(stated.symbols);
    for (const Role role : both_roles) {
      for (const Symbol variable : stated.parties[role].variables) {
        const auto& [lower, upper] = stated.symbols.ranges()[variable];
        at.set(variable, Polynomial(upper.value_or(lower.value_or(0) + 1)));
      }
    }
    return at.value(stated.payoff);
  };
  const Interval payoff = payoff_at_a_point(game);
  const Interval again = unrefused([&] { return payoff_at_a_point(std::get<Game>(parse_model(to_json(game)))); });
  require(payoff == again, "a saved model has the same payoff");
}

void check_model(const Model& model) {
  if (piecewise::is_piecewise_game(model)) return check_piecewise_game(std::get<Game>(model));
  const Saddle saddle = lowered_briefly(model);
  const Saddle again = unrefused([&] { return lowered_briefly(parse_model(to_json(model))); });
  bool has_tables = false;  // they are numbered by how they are written
  for (Symbol symbol = 0; symbol < saddle.symbols.size(); ++symbol) has_tables |= saddle.symbols[symbol].is_table();
  require(has_tables || saddle.payoff == again.payoff, "a saved model has the same payoff");
}

void check_table(const Table& table) {
  require(!table.entries.empty() && !table.entries[0].empty(), "a table has an entry");
  if (table.entries.size() * table.entries[0].size() > few_entries) return;
  const Game game = unrefused([&] { return matrix_game(table); });
  const Saddle saddle = unrefused([&] { return lowered_briefly(game); });
  const Game again = unrefused([&] { return formats::read_nfg(to_nfg(game)); });
  require(saddle.payoff == lowered_briefly(again).payoff, "a game that is saved for Gambit has the same payoff");
}

/// The last byte chooses the options, and the reading must be the one that is reported.
void table_target(std::string_view bytes) {
  const unsigned choice = bytes.empty() ? 0 : static_cast<unsigned char>(bytes.back());
  TableOptions options;
  if (choice % 3 == 0) options.labels = static_cast<int>(choice / 3 % 3);
  if (choice % 4 == 0) options.header = choice / 4 % 2 == 0;
  if (choice % 4 == 1) options.header_rows = static_cast<int>(choice / 4 % 4);
  const auto [table, notes] = parse_table_with_notes(bytes, options, TableShape(bytes.size() % 2));
  require(notes.table && notes.table->rows == std::ssize(table.entries), "a table's shape is reported");
  check_table(table);
}

void text_target(std::string_view bytes) {
  const std::string text = decoded(bytes);
  require(text.find_first_of(std::string_view("\r\0", 2)) == std::string::npos, "line ends are unified");
  formats::detect_format("", text);
}

void expression_target(std::string_view bytes) {
  const Expression expression = parse_expression(decoded(bytes));
  const Player player{
      .variables = {{.names = {"x", "y"}, .type = VariableType::Integer, .upper = Rational(3)}, {.names = {"u", "v"}}}};
  const RationalMatrix matrix{{1, 2}, {0, -3}};
  check_model(Game{.data = {{"A", matrix}, {"c", Rational(2)}}, .players = {player, {}}, .payoff = {expression}});
}

void sdpa_target(std::string_view bytes) {
  const std::string saved = to_sdpa(parse_sdpa(decoded(bytes)));
  require(unrefused([&] { return to_sdpa(parse_sdpa(saved)); }) == saved, "a saved SDP reads back as it was");
}

void result_target(std::string_view bytes) {
  const AnyResult any = parse_any_result(decoded(bytes));
  std::visit([](const auto& result) { return to_json(result) + to_text(result); }, any);
  if (const auto* result = std::get_if<Result>(&any)) {
    require(to_html(*result).find("<script") == std::string::npos, "names stay text in a page");
    to_text(sample(*result, {.count = 3}));
  }
}

}  // namespace

Target reader_target(std::string_view name) {
  using namespace formats;
  static const std::map<std::string_view, Target> targets{
      {"text", text_target},
      {"table", table_target},
      {"mtx", [](std::string_view bytes) { check_table(read_matrix_market(decoded(bytes)).table()); }},
      {"nfg", [](std::string_view bytes) { check_model(read_nfg(decoded(bytes))); }},
      {"lp", [](std::string_view bytes) { check_model(read_lp(decoded(bytes))); }},
      {"mps", [](std::string_view bytes) { check_model(read_mps(decoded(bytes))); }},
      {"sdpa", sdpa_target},
      {"expression", expression_target},
      {"model", [](std::string_view bytes) { check_model(parse_model(decoded(bytes))); }},
      {"result", result_target},
  };
  const auto found = targets.find(name);
  return found == targets.end() ? nullptr : found->second;
}

}  // namespace motzkin::fuzz
