#pragma once

#include "solve/solved.hpp"

namespace motzkin::test {

/// From the members of a game's file, with ' for ".
inline Model game_from(std::string fields) {
  std::ranges::replace(fields, '\'', '"');
  return model_of(R"("kind": "game", )" + fields);
}

/// A pure minimizer with x in [0, 4], before further members.
inline const std::string decision =
    "'minimizer': {'variables': [{'names': ['x'], 'type': 'real', 'upper': 4}], 'play': 'pure'}, ";

/// A maximizer with u and v in [0, 4], and further members of its own.
inline std::string nature(const std::string& more = "") {
  return "'maximizer': {'variables': [{'names': ['u', 'v'], 'type': 'real', 'upper': 4}]" +
         (more.empty() ? "" : ", " + more) + "}, ";
}

/// With the nonnegative variables y and z.
inline std::string recourse(const std::string& more) {
  return "'recourse': {'variables': [{'names': ['y', 'z'], 'type': 'real'}], " + more + "}";
}

}  // namespace motzkin::test
