#pragma once

#include <fmt/format.h>

#include "model/piecewise_language/games.hpp"

namespace motzkin::test {

/// A group of variables, from their quoted names. An empty end is infinite.
inline std::string group(const std::string& names, std::optional<int> lower, std::optional<int> upper,
                         const char* type = "real") {
  return fmt::format("{{'names': [{}], 'type': '{}', 'lower': {}{}}}", names, type,
                     lower ? std::to_string(*lower) : "'-inf'", upper ? fmt::format(", 'upper': {}", *upper) : "");
}

/// A member of a game, before further ones.
inline std::string side(const char* role, const std::string& groups, const std::string& more = "") {
  return fmt::format("'{}': {{'variables': [{}]{}{}}}, ", role, groups, more.empty() ? "" : ", ", more);
}

inline const std::string plays_pure = "'play': 'pure'";

inline Result solved_on_one_thread(const Model& model) { return solved(model, {.threads = 1}); }

}  // namespace motzkin::test
