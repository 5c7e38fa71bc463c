#include "model/presolve/epigraph.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "model/lowering/lower.hpp"
#include "motzkin/io.hpp"

namespace motzkin {
namespace {

std::optional<Interval> needed_of_t(const std::string& payoff, const std::string& constraints) {
  const Model model = parse_model(fmt::format(
      R"({{"version": 1, "kind": "game", "payoff": "{}", "minimizer": {{"constraints": [{}], "variables": [
           {{"names": ["t", "u"], "type": "real", "lower": "-inf"}},
           {{"names": ["x"], "type": "real", "lower": -1, "upper": 2}}]}}}})",
      payoff, constraints));
  return needed_range(game_as_stated(std::get<Game>(model), Control()), Role::Minimizer, 0);
}

TEST(Epigraph, EndsAtTheMostThatIsAsked) {
  EXPECT_EQ(needed_of_t("t", R"("2*t >= x^2", "t >= 2 - x", "t <= u")"), (Interval{std::nullopt, Rational(3)}));
  EXPECT_EQ(needed_of_t("x - t", R"("t <= 3*x")"), (Interval{Rational(-3), std::nullopt}));
}

TEST(Epigraph, StaysOpenWhereMoreMayBeNeeded) {
  EXPECT_FALSE(needed_of_t("t", R"("t >= x + u")"));
  EXPECT_FALSE(needed_of_t("t", R"("t >= x", "t == u")"));
  EXPECT_FALSE(needed_of_t("t", R"("t >= x", "t*x >= 1")"));
  EXPECT_FALSE(needed_of_t("t - t*x", R"("t >= x")"));
  EXPECT_FALSE(needed_of_t("-t", R"("t >= x")"));
  EXPECT_FALSE(needed_of_t("x", R"("t >= x")"));
}

}  // namespace
}  // namespace motzkin
