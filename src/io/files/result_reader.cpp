#include <fmt/core.h>

#include <limits>
#include <numeric>

#include "base/support/count.hpp"
#include "base/support/spelling.hpp"
#include "io/files/certificate_format.hpp"
#include "io/files/notes.hpp"
#include "io/files/vocabulary.hpp"
#include "motzkin/io.hpp"

namespace motzkin {
namespace {

constexpr double no_figure = std::numeric_limits<double>::quiet_NaN();

Status read_status(const Field& field) {
  const std::vector statuses{Status::Optimal, Status::Limit, Status::Infeasible, Status::Unbounded};
  std::vector<std::string> names;
  names.reserve(statuses.size());
  for (const Status status : statuses) names.emplace_back(status_name(status));
  return statuses[field.choice(names)];
}

/// A figure that is reported, not claimed. JSON has null for one that is not finite.
double read_figure(const Field& field) { return field.is_null() ? no_figure : field.real(); }

void get_figure(const Field& object, std::string_view key, double& target) {
  if (object.has(key)) target = no_figure;
  object.get(key, target, &Field::real);
}

template <class Item, class Read>
void get_sides(const Field& object, std::string_view key, PerRole<Item>& sides, Read read) {
  const std::optional<Field> field = object.find(key);
  if (!field) return;
  field->allow_keys(vocabulary::roles());
  for (const Role role : both_roles) field->get(role_name(role), sides[role], read);
}

HierarchyLevel read_level(const Field& field) {
  field.allow_keys({"order", "value", "accuracy", "seconds", "iterations", "moments", "ranks", "flat", "spectra"});
  const std::vector<int> order = field.at("order").integers();
  if (order.size() != 2) field.at("order").fail("expected two orders, the maximizer's and the minimizer's");
  HierarchyLevel level{.order = {order[0], order[1]}};
  field.get("value", level.value, &Field::real);
  get_figure(field, "accuracy", level.accuracy);
  field.get("seconds", level.seconds, &Field::real);
  field.get("iterations", level.iterations, &Field::integer);
  get_sides(field, "moments", level.moments, &Field::integer);
  get_sides(field, "ranks", level.ranks, &Field::integers);
  get_sides(field, "flat", level.flat, &Field::flag);
  get_sides(field, "spectra", level.spectra, [](const Field& list) {
    return list.each([](const Field& spectrum) { return spectrum.each(read_figure); });
  });
  return level;
}

Milestone read_milestone(const Field& field) {
  field.allow_keys({"seconds", "lower", "upper"});
  Milestone milestone{.seconds = field.at("seconds").real()};
  field.get("lower", milestone.lower, &Field::real);
  field.get("upper", milestone.upper, &Field::real);
  return milestone;
}

BranchingRun read_branching(const Field& field) {
  field.allow_keys({"nodes", "randomised_lower", "randomised_upper", "gain"});
  BranchingRun run;
  field.get("nodes", run.nodes, &Field::integer);
  field.get("randomised_lower", run.randomised_lower, &Field::real);
  field.get("randomised_upper", run.randomised_upper, &Field::real);
  field.get("gain", run.gain, &Field::real);
  return run;
}

Price read_price(const Field& field) {
  field.allow_keys({"row", "price"});
  return {field.at("row").text(), field.at("price").real()};
}

/// The positions of a strategy's variables, since the keys of an object may come in any order.
class Positions {
 public:
  Positions(const std::vector<std::string>& names, const Field& strategy) : names_(names) {
    for (const std::string& name : names) {
      if (!positions_.try_emplace(name, size()).second) strategy.fail(quote(name) + " is listed twice");
    }
  }

  int size() const { return count(positions_); }
  const std::vector<std::string>& names() const { return names_; }

  int of(const std::string& name, const Field& place) const {
    const auto found = positions_.find(name);
    if (found == positions_.end()) place.fail("the strategy has no variable " + quote(name));
    return found->second;
  }

