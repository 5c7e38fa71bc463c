#include <cmath>
#include <csignal>

#include "cli/program.hpp"
#include "io/files/field.hpp"
#include "motzkin/blotto.hpp"
#include "motzkin/io.hpp"
#include "support/refusal.hpp"

namespace motzkin {
namespace {

constexpr double tolerance = 2e-6;

std::vector<std::string> operator+(std::vector<std::string> command, const std::vector<std::string>& more) {
  command.insert(command.end(), more.begin(), more.end());
  return command;
}

Result solved(const std::string& path, const std::vector<std::string>& options = {}) {
  const Outcome outcome = run_program(std::vector<std::string>{"solve", path, "--json"} + options);
  Result result = parse_result(outcome.out);
  EXPECT_EQ(outcome.code, result.status == Status::Limit ? 1 : 0);
  EXPECT_EQ(outcome.err, "");
  return result;
}

TEST(CommandLine, SolvesAndVerifiesEveryExample) {
  const std::map<std::string, double> values{{"game.json", 12.0 / 11},
                                             {"cp-maxmin.json", 0.375},
                                             {"cop-cp.json", 2},
                                             {"security.json", 9.756290292},
                                             {"newsvendor.json", 600 - 30 * std::sqrt(24)},
                                             {"portfolio.json", 0.053293124},
                                             {"suppliers.json", 33.4},
                                             {"project.json", 16.6935757},
                                             {"appointments.json", 14.7325951},
                                             {"location.json", 8720.0 / 7},
                                             {"wasserstein.json", -1.0 / 15},
                                             {"knapsack.json", 64},
                                             {"capped-blotto.json", -869.0 / 197}};
  const Scratch scratch;
  const std::string saved = scratch.path("result.json");
  for (const auto& file : std::filesystem::directory_iterator(MOTZKIN_EXAMPLES)) {
    if (file.path().extension() != ".json") continue;
    SCOPED_TRACE(file.path());
    const Outcome outcome = run_program({"solve", file.path(), "-o", saved});
    ASSERT_EQ(outcome.code, 0) << outcome.out << outcome.err;
    EXPECT_TRUE(contains(outcome.out, "optimal"));
    EXPECT_NEAR(load_result(saved).value.value() / values.at(file.path().filename()), 1, tolerance);
    const Outcome verdict = run_program({"verify", file.path(), saved});
    EXPECT_EQ(verdict.code, 0);
    EXPECT_TRUE(contains(verdict.out, "Proved in exact arithmetic"));
    EXPECT_EQ(run_program({file.path(), saved}, {.program = MOTZKIN_BUILT_EXAMPLES "/verify_only"}).out, verdict.out);
  }
}

TEST(CommandLine, RunsTheExampleOfTheInterface) {
  const Outcome outcome = run_program({}, {.program = MOTZKIN_BUILT_EXAMPLES "/hide_and_seek"});
  EXPECT_EQ(outcome.code, 0);
  const std::size_t label = outcome.out.find("Value");
  ASSERT_NE(label, std::string::npos);
  EXPECT_NEAR(std::stod(outcome.out.substr(label + 5)), 0.25, tolerance);
}

TEST(CommandLine, ShowsBlottoToAPerson) {
  const Outcome outcome = run_program({"blotto", "--locations", "4", "--defender", "3", "--attacker", "3", "--method",
                                       "hierarchy", "--memory-limit", "1.5GiB", "--threads", "1", "--verbose"});
  EXPECT_EQ(outcome.code, 0);
  for (const char* part : {"0.55 (exactly 11/20)", "Maximizer (defender)", "a1  a2  a3  a4", "flat"}) {
    EXPECT_TRUE(contains(outcome.out, part));
  }
  EXPECT_TRUE(contains(outcome.err, "iteration"));
}

TEST(CommandLine, SaysWhichClaimFails) {
  Result result = solved(example("game.json"));
  result.exact = fraction(13, 11);
  const Outcome outcome =
      run_program({"verify", example("game.json"), "-", "--json", "--time-limit", "600"}, {.input = to_json(result)});
  EXPECT_EQ(outcome.code, 1);
  EXPECT_TRUE(contains(outcome.out, R"("holds": false)"));
  EXPECT_TRUE(contains(outcome.out, "exact: "));
}

TEST(CommandLine, AnswersAnInfeasibleModelWithCodeZero) {
  const Scratch scratch;
  const std::string model = scratch.write("model.json", R"({"version": 1, "kind": "cop-cp", "minimize": "t",
      "variables": [{"names": ["t"], "type": "real"}], "constraints": ["t <= -1"]})");
  EXPECT_EQ(solved(model).status, Status::Infeasible);
}

TEST(CommandLine, SolvesAnSdpButHasNothingToVerify) {
  const Scratch scratch;
  const std::string program = scratch.write("program.dat-s", "1\n1\n2\n1\n0 1 1 2 3\n1 1 1 1 1\n1 1 2 2 1\n");
  EXPECT_NEAR(solved(program, {"-o", scratch.path("result.json")}).value.value(), 3, tolerance);
  const Outcome outcome = run_program({"verify", program, scratch.path("result.json")});
  EXPECT_EQ(outcome.code, 2);
  EXPECT_TRUE(contains(outcome.err, "no certificate"));
}

void expect_stopped(const Outcome& outcome, const std::string& reason) {
  EXPECT_EQ(outcome.code, 1);
  const Result result = parse_result(outcome.out);
  EXPECT_EQ(result.status, Status::Limit);
  EXPECT_TRUE(contains(result.message, reason));
}

TEST(CommandLine, StopsAtItsLimits) {
  expect_stopped(run_program({"solve", example("cp-maxmin.json"), "--json", "--time-limit", "0"}), "time limit");
  expect_stopped(run_program({"solve", example("cp-maxmin.json"), "--json", "--memory-limit", "100"}), "memory");
}

TEST(CommandLine, PrintsTheBoundsSoFarWhenInterrupted) {
  // The first order gives bounds at once, and the second takes many seconds.
  const Scratch scratch;
  const std::string model =
      scratch.write("model.json", to_json(blotto({8, 5, 5, false, false, {2, 3, 4, 5, 7, 8, 9, 11}})));
  for (const int signal : {SIGINT, SIGTERM}) {
    Process process({"solve", model, "--method", "hierarchy", "--json", "--verbose", "--threads", "1"}, {});
    ASSERT_TRUE(process.await("]\n"));  // a stage begins with bounds in hand
    process.send(signal);
    const Outcome outcome = process.finish();
    expect_stopped(outcome, "interrupted");
    const Result result = parse_result(outcome.out);
    EXPECT_TRUE(result.lower || result.upper);
    EXPECT_EQ(run_program({"verify", model, "-"}, {.input = outcome.out}).code, 0);
  }
}

TEST(Export, KeepsTheValueInEveryForm) {
  const Scratch scratch;
  // The maximizer wins 2 or 1 by matching the minimizer's bit.
  const std::string game = scratch.write("game.json", R"j({"version": 1, "kind": "game",
      "maximizer": {"variables": [{"names": ["x"], "type": "binary"}]},
      "minimizer": {"variables": [{"names": ["y"], "type": "binary"}]}, "payoff": "2*x*y + (1 - x)*(1 - y)"})j");
  const std::vector<std::tuple<std::string, std::string, double>> cases{
      {game, "cp-maxmin", 2.0 / 3}, {game, "cop-cp", 2.0 / 3}, {example("cp-maxmin.json"), "cop-cp", 0.375}};
  for (const auto& [model, kind, value] : cases) {
    SCOPED_TRACE(testing::Message() << model << " as " << kind);
    const std::string converted = scratch.path("converted.json");
    ASSERT_EQ(run_program({"export", model, "--as", kind, "-o", converted}).code, 0);
    EXPECT_TRUE(contains(file_content(converted), kind));
    // The single-stage form of a lift need not attain its value, and then has no strategy to prove a bound with.
    const Result result = solved(converted, {"--order", "2"});
    EXPECT_NEAR(result.hierarchy.at(0).value.value(), value, 1e-5);
    EXPECT_TRUE(result.lower.value_or(value) <= value && result.upper.value_or(value) >= value);
  }
}

TEST(Export, SaysHowTheOptimumMapsToTheValue) {
  const Scratch scratch;
  const std::string program = scratch.path("relaxation.dat-s");
  const std::vector<std::string> command{"export", example("game.json"), "--order", "2,1", "-o", program};
  const Outcome plain = run_program(command);
  EXPECT_TRUE(plain.out.starts_with("value = "));
  EXPECT_TRUE(contains(file_content(program), plain.out));

  const Json printed = parse_json(run_program(command + std::vector<std::string>{"--json"}).out);
  const Field mapping(printed);
  const double value = mapping.at("offset").real() + mapping.at("factor").real() * solved(program).value.value();
  EXPECT_NEAR(value, solved(example("game.json"), {"--order", "2,1"}).hierarchy.at(0).value.value(), 1e-5);
}

}  // namespace
}  // namespace motzkin
