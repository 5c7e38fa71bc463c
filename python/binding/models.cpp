#include <nanobind/ndarray.h>
#include <nanobind/stl/variant.h>

#include "binding.hpp"
#include "motzkin/array.hpp"
#include "motzkin/motzkin.hpp"
#include "motzkin/table.hpp"
#include "notes.hpp"

namespace motzkin::binding {
namespace {

/// The model is checked before it is written again, so that an error's column is that of the user's text.
std::string checked_json(const Model& model) {
  validate(model);
  return to_json(model);
}

/// Whether it is a semidefinite program, its text or a table's game, and the reader's notes.
std::tuple<bool, std::variant<std::string, HeldGame>, NoteFields> read_problem(const nb::bytes& file,
                                                                               const OptionFields& options) {
  const std::string path = path_of(file);
  const nb::gil_scoped_release released;
  const auto [problem, notes] = load_problem_with_notes(path, options_from(options));
  if (const auto* program = std::get_if<SemidefiniteProgram>(&problem)) {
    return {true, to_sdpa(*program), fields_of(notes)};
  }
  if (notes.table) return {false, HeldGame{std::get<Model>(problem)}, fields_of(notes)};
  try {
    return {false, checked_json(std::get<Model>(problem)), fields_of(notes)};
  } catch (const InputError& error) {
    throw error.within(file_place(path));
  }
}

/// The entries, and the reader's warnings.
std::pair<TextMatrix, std::vector<std::string>> read_matrix(const nb::bytes& file, const OptionFields& options) {
  const std::string path = path_of(file);
  const nb::gil_scoped_release released;
  const auto [table, notes] = load_table_with_notes(path, options_from(options), TableShape::Square);
  TextMatrix texts;
  for (const std::vector<Rational>& row : table.entries) {
    texts.emplace_back();
    for (const Rational& number : row) texts.back().push_back(to_string(number));
  }
  return {std::move(texts), notes.warnings};
}

void write_file(const nb::bytes& file, const std::string& content) {
  const std::string path = path_of(file);
  const nb::gil_scoped_release released;
  save(path, content);
}

std::string blotto_json(int locations, int defender, int attacker, bool binary, bool classic,
                        const std::vector<std::string>& weights) {
  return to_json(blotto({locations, defender, attacker, binary, classic, parse_row(weights)}));
}

HeldGame game_of_numerals(const TextMatrix& entries, std::vector<std::string> rows, std::vector<std::string> columns) {
  return {matrix_game({parse_rows(entries), std::move(rows), std::move(columns)})};
}

template <class Number>
HeldGame game_of_array(const nb::ndarray<const Number, nb::ndim<2>, nb::c_contig, nb::device::cpu>& entries,
                       std::vector<std::string> rows, std::vector<std::string> columns) {
  return {array_game(
      PayoffArray<Number>{{entries.data(), entries.size()}, entries.shape(1), std::move(rows), std::move(columns)})};
}

std::string converted_json(const std::string& json, bool single_stage) {
  const Model model = parse_model(json);
  return to_json(single_stage ? Model(to_cop_cp(model)) : Model(to_cp_maxmin(model)));
}

std::string nfg_text(const std::string& json) { return to_nfg(parse_model(json)); }

}  // namespace

void bind_models(nb::module_& module) {
  nb::class_<HeldGame>(module, "HeldGame")
      .def(
          "text", [](const HeldGame& game) { return to_json(game.model); }, WithoutGil());
  module.def("read_problem", read_problem);
  module.def("read_matrix", read_matrix);
  module.def("save", write_file);
  module.def("require_writable", [](const nb::bytes& file) { require_writable(path_of(file)); });
  module.def(
      "check_model", [](const std::string& json) { return checked_json(parse_model(json)); }, WithoutGil());
  module.def("blotto", blotto_json, WithoutGil());
  module.def("matrix_game", game_of_numerals, WithoutGil());
  module.def("array_game", game_of_array<std::int64_t>, WithoutGil());
  module.def("array_game", game_of_array<double>, WithoutGil());
  module.def("array_game", game_of_array<float>, WithoutGil());
  module.def("nfg", nfg_text, WithoutGil());
  module.def("convert", converted_json, WithoutGil());
}

}  // namespace motzkin::binding
