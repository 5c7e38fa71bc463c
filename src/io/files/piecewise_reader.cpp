#include "io/files/cell_floor_format.hpp"
#include "io/files/certificate_format.hpp"
#include "io/files/piecewise_format.hpp"

namespace motzkin {
namespace {

std::vector<Rational> read_rationals(const Field& field) { return field.each(&Field::rational); }

piecewise::Mixture read_mixture(const Field& field) { return field.each(read_exact_atom); }

piecewise::Witness read_robust_witness(const Field& field) {
  field.allow_keys({"constraint", "point"});
  return {field.at("constraint").integer(), read_rationals(field.at("point"))};
}

piecewise::Focus read_focus(const Field& field) {
  field.allow_keys({"point", "margin", "fans", "responses"});
  piecewise::Focus focus{read_rationals(field.at("point")), field.at("margin").rational()};
  field.get("fans", focus.fans, &Field::flag);
  field.get_each("responses", focus.responses, read_rationals);
  return focus;
}

piecewise::ProgramFloor read_program_floor(const Field& field) {
  field.allow_keys({"focus", "proofs"});
  piecewise::ProgramFloor floor{.proofs = field.at("proofs").each(read_certificate)};
  field.get("focus", floor.focus, read_focus);
  return floor;
}

piecewise::NormTangent read_tangent(const Field& field) {
  field.allow_keys({"norm", "direction"});
  return {field.at("norm").integer(), read_rationals(field.at("direction"))};
}

piecewise::Dissection read_dissection(const Field& field) {
  field.allow_keys({"by", "kink", "fenced", "tangents", "parts", "proof"});
  piecewise::Dissection dissection;
  if (field.has("by"))
    dissection.kind = static_cast<piecewise::Dissection::Kind>(1 + field.at("by").choice(dissection_kinds));
  if (dissection.kind == piecewise::Dissection::Kind::Cases) dissection.kink = field.at("kink").integer();
  field.get("fenced", dissection.is_fenced, &Field::flag);
  field.get_each("tangents", dissection.tangents, read_tangent);
  field.get_each("parts", dissection.parts, read_dissection);
  field.get("proof", dissection.proof, read_certificate);
  return dissection;
}

piecewise::Floor read_reply_floor(const Field& field) {
  field.allow_keys({"programs", "cells", "responses", "dissections"});
  if (field.members().size() > 1) field.fail("a floor is of one kind");
  piecewise::Floor floor;
  field.get("responses", floor.responses, read_response_floor);
  field.get("programs", floor.programs, read_program_floor);
  field.get("cells", floor.cells, read_cell_floor);
  field.get_each("dissections", floor.dissections, read_dissection);
  return floor;
}

piecewise::Escape read_escape(const Field& field) {
  field.allow_keys({"atoms", "directions"});
  return {read_mixture(field.at("atoms")), field.at("directions").each(read_rationals)};
}

piecewise::StatedGuarantee read_stated_guarantee(const Field& field) {
  field.allow_keys({"strategies", "witnesses", "prices", "floor", "robust", "counterpart", "near", "escape"});
  piecewise::StatedGuarantee guarantee;
  field.get_each("strategies", guarantee.strategies, read_mixture);
  field.get_each("witnesses", guarantee.witnesses, read_robust_witness);
  field.get("prices", guarantee.prices, read_rationals);
  field.get("floor", guarantee.floor, read_reply_floor);
  field.get_each("robust", guarantee.robust, read_reply_floor);
  field.get("counterpart", guarantee.has_counterpart, &Field::flag);
  field.get("near", guarantee.is_near, &Field::flag);
  field.get("escape", guarantee.escape, read_escape);
  return guarantee;
}

piecewise::Response read_response(const Field& field) {
  field.allow_keys({"maximizer", "minimizer"});
  return {read_rationals(field.at("maximizer")), read_rationals(field.at("minimizer"))};
}

}  // namespace

PiecewiseProof read_piecewise_proof(const Field& field) {
  field.allow_keys({"maximizer", "minimizer", "reply", "responses"});
  PiecewiseProof proof;
  for (const Role role : both_roles) field.get(role_name(role), proof.guarantees[role], read_stated_guarantee);
  field.get("reply", proof.reply, read_mixture);
  field.get_each("responses", proof.responses, read_response);
  return proof;
}

}  // namespace motzkin
