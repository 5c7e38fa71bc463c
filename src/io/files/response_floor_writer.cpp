#include "io/files/piecewise_format.hpp"

namespace motzkin {
namespace {

Json write_rule_term(const piecewise::RuleTerm& term) {
  return Json::Array{term.target, term.first, term.second, term.weight};
}

Json write_response_branch(const piecewise::ResponseBranch& branch) {
  if (branch.rule) return Json::Object{{"rule", json_array(*branch.rule, write_rule_term)}};
  if (!branch.split) return Json::Object{{"bases", branch.bases}};
  Json::Object object{{"split", branch.split->coordinate}};
  if (branch.split->at) object.emplace_back("at", *branch.split->at);
  return object;
}

}  // namespace

Json write_response_floor(const piecewise::ResponseFloor& floor) {
  return json_array(floor.trees, [](const auto& tree) { return json_array(tree, write_response_branch); });
}

}  // namespace motzkin
