#pragma once

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "base/support/count.hpp"
#include "model/piecewise/game.hpp"
#include "motzkin/io.hpp"

namespace motzkin::piecewise {

using Texts = std::vector<std::string>;

inline std::string json_texts(const Texts& texts) {
  return texts.empty() ? "[]" : fmt::format(R"(["{}"])", fmt::join(texts, R"(", ")"));
}

inline std::string group(const Texts& names, const std::string& fields = "", const std::string& type = "real") {
  return fmt::format(R"({{"names": {}, "type": "{}"{}{}}})", json_texts(names), type, fields.empty() ? "" : ", ",
                     fields);
}

/// The pattern for each index, which stands for {0}, while {1} is the next one in a ring.
inline Texts for_ring(int size, const std::string& pattern) {
  Texts texts;
  for (int i = 0; i < size; ++i) texts.push_back(fmt::format(fmt::runtime(pattern), i, (i + 1) % size));
  return texts;
}

inline std::string ring_sum(int size, const std::string& pattern) {
  return fmt::format("({})", fmt::join(for_ring(size, pattern), " + "));
}

/// A game with a recourse, in pieces of JSON. A player without variables is left out.
struct TwoStage {
  Texts decisions;
  Texts nature;
  Texts nature_rows;
  std::string ambiguity;
  Texts responses;
  Texts rows;
  std::string objective;
  std::string payoff = "0";
  bool is_profit = false;  ///< then the decision maker and the recourse maximise

  Model model() const {
    std::string text = R"({"version": 1, "kind": "game", )";
    if (!decisions.empty()) {
      text += fmt::format(R"("{}": {{"variables": [{}], "play": "pure"}}, )", is_profit ? "maximizer" : "minimizer",
                          fmt::join(decisions, ", "));
    }
    if (!nature.empty()) {
      text +=
          fmt::format(R"("{}": {{"variables": [{}], "constraints": {}{}}}, )", is_profit ? "minimizer" : "maximizer",
                      fmt::join(nature, ", "), json_texts(nature_rows), ambiguity.empty() ? "" : ", " + ambiguity);
    }
    return parse_model(
        text + fmt::format(R"("recourse": {{"variables": [{}], "constraints": {}, "{}": "{}"}}, "payoff": "{}"}})",
                           fmt::join(responses, ", "), json_texts(rows), is_profit ? "maximize" : "minimize", objective,
                           payoff));
  }

  StatedGame stated() const { return as_stated_game(std::get<Game>(model()), Control()); }
};

/// Each store has a stock and a demand. It can pass goods to the next at a cost of 1, and pays 4 for each that it
/// lacks.
inline TwoStage ring_of_stores(int size, const std::string& stock, const std::string& demand) {
  return {.nature = {group(for_ring(size, "u{0}"), R"("upper": 1)")},
          .responses = {group(for_ring(size, "y{0}")), group(for_ring(size, "s{0}"))},
          .rows = for_ring(size, stock + " + y{0} - y{1} + s{0} >= " + demand),
          .objective = ring_sum(size, "y{0} + 4*s{0}")};
}

}  // namespace motzkin::piecewise
