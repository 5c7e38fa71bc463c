#include "io/files/certificate_format.hpp"
#include "io/files/notes.hpp"
#include "motzkin/io.hpp"

namespace motzkin {
namespace {

template <class Item>
Json write_sides(const PerRole<Item>& sides) {
  return Json::Object{{"maximizer", sides.maximizer}, {"minimizer", sides.minimizer}};
}

Json write_level(const HierarchyLevel& level) {
  return Json::Object{{"order", std::vector{level.order.maximizer, level.order.minimizer}},
                      {"value", level.value},
                      {"accuracy", level.accuracy},
                      {"seconds", level.seconds},
                      {"iterations", level.iterations},
                      {"moments", write_sides(level.moments)},
                      {"ranks", write_sides(level.ranks)},
                      {"flat", write_sides(level.flat)},
                      {"spectra", write_sides(level.spectra)}};
}

Json write_milestone(const Milestone& milestone) {
  return Json::Object{{"seconds", milestone.seconds}, {"lower", milestone.lower}, {"upper", milestone.upper}};
}

Json write_branching(const BranchingRun& run) {
  return Json::Object{{"nodes", run.nodes},
                      {"randomised_lower", run.randomised_lower},
                      {"randomised_upper", run.randomised_upper},
                      {"gain", run.gain}};
}

Json write_price(const Price& price) { return Json::Object{{"row", price.row}, {"price", price.price}}; }

Json write_atoms(const std::vector<Atom>& atoms, const Strategy& owner) {
  return json_array(atoms, [&](const Atom& atom) {
    Json::Object object{{"weight", atom.weight}, {"exact_weight", atom.exact_weight}};
    if (atom.sample) object.emplace_back("sample", *atom.sample);
    object.emplace_back("point", json_point(atom.point, owner.variables));
    if (!atom.response.empty()) object.emplace_back("response", json_point(atom.response, owner.response_variables));
    return object;
  });
}

Json write_renaming(const std::vector<int>& permutation, const std::vector<std::string>& names) {
  Json::Object renaming;
  for (std::size_t i = 0; i < permutation.size(); ++i) {
    if (names.at(i) != names.at(permutation[i])) renaming.emplace_back(names[i], names[permutation[i]]);
  }
  return renaming;
}

Json write_strategy(const Strategy& strategy) {
  Json::Object object;
  if (!strategy.name.empty()) object.emplace_back("name", strategy.name);
  if (!strategy.variables.empty()) object.emplace_back("variables", strategy.variables);
  if (!strategy.response_variables.empty()) object.emplace_back("response_variables", strategy.response_variables);
  if (!strategy.matrix.empty()) object.emplace_back("matrix", strategy.matrix);
  if (!strategy.symmetries.empty()) {
    object.emplace_back("up_to_symmetry", true);
    object.emplace_back("symmetries", json_array(strategy.symmetries, [&](const std::vector<int>& permutation) {
                          return write_renaming(permutation, strategy.variables);
                        }));
  }
  object.emplace_back("atoms", write_atoms(strategy.atoms, strategy));
  if (!strategy.directions.empty()) {
    object.emplace_back("directions", write_atoms(strategy.directions, strategy));
    object.emplace_back("direction_degree", strategy.direction_degree);
    object.emplace_back("direction_powers", strategy.direction_powers);
  }
  if (!strategy.prices.empty()) object.emplace_back("prices", json_array(strategy.prices, write_price));
  return object;
}

Json write_variable(const std::variant<double, RealMatrix>& variable) {
  return std::visit([](const auto& value) { return Json(value); }, variable);
}

Json write_decomposition(const std::vector<Atom>& atoms) {
  static const Strategy no_names;
  return write_atoms(atoms, no_names);
}

Json write_sdp(const SdpSolution& sdp) {
  return Json::Object{{"primal_objective", sdp.primal_objective},
                      {"dual_objective", sdp.dual_objective},
                      {"primal_error", sdp.primal_error},
                      {"dual_error", sdp.dual_error},
                      {"iterations", sdp.iterations},
                      {"x", sdp.x}};
}

}  // namespace

std::string to_json(const Result& result) {
  Json::Object file{{"version", Result::current_version},
                    {"status", status_name(result.status)},
                    {"message", result.message},
                    {"value", result.value},
                    {"exact", result.exact},
                    {"lower", result.lower},
                    {"upper", result.upper},
                    {"exact_lower", result.exact_lower},
                    {"exact_upper", result.exact_upper},
                    {"gap", result.gap},
                    {"numerical", result.numerical},
                    {"method", result.method},
                    {"seconds", result.seconds},
                    {"proof_seconds", result.proof_seconds},
                    {"hierarchy", json_array(result.hierarchy, write_level)},
                    {"strictly_copositive", write_sides(result.strictly_copositive)}};
  write_notes(notes_of(result), file);
  if (!result.conflict.empty()) file.emplace_back("conflict", result.conflict);
  if (!result.history.empty()) file.emplace_back("history", json_array(result.history, write_milestone));
  if (result.branching) file.emplace_back("branching", write_branching(*result.branching));
  if (!result.choice.empty()) file.emplace_back("choice", result.choice);
  if (const std::optional<OracleRun>& run = result.oracle) {
    file.emplace_back("oracle", Json::Object{{"rounds", run->rounds},
                                             {"points", write_sides(run->points)},
                                             {"responses", write_sides(run->responses)},
                                             {"nodes", run->nodes}});
  }
  for (const Role role : both_roles) {
    if (const auto& strategy = result.strategies[role]) file.emplace_back(role_name(role), write_strategy(*strategy));
  }
  if (!result.variables.empty()) file.emplace_back("variables", json_object(result.variables, write_variable));
  if (!result.decompositions.empty()) {
    file.emplace_back("decompositions", json_object(result.decompositions, write_decomposition));
  }
  if (result.sdp) file.emplace_back("sdp", write_sdp(*result.sdp));
  file.emplace_back("certificate", write_certificate(result.certificate));
  return write_json(std::move(file));
}

}  // namespace motzkin
