#include <fmt/core.h>

#include <array>
#include <limits>

#include "base/support/characters.hpp"
#include "base/support/spelling.hpp"
#include "io/formats/readers.hpp"
#include "io/formats/source.hpp"

// Gambit's strategic form: NFG 1 R "title" { players } { strategies } "comment", and then for each pair of strategies
// either both payoffs, or the number of an outcome from a list. The first player's strategy changes fastest.
namespace motzkin::formats {
namespace {

using namespace characters;

class NfgReader {
 public:
  explicit NfgReader(std::string_view text) : source_(text), rest_(text) { advance(); }

  Game read() && {
    read_head();
    const std::string title = take_string("the title");
    read_players();
    read_strategies();
    if (token_.starts_with('"')) advance();  // the comment
    const bool has_outcomes = token_ == "{";
    if (has_outcomes) read_outcomes();
    for (std::size_t cell = 0; cell < sizes_[0] * sizes_[1]; ++cell) read_cell(cell, has_outcomes);
    if (!token_.empty()) source_.fail(token_, announced(has_outcomes) + ", but there are more");

    Game game = game_of(std::move(table_));
    game.name = title;
    for (const Role role : both_roles) game.players[role]->name = players_[role == Role::Maximizer ? 0 : 1];
    return game;
  }

 private:
  using Payoffs = std::array<Rational, 2>;

  void advance() {
    while ((rest_ = without_leading_space(rest_)).starts_with('\n')) rest_.remove_prefix(1);
    std::size_t length = 0;
    if (rest_.starts_with('"')) {
      for (length = 1; length < rest_.size() && rest_[length] != '"';) length += rest_[length] == '\\' ? 2 : 1;
      if (length++ >= rest_.size()) source_.fail(rest_, "this quotation mark is not closed");
    } else {
      while (length < rest_.size() && !is_among(rest_[length], "{},\"\n") && space_length(rest_.substr(length)) == 0) {
        ++length;
      }
    }
    token_ = rest_.substr(0, std::max<std::size_t>(length, 1));
    rest_.remove_prefix(token_.size());
  }

  std::string_view take() {
    const std::string_view token = token_;
    advance();
    return token;
  }

  bool accept(std::string_view sign) {
    if (token_ != sign) return false;
    advance();
    return true;
  }

  void expect(std::string_view sign, std::string_view purpose) {
    if (!accept(sign)) source_.expected(fmt::format("'{}' {}", sign, purpose), token_);
  }

  std::string take_string(std::string_view what) {
    if (!token_.starts_with('"')) source_.expected(fmt::format("{} in straight quotation marks", what), token_);
    const std::string_view written = take();
    std::string text;
    for (std::size_t i = 1; i + 1 < written.size(); ++i) {
      if (written[i] == '\\' && is_among(written[i + 1], "\"\\")) ++i;
      text += written[i] == '\n' ? ' ' : written[i];
    }
    return text;
  }

  void read_head() {
    if (lowered(token_) == "efg") {
      source_.fail(token_, "this is a game in extensive form; let Gambit save its strategic form, as .nfg");
    }
    if (lowered(token_) != "nfg") source_.expected("'NFG 1 R', the beginning of a Gambit file", token_);
    advance();
    expect("1", "for the version of the format");
    if (lowered(token_) != "r" && lowered(token_) != "d") source_.expected("'R' or 'D'", token_);
    advance();
  }

  void read_players() {
    const std::string_view list = token_;
    expect("{", "before the players' names");
    std::size_t players = 0;
    for (; !accept("}"); ++players) players_[std::min<std::size_t>(players, 1)] = take_string("a player's name");
    if (players == 2) return;
    source_.fail(list, fmt::format("the game has {}; only games of two players are solved",
                                   counted(players, "player", "players")));
  }

  void read_strategies() {
    expect("{", "before the strategies");
    const std::array<std::vector<std::string>*, 2> labels{&table_.row_labels, &table_.column_labels};
    const bool named = token_ == "{";
    for (int player = 0; player < 2; ++player) {
      const std::string_view start = token_;
      if (named) {
        expect("{", "before a player's strategies");
        while (!accept("}")) {
          source_.require_size(token_, sizes_[0], sizes_[1]);
          labels[player]->push_back(take_string("a strategy's name"));
          ++sizes_[player];
        }
        if (sizes_[player] == 0) source_.fail(start, "a player needs a strategy");
      } else {
        sizes_[player] = source_.integer(take(), "the number of strategies", 1, std::numeric_limits<long>::max());
      }
      source_.require_size(start, sizes_[0], sizes_[1]);
    }
    expect("}", "after the strategies of the two players");
    table_.entries = RationalArray(static_cast<int>(sizes_[0]), static_cast<int>(sizes_[1]));
  }

  Payoffs take_payoffs() {
    Payoffs payoffs;
    for (Rational& payoff : payoffs) {
      payoff = source_.number(take(), "a payoff");
      accept(",");
    }
    return payoffs;
  }

  void read_outcomes() {
    for (advance(); !accept("}");) {
      expect("{", "before an outcome");
      take_string("an outcome's name");
      outcomes_.push_back(take_payoffs());
      expect("}", "after the outcome's two payoffs");
    }
  }

  std::string announced(bool has_outcomes) const {
    const std::size_t cells = sizes_[0] * sizes_[1];
    return fmt::format(
        "a {} x {} game has {}", sizes_[0], sizes_[1],
        has_outcomes ? counted(cells, "outcome number", "outcome numbers") : counted(2 * cells, "payoff", "payoffs"));
  }

  void read_cell(std::size_t cell, bool has_outcomes) {
    const std::string_view start = token_;
    if (start.empty()) {
      source_.fail(source_.end(), fmt::format("{}, but the file ends after {}", announced(has_outcomes),
                                              has_outcomes ? cell : 2 * cell));
    }
    Payoffs payoffs = has_outcomes ? outcomes_[source_.integer(take(), "an outcome's number", 0, outcomes_.size() - 1)]
                                   : take_payoffs();
    const Rational sum = payoffs[0] + payoffs[1];
    if (cell == 0) total_ = sum;
    const std::size_t row = cell % sizes_[0];
    if (sum != total_) {
      source_.fail(start, fmt::format("the game is neither zero-sum nor constant-sum: the payoffs add up to {} for the "
                                      "strategies (1, 1), but to {} for ({}, {})",
                                      quote(to_string(total_)), quote(to_string(sum)), row + 1, cell / sizes_[0] + 1));
    }
    table_.entries.set(static_cast<int>(row), static_cast<int>(cell / sizes_[0]), payoffs[0]);
  }

  Source source_;
  std::string_view rest_;
  std::string_view token_;
  std::array<std::string, 2> players_;
  std::array<std::size_t, 2> sizes_{};
  std::vector<Payoffs> outcomes_{1};  // outcome 0 pays nothing
  Rational total_;
  ArrayTable table_;
};

}  // namespace

Game read_nfg(std::string_view text) { return NfgReader(text).read(); }

}  // namespace motzkin::formats
