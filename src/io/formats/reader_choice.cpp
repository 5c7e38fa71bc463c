#include <fmt/core.h>

#include "base/support/file_limits.hpp"
#include "io/files/load.hpp"
#include "io/formats/detect.hpp"
#include "io/formats/readers.hpp"

namespace motzkin {
namespace {

using formats::ArrayTable;
using formats::detect_format;
using formats::Format;

void require_consistent(const TableOptions& options) {
  for (const auto& [name, number] : {std::pair("labels", options.labels), {"header_rows", options.header_rows}}) {
    if (!number || (*number >= 0 && *number <= static_cast<int>(limits::matrix_side))) continue;
    throw InputError(name,
                     fmt::format("expected a whole number from 0 to {}, but found {}", limits::matrix_side, *number));
  }
  if (options.header && options.header_rows && *options.header != (*options.header_rows > 0)) {
    throw InputError("header_rows", "it contradicts 'header'; give one of them");
  }
}

/// A result may record options, and be verified against the same game in another format. So they are no error there.
void note_unused(const TableOptions& options, ReadNotes& notes) {
  if (!options.header.value_or(false) && options.labels.value_or(0) == 0 && options.header_rows.value_or(0) == 0)
    return;
  notes.warnings.emplace_back("--header and --labels are not used, since this file's format says what its entries are");
}

Noted<ArrayTable> array_in(std::string_view text, Format format, TableShape shape, const TableOptions& options) {
  if (format == Format::Table) return formats::read_table(text, shape, options);
  if (format != Format::MatrixMarket) {
    throw InputError(
        "", "expected a matrix, but this is " + std::string(format == Format::Sdpa ? "an SDPA file" : "a model"));
  }
  Noted<ArrayTable> table{formats::read_matrix_market(text)};
  table.notes.table = {.rows = table.content.entries.rows(), .columns = table.content.entries.columns()};
  note_unused(options, table.notes);
  return table;
}

Noted<Table> table_in(std::string_view text, Format format, TableShape shape, const TableOptions& options) {
  Noted<ArrayTable> array = array_in(text, format, shape, options);
  return {std::move(array.content).table(), std::move(array.notes)};
}

Noted<Problem> problem_in(std::string_view text, Format format, const TableOptions& options) {
  if (format == Format::Table || format == Format::MatrixMarket) {
    Noted<ArrayTable> table = array_in(text, format, TableShape::Any, options);
    return {Model(formats::game_of(std::move(table.content))), std::move(table.notes)};
  }
  Noted<Problem> problem;
  if (format == Format::Lp || format == Format::Mps) {
    Noted<Game> program = format == Format::Lp ? formats::read_noted_lp(text) : formats::read_noted_mps(text);
    problem = {Model(std::move(program.content)), std::move(program.notes)};
  } else if (format == Format::Sdpa) {
    problem.content = parse_sdpa(text);
  } else {
    problem.content = format == Format::Nfg ? Model(formats::read_nfg(text)) : parse_model(text);
  }
  note_unused(options, problem.notes);
  return problem;
}

/// Names the file in each warning, as in an error.
template <class Read>
auto load_noted(const std::string& path, const TableOptions& options, Read read) {
  require_consistent(options);
  auto noted =
      load(path, limits::problem_bytes, [&](std::string_view text) { return read(text, detect_format(path, text)); });
  for (std::string& warning : noted.notes.warnings) warning.insert(0, file_place(path) + ": ");
  return noted;
}

}  // namespace

Noted<Problem> load_problem_with_notes(const std::string& path, const TableOptions& options) {
  return load_noted(path, options,
                    [&](std::string_view text, Format format) { return problem_in(text, format, options); });
}

Noted<Table> load_table_with_notes(const std::string& path, const TableOptions& options, TableShape shape) {
  return load_noted(path, options,
                    [&](std::string_view text, Format format) { return table_in(text, format, shape, options); });
}

Noted<Table> parse_table_with_notes(std::string_view bytes, const TableOptions& options, TableShape shape) {
  require_consistent(options);
  const std::string text = text_of(std::string(bytes));
  return table_in(text, detect_format(".csv", text), shape, options);
}

Problem load_problem(const std::string& path) { return load_problem_with_notes(path).content; }

Model load_model(const std::string& path) {
  return load(path, limits::problem_bytes, [&](std::string_view text) {
    const Format format = detect_format(path, text);
    if (format == Format::Sdpa) throw InputError("", "expected a model, but this is a semidefinite program");
    return std::get<Model>(problem_in(text, format, {}).content);
  });
}

Table load_table(const std::string& path, TableShape shape) { return load_table_with_notes(path, {}, shape).content; }

Table parse_table(std::string_view bytes, TableShape shape) { return parse_table_with_notes(bytes, {}, shape).content; }

}  // namespace motzkin
