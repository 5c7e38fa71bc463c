#include <fmt/format.h>

#include "base/support/spelling.hpp"
#include "io/files/notes.hpp"
#include "io/files/point_table.hpp"
#include "io/files/strategy_text.hpp"
#include "motzkin/io.hpp"

namespace motzkin {
namespace {

constexpr std::size_t longest_value = 90;

std::string line(std::string_view label, std::string_view text) { return fmt::format("{:<11}{}\n", label, text); }

std::string decimal(double number) { return fmt::format("{:.10g}", number + 0.0); }

/// Every digit is shown, since rounding would make a bound false.
std::string bound(const std::optional<double>& number, const char* unknown) {
  return number ? fmt::format("{}", *number + 0.0) : unknown;
}

std::string value_text(const Result& result) {
  if (!result.exact) return decimal(result.value.value_or(0));
  const std::string fraction = to_string(*result.exact);
  const std::string rounded = decimal(to_double(*result.exact));
  if (fraction == rounded) return fraction + " (exact)";
  if (fraction.size() > longest_value) return rounded + " (the JSON result holds the exact fraction)";
  return fmt::format("{} (exactly {})", rounded, fraction);
}

std::string proof_lines(const Result& result) {
  std::string text;
  for (const std::string& claim : result.numerical) text += line(text.empty() ? "Numerical" : "", printable(claim));
  if (result.sdp) return line("Proof", "none: a semidefinite program is solved in floating point") + text;
  if (result.certificate.empty()) return text;
  return line("Proof", text.empty() ? "checked in exact arithmetic" : "checked in exact arithmetic, except:") + text;
}

std::string summary(const Result& result) {
  const std::string reason = result.message.empty() ? "" : ": " + printable(result.message);
  std::string text = line("Status", status_name(result.status) + reason);
  if (result.value || result.exact) text += line("Value", value_text(result));
  if (!result.exact && (result.lower || result.upper || (result.status == Status::Limit && !result.sdp))) {
    text += line("Bounds", fmt::format("[{}, {}]", bound(result.lower, "-inf"), bound(result.upper, "inf")));
  }
  text += proof_lines(result);
  text += line("Method", fmt::format("{}, {:.3f} s", printable(result.method), result.seconds));
  return result.choice.empty() ? text : text + line("", "chosen because " + printable(result.choice));
}

std::string oracle_section(const OracleRun& run) {
  std::string text = fmt::format("\nColumn generation: {}{}\n", counted(run.rounds, "round"),
                                 run.nodes > 0 ? ", " + counted(run.nodes, "node") : "");
  for (const Role role : both_roles) {
    if (run.responses[role].empty()) continue;
    text += fmt::format("  the {}'s best responses by {}\n", role_name(role), printable(run.responses[role]));
  }
  return text;
}

std::string branching_section(const BranchingRun& run, bool is_program) {
  const char* relaxed = is_program ? "the lift at the root" : "a player who may randomise";
  if (run.nodes == 0) return run.gain > 0 ? fmt::format("\nRandomising would gain {:.7g}\n", *run.gain) : "";
  std::string title = fmt::format("\nBranching: {}\n", counted(run.nodes, "node"));
  if (!run.randomised_lower && !run.randomised_upper) return title;
  if (!run.gain)
    return title + fmt::format("  the value for {} is in [{}, {}]\n", relaxed, bound(run.randomised_lower, "-inf"),
                               bound(run.randomised_upper, "inf"));
  const double value = (run.randomised_lower.value_or(0) + run.randomised_upper.value_or(0)) / 2;
  return title + fmt::format("  the value for {} is {:.7g}, a gain of {:.7g}\n", relaxed, value + 0.0, *run.gain);
}

std::string sdp_section(const SdpSolution& sdp) {
  return fmt::format("\nAfter {}\n", counted(sdp.iterations, "iteration")) +
         write_table({{"", "objective", "relative error"},
                      {"primal", decimal(sdp.primal_objective), fmt::format("{:.1e}", sdp.primal_error)},
                      {"dual", decimal(sdp.dual_objective), fmt::format("{:.1e}", sdp.dual_error)}});
}

std::string hierarchy_section(const std::vector<HierarchyLevel>& levels) {
  if (levels.empty()) return "";
  std::vector<TableRow> rows{{"order", "value", "seconds", "maximizer's ranks", "flat", "minimizer's ranks", "flat"}};
  for (const HierarchyLevel& level : levels) {
    TableRow row{fmt::format("{},{}", level.order.maximizer, level.order.minimizer),
                 level.value ? fmt::format("{:.8g}", *level.value) : "none", fmt::format("{:.3f}", level.seconds)};
    for (const Role role : both_roles) {
      row.push_back(level.ranks[role].empty() ? "-" : fmt::format("{}", fmt::join(level.ranks[role], " ")));
      row.emplace_back(level.flat[role] ? "yes" : "no");
    }
    rows.push_back(std::move(row));
  }
  return "\nRelaxations (their values are not bounds)\n" + write_table(std::move(rows));
}

std::string copositivity_section(const PerRole<std::optional<bool>>& flags) {
  if (!flags.maximizer && !flags.minimizer) return "";
  const auto word = [](const std::optional<bool>& flag) {
    if (!flag) return "undecided";
    return *flag ? "yes" : "no";
  };
  return fmt::format("\nStrictly copositive combination of constraints: maximizer {}, minimizer {}\n",
                     word(flags.maximizer), word(flags.minimizer));
}

std::string variable_sections(const Result& result) {
  std::vector<TableRow> scalars;
  std::string matrices;
  for (const auto& [name, variable] : result.variables) {
    if (const auto* scalar = std::get_if<double>(&variable)) {
      scalars.push_back({name, decimal(*scalar)});
      continue;
    }
    matrices += "\nThe matrix " + printable(name) + "\n" + matrix_table(std::get<RealMatrix>(variable));
    if (result.decompositions.contains(name)) matrices += decomposition_table(result.decompositions.at(name));
  }
  return scalars.empty() ? matrices : "\nVariables\n" + write_table(std::move(scalars)) + matrices;
}

}  // namespace

std::string to_text(const Result& result) {
  std::string text = summary(result) + note_lines(notes_of(result));
  if (result.sdp) text += sdp_section(*result.sdp);
  text += hierarchy_section(result.hierarchy);
  if (result.oracle) text += oracle_section(*result.oracle);
  if (result.branching) text += branching_section(*result.branching, !result.variables.empty());
  text += copositivity_section(result.strictly_copositive);
  for (const Role role : both_roles) {
    if (const auto& strategy = result.strategies[role]) text += strategy_section(role, *strategy);
  }
  return text + variable_sections(result);
}

}  // namespace motzkin