 private:
  std::vector<std::string> names_;
  std::map<std::string, int> positions_;
};

std::vector<double> read_point(const Field& field, const Positions& positions) {
  if (positions.size() == 0 && field.is_array()) return field.reals();
  if (std::optional<std::vector<double>> in_order = field.reals_at(positions.names())) return *std::move(in_order);
  const auto members = field.members();
  std::vector<double> point(positions.size());
  for (const auto& [name, value] : members) point[positions.of(name, field)] = value.real();
  if (members.size() != point.size()) {
    field.fail(fmt::format("the point has {} of the strategy's {} variables", members.size(), point.size()));
  }
  return point;
}

std::vector<Atom> read_atoms(const Field& list, const Positions& positions, const Positions& of_response) {
  return list.each([&](const Field& field) {
    field.allow_keys({"weight", "exact_weight", "point", "sample", "response"});
    Atom atom{.weight = field.at("weight").real(), .point = read_point(field.at("point"), positions)};
    field.get("exact_weight", atom.exact_weight, &Field::rational);
    field.get("sample", atom.sample, &Field::integer);
    field.get("response", atom.response, [&](const Field& response) { return read_point(response, of_response); });
    return atom;
  });
}

std::vector<int> read_renaming(const Field& field, const Positions& positions) {
  std::vector<int> permutation(positions.size());
  std::iota(permutation.begin(), permutation.end(), 0);
  for (const auto& [from, to] : field.members()) permutation[positions.of(from, field)] = positions.of(to.text(), to);
  return permutation;
}

/// The listed names, or else those in that part of the first atom.
std::vector<std::string> read_variable_names(const Field& strategy, std::string_view list, std::string_view part) {
  if (const std::optional<Field> listed = strategy.find(list)) return listed->each(&Field::text);
  std::vector<std::string> names;
  const std::vector<Field> atoms = strategy.at("atoms").items();
  if (atoms.empty() || !atoms[0].find(part) || !atoms[0].at(part).is_object()) return names;
  for (const auto& member : atoms[0].at(part).members()) names.push_back(member.first);
  return names;
}

Strategy read_strategy(const Field& field) {
  field.allow_keys({"name", "variables", "matrix", "up_to_symmetry", "symmetries", "atoms", "directions",
                    "direction_degree", "direction_powers", "prices", "response_variables"});
  Strategy strategy{.variables = read_variable_names(field, "variables", "point"),
                    .response_variables = read_variable_names(field, "response_variables", "response")};
  const Positions positions(strategy.variables, field);
  const Positions of_response(strategy.response_variables, field);
  field.get("name", strategy.name, &Field::text);
  strategy.atoms = read_atoms(field.at("atoms"), positions, of_response);
  field.get("directions", strategy.directions,
            [&](const Field& list) { return read_atoms(list, positions, of_response); });
  field.get("direction_degree", strategy.direction_degree, &Field::integer);
  field.get("direction_powers", strategy.direction_powers, &Field::integers);
  field.get_each("prices", strategy.prices, read_price);
  field.get_each("matrix", strategy.matrix, &Field::reals);
  field.get_each("symmetries", strategy.symmetries, [&](const Field& item) { return read_renaming(item, positions); });
  bool by_orbits = false;
  field.get("up_to_symmetry", by_orbits, &Field::flag);
  if (by_orbits == strategy.symmetries.empty())
    field.fail("'up_to_symmetry' is true exactly when there are 'symmetries'");
  return strategy;
}

auto read_variables(const Field& object) {
  return object.each_member([](const Field& field) -> std::variant<double, RealMatrix> {
    if (field.is_array()) return field.each(&Field::reals);
    return field.real();
  });
}

auto read_decompositions(const Field& object) {
  return object.each_member([](const Field& field) {
    const Positions unnamed({}, field);
    return read_atoms(field, unnamed, unnamed);
  });
}

SdpSolution read_sdp(const Field& field) {
  field.allow_keys({"primal_objective", "dual_objective", "primal_error", "dual_error", "iterations", "x"});
  SdpSolution sdp;
  field.get_each("x", sdp.x, read_figure);
  get_figure(field, "primal_objective", sdp.primal_objective);
  get_figure(field, "dual_objective", sdp.dual_objective);
  get_figure(field, "primal_error", sdp.primal_error);
  get_figure(field, "dual_error", sdp.dual_error);
  field.get("iterations", sdp.iterations, &Field::integer);
  return sdp;
}

OracleRun read_oracle(const Field& field) {
  field.allow_keys({"rounds", "points", "responses", "nodes"});
  OracleRun run;
  field.get("rounds", run.rounds, &Field::integer);
  get_sides(field, "points", run.points, &Field::integer);
  get_sides(field, "responses", run.responses, &Field::text);
  field.get("nodes", run.nodes, &Field::integer);
  return run;
}

}  // namespace

Result parse_result(std::string_view json) {
  const Json tree = parse_json(json);
  const Field file(tree);
  require_version(file, Result::current_version);
  if (file.has("kind") && !file.has("status")) file.fail("this is a model, not a result");
  file.allow_keys({"version",     "status",        "message",   "value",
                   "exact",       "lower",         "upper",     "exact_lower",
                   "exact_upper", "gap",           "numerical", "method",
                   "seconds",     "proof_seconds", "hierarchy", "strictly_copositive",
                   "maximizer",   "minimizer",     "variables", "decompositions",
                   "sdp",         "certificate",   "choice",    "oracle",
                   "conflict",    "history",       "branching", "warnings",
                   "table"});
  Result result{.status = read_status(file.at("status"))};
  file.get("message", result.message, &Field::text);
  file.get("value", result.value, &Field::real);
  file.get("exact", result.exact, &Field::rational);
  file.get("lower", result.lower, &Field::real);
  file.get("upper", result.upper, &Field::real);
  file.get("exact_lower", result.exact_lower, &Field::rational);
  file.get("exact_upper", result.exact_upper, &Field::rational);
  file.get("gap", result.gap, &Field::real);
  file.get_each("numerical", result.numerical, &Field::text);
  file.get_each("conflict", result.conflict, &Field::text);
  file.get_each("history", result.history, read_milestone);
  file.get("branching", result.branching, read_branching);
  file.get("method", result.method, &Field::text);
  file.get("choice", result.choice, &Field::text);
  file.get("oracle", result.oracle, read_oracle);
  file.get("seconds", result.seconds, &Field::real);
  file.get("proof_seconds", result.proof_seconds, &Field::real);
  file.get_each("hierarchy", result.hierarchy, read_level);
  get_sides(file, "strictly_copositive", result.strictly_copositive, &Field::flag);
  for (const Role role : both_roles) file.get(role_name(role), result.strategies[role], read_strategy);
  file.get("variables", result.variables, read_variables);
  file.get("decompositions", result.decompositions, read_decompositions);
  file.get("sdp", result.sdp, read_sdp);
  file.get("certificate", result.certificate, read_certificate);
  read_notes(file).add_to(result);
  return result;
}

}  // namespace motzkin
