#include "model/matrix_game/dense_game.hpp"

#include <fmt/core.h>

#include "base/algebra/rounding.hpp"
#include "base/support/count.hpp"
#include "check/saddle/checker.hpp"
#include "model/lowering/lower.hpp"
#include "motzkin/array.hpp"
#include "solve/solved.hpp"
#include "support/dice.hpp"
#include "support/refusal.hpp"

namespace motzkin::test {
namespace {

const Options one_thread{.threads = 1};

template <class Entry>
RationalMatrix filled(int rows, int columns, Entry entry) {
  RationalMatrix matrix(rows);
  for (int i = 0; i < rows; ++i) {
    for (int j = 0; j < columns; ++j) matrix[i].emplace_back(entry(i, j));
  }
  return matrix;
}

RationalMatrix random_digits(int rows, int columns) {
  Dice dice(rows + columns);
  return filled(rows, columns, [&](int, int) { return dice.between(0, 9); });
}

/// Works from the strategy that the result shows, without any of the library's checkers.
Rational secured_by(const RationalMatrix& matrix, const Result& result, Role role) {
  std::vector<Rational> replies(role == Role::Maximizer ? matrix[0].size() : matrix.size());
  for (const Atom& atom : result.strategies[role].value().atoms) {
    const auto own = std::ranges::find(atom.point, 1) - atom.point.begin();
    for (int k = 0; k < count(replies); ++k)
      replies[k] += atom.exact_weight.value() * (role == Role::Maximizer ? matrix[own][k] : matrix[k][own]);
  }
  return role == Role::Maximizer ? std::ranges::min(replies) : std::ranges::max(replies);
}

Rational exact_value(const RationalMatrix& matrix) {
  const Result result = solved(matrix_game({matrix}), one_thread);
  for (const Role role : both_roles) EXPECT_EQ(secured_by(matrix, result, role), result.exact.value());
  return result.exact.value();
}

TEST(DenseGame, SolvesSmallGamesFullOfTies) {
  Dice dice(1);
  for (int trial = 0; trial < 300; ++trial) {
    const int rows = dice.between(1, 9);
    const int most = dice.between(0, 2);
    exact_value(filled(rows, dice.between(1, 9), [&](int, int) { return dice.between(0, most); }));
  }
}

TEST(DenseGame, SolvesDegenerateGamesPastTheFirstPivots) {
  const RationalMatrix core = random_digits(30, 30);
  EXPECT_EQ(exact_value(filled(90, 70, [&](int i, int j) { return core[i % 30][j % 30]; })), exact_value(core));
  const RationalMatrix square = random_digits(60, 60);
  EXPECT_EQ(exact_value(filled(60, 60, [&](int i, int j) { return Rational(square[i][j] - square[j][i]); })), 0);
  EXPECT_EQ(exact_value(filled(50, 50, [](int i, int j) { return i == j ? 1 : 0; })), fraction(1, 50));
  EXPECT_EQ(exact_value(filled(90, 90, [](int i, int j) { return std::abs(i - j) <= 1 ? 1 : 0; })), fraction(1, 30));
}

TEST(DenseGame, TheNegativeTransposeHasTheNegativeValue) {
  const RationalMatrix wide = random_digits(25, 300);
  EXPECT_EQ(exact_value(filled(300, 25, [&](int i, int j) { return Rational(-wide[j][i]); })), -exact_value(wide));
}

TEST(DenseGame, UnitsAndOffsetsDoNotMatter) {
  const RationalMatrix digits = random_digits(40, 45);
  const Rational value = exact_value(digits);
  for (const Rational& unit : {raised(10, 400), raised(fraction(1, 7), 500), Rational(16777213)}) {
    const Rational offset = raised(10, 60);
    EXPECT_EQ(exact_value(filled(40, 45, [&](int i, int j) { return Rational(unit * digits[i][j] + offset); })),
              unit * value + offset);
  }
}

TEST(DenseGame, RaisesThePrecisionUntilTheSupportsShow) {
  // A matrix of rank 1, under noise that doubles, and then double-doubles, cannot see.
  const RationalMatrix noise = random_digits(24, 24);
  for (const int bits : {60, 150, 900}) {
    const auto entry = [&](int i, int j) {
      return Rational((2 * i - 23) * (2 * j - 23) + noise[i][j] * power_of_two(-bits));
    };
    EXPECT_GT(exact_value(filled(24, 24, entry)), 0);
  }
  Rational total;
  for (int i = 0; i < 30; ++i) total += power_of_two(-20 * i);
  EXPECT_EQ(exact_value(filled(30, 30, [](int i, int j) { return i == j ? power_of_two(20 * i) : 0; })), 1 / total);
}

TEST(DenseGame, AStopAtAnyStageLeavesTrueBounds) {
  const RationalMatrix matrix = random_digits(70, 70);
  const Game game = matrix_game({matrix});
  const Rational value = exact_value(matrix);
  for (const auto& [stage, widest] : {std::pair("simplex", 9.0), {"iteration 6", 1.0}, {"exact", 1e-9}}) {
    std::atomic<bool> cancel = false;
    Options options{.threads = 1, .cancel = &cancel};
    options.progress = [&, wanted = stage](const Progress& now) { cancel = cancel || now.stage.starts_with(wanted); };
    const Result result = solved(game, options);
    EXPECT_FALSE(result.exact);
    EXPECT_LE(result.exact_lower.value(), value);
    EXPECT_GE(result.exact_upper.value(), value);
    EXPECT_LE(result.upper.value() - result.lower.value(), widest) << stage;
  }
  EXPECT_TRUE(contains(solved(game, {.memory_limit = 1e4}).message, "of memory"));
}

Model spelt_game(const std::string& type, const std::string& constraint, const std::string& payoff) {
  return model_of(fmt::format(R"("kind": "game", "payoff": "{2}",
    "maximizer": {{"variables": [{{"names": ["a", "b"], {0}}}], "constraints": ["{1}"]}},
    "minimizer": {{"variables": [{{"names": ["c", "d"], {0}}}], "constraints": ["2 == 2*c + 2*d"]}})",
                              type, constraint, payoff));
}

TEST(DenseGame, TakesAGameThatIsSpeltOut) {
  for (const char* type : {R"("type": "binary")", R"("type": "integer")", R"("type": "real")"}) {
    const Model model = spelt_game(type, "a + b == 1", "7*a*c - 2*a - 3*c + 1");  // [[3, -1], [-2, 1]]
    EXPECT_TRUE(as_dense_game(model, Control()));
    EXPECT_EQ(solved(model, one_thread).exact, fraction(1, 7));
  }
}

TEST(DenseGame, LeavesOtherGamesAlone) {
  const std::string real = R"("type": "real")";
  for (const char* constraint : {"a + b <= 1", "a + b == 2", "a + 2*b == 1", "a == 1", "a + b + a*b == 1"})
    EXPECT_FALSE(as_dense_game(spelt_game(real, constraint, "a*c"), Control())) << constraint;
  for (const char* payoff : {"a*a*c", "a*b", "c*d + a*c", "abs(a - c)"})
    EXPECT_FALSE(as_dense_game(spelt_game(R"("type": "binary")", "a + b == 1", payoff), Control())) << payoff;
  for (const char* range : {R"(, "lower": -1)", R"(, "lower": 0.25)", R"(, "upper": 0.75)"})
    EXPECT_FALSE(as_dense_game(spelt_game(real + range, "a + b == 1", "a*c"), Control())) << range;
}

TEST(DenseGame, AChangedGameIsNotTakenForItsArray) {
  const Game game = matrix_game({{{3, -1}, {-2, 1}}});
  Game changed = game;
  changed.payoff.emplace_back("2*row1");
  EXPECT_EQ(solved(changed, one_thread).exact, 1);
  changed.payoff = {game.payoff[0], game.payoff[0]};
  EXPECT_EQ(solved(changed, one_thread).exact, 0);
  changed = game;
  std::swap(changed.players.maximizer, changed.players.minimizer);
  const Result swapped = solved(changed, one_thread);
  EXPECT_EQ(swapped.strategies.maximizer.value().atoms.at(0).exact_weight, fraction(5, 7));
  EXPECT_EQ(to_string(game.payoff[0]), "row1*(3*column1 - 1*column2)");
  EXPECT_EQ(to_string(game.payoff[1].operands().at(1)), "-2*column1 + column2");
}

TEST(DenseGame, TheGeneralCheckerAgreesWithTheArray) {
  const Game game = matrix_game({random_digits(12, 9)});
  const Result result = solve(game, one_thread);
  const Control control;
  Checker checker(lower(game), control);
  for (const Guarantee& guarantee : result.certificate.guarantees)
    EXPECT_EQ(checker.check(guarantee).bound, result.exact);
}

TEST(DenseGame, RefutesAForgedStrategy) {
  const Game game = matrix_game({{{3, -1, 9}, {-2, 1, 9}}});
  const Result honest = solve(game, one_thread);
  const auto failure = [&](std::vector<ExactAtom> atoms) {
    Result forged = honest;
    forged.certificate.guarantees[1].atoms = std::move(atoms);
    return verify(game, forged).failure;
  };
  EXPECT_TRUE(contains(failure({}), "the wrong sum"));
  EXPECT_TRUE(contains(failure({{0, fraction(1, 7), {0, 1, 0}}}), "the wrong sum"));
  EXPECT_TRUE(contains(failure({{0, 2, {0, 1, 0}}, {0, -1, {0, 0, 1}}}), "negative weight"));
  EXPECT_TRUE(contains(failure({{0, 1, {0, 0, 0}}}), "an atom breaks"));
  EXPECT_TRUE(contains(failure({{0, 1, {1, 1, -1}}}), "cannot take"));
  EXPECT_TRUE(contains(failure({{0, 1, {fraction(2, 7), fraction(5, 7), 0}}}), "cannot take"));
  EXPECT_TRUE(contains(failure({{0, 1, {0, 0, 0, 1}}}), "wrong number of entries"));
  EXPECT_TRUE(contains(failure({{1, 1, {0, 1, 0}}}), "no measure"));
  EXPECT_TRUE(contains(failure({{0, 1, {0, 1, 0}}}), "the certificate proves only 1"));
  Result halved = honest;
  halved.certificate.guarantees.pop_back();
  EXPECT_TRUE(contains(verify(game, halved).failure, "upper: the certificate proves no such bound"));
}

TEST(DenseGame, LongPointsAndFractionsSurviveAFile) {
  Dice dice(4);
  const auto entry = [&](int, int) { return Rational(dice.between(0, 999'999'999) * 1e9 + dice.between(0, 999)); };
  const std::string json = to_json(solve(matrix_game({filled(50, 50, entry)}), one_thread));
  const Result result = parse_result(json);
  EXPECT_GT(to_string(result.exact.value()).size(), 500);
  EXPECT_EQ(to_json(result), json);

  const auto with = [&](const std::string& before, const std::string& after) {
    return std::string(json).replace(json.rfind(before), before.size(), after);
  };
  EXPECT_TRUE(refused([&] { parse_result(with(R"("row2": )", R"("row1": )")); }, "'row1' appears twice"));
  EXPECT_TRUE(refused([&] { parse_result(with(R"("row2": )", R"("top": )")); }, "no variable 'top'"));
}

TEST(ArrayGame, HasTheNumbersThatATableWouldSpell) {
  const auto text_of = [](const char* table) { return to_json(matrix_game(parse_table(table))); };
  const std::vector<double> doubles{0.1, -2.5e-300, 1e22, -0.0};
  EXPECT_EQ(to_json(array_game({doubles, 2})), text_of("1/10,-25e-301\n+10000000000000000000000,0"));
  const std::vector<float> floats{0.1F, 3};
  EXPECT_EQ(to_json(array_game({floats, 2})), text_of("[[1/10, 3]]"));
  const std::vector<std::int64_t> ends{INT64_MIN, INT64_MAX};
  EXPECT_EQ(to_json(array_game({ends, 2})), text_of("[[-9223372036854775808, +9223372036854775807]]"));
  const std::vector<double> infinite{1, HUGE_VAL};
  EXPECT_TRUE(refused([&] { array_game({infinite, 2}); }, "entry [0, 1]"));
  EXPECT_TRUE(refused([&] { array_game({doubles, 3}); }, "do not fill rows of 3"));
}

TEST(ArrayGame, ATableReadsEachPlainNumberAsTheParserDoes) {
  for (const char* cell : {"0", "-0.0", "5.", "007.50", "1e3", "1E+03", "-1.234e-1000", "9999999999999999999",
                           "18446744073709551616", "9.999999999999999999e-01", "0.12345678901234567890123"}) {
    EXPECT_EQ(parse_table(fmt::format("0.5,1\n1,{}\n", cell)).entries[1][1], parse_rational(cell)) << cell;
  }
  for (const char* cell : {"1e", "1e+", "1e--1", "1e1001", "-", "1.2.3"})
    EXPECT_TRUE(refused([&] { parse_table(fmt::format("0.5,1\n1,{}\n1,2\n", cell)); }, "line 2")) << cell;
}

}  // namespace
}  // namespace motzkin::test
