#include "io/files/piecewise_format.hpp"

namespace motzkin {
namespace {

piecewise::RuleTerm read_rule_term(const Field& field) {
  const std::vector<Field> items = field.items();
  if (items.size() != 4) field.fail("a term is a target, two factors and a weight");
  return {items[0].integer(), items[1].integer(), items[2].integer(), items[3].rational()};
}

piecewise::ResponseBranch read_response_branch(const Field& field) {
  field.allow_keys({"split", "at", "rule", "bases"});
  if (field.members().size() != (field.has("split") && field.has("at") ? 2 : 1))
    field.fail("a branch has a split, a rule or bases");
  piecewise::ResponseBranch branch;
  if (field.has("split") || field.has("at")) {
    branch.split = {field.at("split").integer()};
    field.get("at", branch.split->at, &Field::rational);
  }
  field.get_each("rule", branch.rule, read_rule_term);
  field.get_each("bases", branch.bases, &Field::integers);
  return branch;
}

}  // namespace

piecewise::ResponseFloor read_response_floor(const Field& field) {
  return {field.each([](const Field& tree) { return tree.each(read_response_branch); })};
}

}  // namespace motzkin
