#include "io/files/cell_floor_format.hpp"
#include "io/files/certificate_format.hpp"
#include "io/files/piecewise_format.hpp"

namespace motzkin {
namespace {

Json write_mixture(const piecewise::Mixture& mixture) { return json_array(mixture, write_exact_atom); }

Json write_robust_witness(const piecewise::Witness& witness) {
  return Json::Object{{"constraint", witness.constraint}, {"point", witness.point}};
}

Json write_focus(const piecewise::Focus& focus) {
  Json::Object object{{"point", focus.point}, {"margin", focus.margin}};
  if (focus.fans) object.emplace_back("fans", true);
  if (!focus.responses.empty()) object.emplace_back("responses", focus.responses);
  return object;
}

Json write_program_floor(const piecewise::ProgramFloor& floor) {
  Json::Object object;
  if (floor.focus) object.emplace_back("focus", write_focus(*floor.focus));
  object.emplace_back("proofs", json_array(floor.proofs, write_certificate));
  return object;
}

Json write_tangent(const piecewise::NormTangent& tangent) {
  return Json::Object{{"norm", tangent.norm}, {"direction", tangent.direction}};
}

Json write_dissection(const piecewise::Dissection& dissection) {
  using Kind = piecewise::Dissection::Kind;
  Json::Object object;
  if (dissection.kind != Kind::Leaf) object.emplace_back("by", dissection_kinds[static_cast<int>(dissection.kind) - 1]);
  if (dissection.kind == Kind::Cases) object.emplace_back("kink", dissection.kink);
  if (dissection.is_fenced) object.emplace_back("fenced", true);
  if (!dissection.tangents.empty()) object.emplace_back("tangents", json_array(dissection.tangents, write_tangent));
  if (!dissection.parts.empty()) object.emplace_back("parts", json_array(dissection.parts, write_dissection));
  if (!dissection.proof.empty()) object.emplace_back("proof", write_certificate(dissection.proof));
  return object;
}

Json write_reply_floor(const piecewise::Floor& floor) {
  Json::Object object;
  if (floor.responses) object.emplace_back("responses", write_response_floor(*floor.responses));
  if (floor.programs) object.emplace_back("programs", write_program_floor(*floor.programs));
  if (floor.cells) object.emplace_back("cells", write_cell_floor(*floor.cells));
  if (!floor.dissections.empty()) object.emplace_back("dissections", json_array(floor.dissections, write_dissection));
  return object;
}

Json write_stated_guarantee(const piecewise::StatedGuarantee& guarantee) {
  Json::Object object;
  object.emplace_back("strategies", json_array(guarantee.strategies, write_mixture));
  if (!guarantee.witnesses.empty())
    object.emplace_back("witnesses", json_array(guarantee.witnesses, write_robust_witness));
  if (!guarantee.prices.empty()) object.emplace_back("prices", guarantee.prices);
  object.emplace_back("floor", write_reply_floor(guarantee.floor));
  if (!guarantee.robust.empty()) object.emplace_back("robust", json_array(guarantee.robust, write_reply_floor));
  if (guarantee.has_counterpart) object.emplace_back("counterpart", true);
  if (guarantee.is_near) object.emplace_back("near", true);
  if (guarantee.escape) {
    const auto write_direction = [](const piecewise::Point& direction) { return Json(direction); };
    object.emplace_back("escape",
                        Json::Object{{"atoms", write_mixture(guarantee.escape->atoms)},
                                     {"directions", json_array(guarantee.escape->directions, write_direction)}});
  }
  return object;
}

Json write_response(const piecewise::Response& response) {
  return Json::Object{{"maximizer", response.maximizer}, {"minimizer", response.minimizer}};
}

}  // namespace

Json write_piecewise_proof(const PiecewiseProof& proof) {
  Json::Object object;
  for (const Role role : both_roles) {
    if (const auto& guarantee = proof.guarantees[role])
      object.emplace_back(role_name(role), write_stated_guarantee(*guarantee));
  }
  if (!proof.reply.empty()) object.emplace_back("reply", write_mixture(proof.reply));
  if (!proof.responses.empty()) object.emplace_back("responses", json_array(proof.responses, write_response));
  return object;
}

}  // namespace motzkin
