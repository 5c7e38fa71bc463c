#include "binding.hpp"
#include "motzkin/cones.hpp"
#include "motzkin/motzkin.hpp"
#include "motzkin/report.hpp"

namespace motzkin::binding {
namespace {

std::string read_result(const nb::bytes& file) {
  const std::string path = path_of(file);
  const nb::gil_scoped_release released;
  return std::visit([](const auto& result) { return to_json(result); }, load_any_result(path));
}

std::string result_text(const std::string& json) {
  return std::visit([](const auto& result) { return to_text(result); }, parse_any_result(json));
}

std::string result_page(const std::string& json, const std::string& title) {
  return to_html(parse_result(json), title);
}

std::string result_element(const std::string& json) { return to_html_element(parse_result(json)); }

/// As JSON, and for a person to read.
using VerdictTexts = std::pair<std::string, std::string>;

VerdictTexts texts_of(const Verdict& verdict) { return {to_json(verdict), to_text(verdict)}; }

VerdictTexts verify_model(const std::string& model, const std::string& result) {
  return texts_of(verify(parse_model(model), parse_result(result)));
}

VerdictTexts verify_held(const HeldGame& game, const std::string& result) {
  return texts_of(verify(game.model, parse_result(result)));
}

template <auto parse>
VerdictTexts verify_matrix(const TextMatrix& matrix, const std::string& result) {
  return texts_of(verify(parse_rows(matrix), parse(result)));
}

Role role_of(bool maximizer) { return maximizer ? Role::Maximizer : Role::Minimizer; }

RealMatrix drawn_points(const std::string& json, bool maximizer, int count, std::uint64_t seed) {
  const Role role = role_of(maximizer);
  return sample(parse_result(json), {count, seed, role}).sides[role].value().points;
}

std::vector<std::tuple<std::vector<double>, std::vector<double>, double>> side_marginals(const std::string& json,
                                                                                         bool maximizer) {
  std::vector<std::tuple<std::vector<double>, std::vector<double>, double>> all;
  for (Marginal& marginal : marginals(parse_result(json).strategies[role_of(maximizer)].value())) {
    all.emplace_back(std::move(marginal.values), std::move(marginal.probabilities), marginal.mean);
  }
  return all;
}

}  // namespace

void bind_results(nb::module_& module) {
  module.def("read_result", read_result);
  module.def("result_text", result_text, WithoutGil());
  module.def("result_page", result_page, WithoutGil());
  module.def("result_element", result_element, WithoutGil());
  module.def("verify_model", verify_model, WithoutGil());
  module.def("verify_model", verify_held, WithoutGil());
  module.def("verify_copositive", verify_matrix<parse_copositive_result>, WithoutGil());
  module.def("verify_factor", verify_matrix<parse_factor_result>, WithoutGil());
  module.def("sample", drawn_points, WithoutGil());
  module.def("marginals", side_marginals, WithoutGil());
}

}  // namespace motzkin::binding
