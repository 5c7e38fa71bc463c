#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <string>
#include <vector>

#include "motzkin/model.hpp"

// The module motzkin._core. Models and results cross as the text of their files, so that Python sees what the program
// sees. Only a matrix game stays on this side. python/motzkin/_core.pyi gives the signatures.
namespace motzkin::binding {

namespace nb = nanobind;

using WithoutGil = nb::call_guard<nb::gil_scoped_release>;
using TextMatrix = std::vector<std::vector<std::string>>;

/// A matrix game, whose text would take far longer to write and read than the game takes to solve.
struct HeldGame {
  Model model;
};

/// A path as the bytes that the system has for it, which need not be UTF-8.
inline std::string path_of(const nb::bytes& bytes) {
  std::string path(bytes.c_str(), bytes.size());
  if (path.find('\0') != std::string::npos) throw nb::value_error("a path cannot hold a null character");
  return path;
}

inline std::vector<Rational> parse_row(const std::vector<std::string>& numbers) {
  std::vector<Rational> row;
  row.reserve(numbers.size());
  for (const std::string& number : numbers) row.push_back(parse_rational(number));
  return row;
}

inline RationalMatrix parse_rows(const TextMatrix& rows) {
  RationalMatrix matrix;
  matrix.reserve(rows.size());
  for (const std::vector<std::string>& row : rows) matrix.push_back(parse_row(row));
  return matrix;
}

void bind_expressions(nb::module_& module);
void bind_models(nb::module_& module);
void bind_solving(nb::module_& module);
void bind_results(nb::module_& module);

}  // namespace motzkin::binding
