#include "check/piecewise/parts/dissection.hpp"

#include "base/support/count.hpp"
#include "base/support/refuted.hpp"
#include "check/saddle/audit.hpp"
#include "model/piecewise/parts/spline.hpp"
#include "model/piecewise/plain_program.hpp"

namespace motzkin::piecewise {
namespace {

LeastCost check_leaf(const Program& program, const Certificate& proof, const Control& control) {
  const Evident evident = evident_in(program);
  if (proof.empty() || evident.is_infeasible) return {evident.is_infeasible, evident.least};
  const Result shown = shown_by(as_plain_program(program, std::nullopt, control).model, proof, control);
  if (shown.status == Status::Infeasible) return {.infeasible = true};
  return {.cost = std::max(shown.exact_lower, evident.least)};
}

std::vector<Program> parts_of(const Program& program, const Dissection& dissection, const Control& control) {
  std::vector<Program> parts;
  if (dissection.kind == Dissection::Kind::Blocks) {
    for (Subprogram& block : blocks_of(program, control)) parts.push_back(std::move(block.program));
  } else if (dissection.kind == Dissection::Kind::Cases) {
    const Symbol kink = dissection.kink;
    if (kink < 0 || kink >= program.symbols.size() || program.symbols[kink].kind != Meaning::Kind::Max)
      throw Refuted("cases are taken of a symbol that is no kink");
    for (int piece = 0; piece < count(program.symbols[kink].operands); ++piece)
      parts.push_back(case_of(program, kink, piece, dissection.is_fenced, control));
  } else if (dissection.kind == Dissection::Kind::Segments) {
    std::optional<std::vector<Program>> segments = on_segments(program, control);
    if (!segments) throw Refuted("the program has no segments");
    parts = *std::move(segments);
  } else if (dissection.kind == Dissection::Kind::Tangents) {
    if (!std::ranges::all_of(dissection.tangents,
                             [&](const NormTangent& tangent) { return tangent.fits(program.symbols); }))
      throw Refuted("a tangent needs a norm, and a direction no longer than 1");
    parts.push_back(tidied(above_tangents(program, dissection.tangents), control));
  } else {
    const std::optional<Program> rewritten = in_increments(program, control);
    if (!rewritten) throw Refuted("the program has no increments");
    parts.push_back(tidied(*rewritten, control));
  }
  return parts;
}

}  // namespace

LeastCost check_dissection(const Program& program, const Dissection& dissection, const Control& control) {
  control.check();
  if (dissection.kind == Dissection::Kind::Leaf) return check_leaf(program, dissection.proof, control);
  const std::vector<Program> parts = parts_of(program, dissection, control);
  if (!dissection.parts.empty() && dissection.parts.size() != parts.size())
    throw Refuted("a dissection needs one proof for each part");
  const bool is_sum = dissection.kind == Dissection::Kind::Blocks;
  LeastCost whole = is_sum ? LeastCost{.cost = Rational(0)} : LeastCost{.infeasible = true};
  for (int p = 0; p < count(parts); ++p) {
    LeastCost part = dissection.parts.empty() ? check_leaf(parts[p], {}, control)
                                              : check_dissection(parts[p], dissection.parts[p], control);
    if (!is_sum) {
      whole = std::min(whole, part);
    } else if (part.infeasible) {
      return part;
    } else {
      whole.cost = whole.cost && part.cost ? std::optional<Rational>(*whole.cost + *part.cost) : std::nullopt;
    }
  }
  return whole;
}

}  // namespace motzkin::piecewise
