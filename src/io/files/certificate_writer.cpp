#include "io/files/certificate_format.hpp"
#include "io/files/piecewise_format.hpp"
#include "io/files/vocabulary.hpp"

// A brace list would copy its members, and the members here can be large.
namespace motzkin {
namespace {

Json write_squares(const SumOfSquares& squares) {
  Json::Object object{{"inequalities", squares.inequalities}, {"basis", squares.basis}, {"exponent", squares.exponent}};
  object.emplace_back("factor", squares.factor);
  return object;
}

Json write_multiple(const EqualityMultiple& multiple) {
  return Json::Object{
      {"equality", multiple.equality}, {"monomial", multiple.monomial}, {"coefficient", multiple.coefficient}};
}

template <class Proof>
Json::Object write_identity(const Proof& proof) {
  Json::Object object;
  if (!proof.squares.empty()) object.emplace_back("squares", json_array(proof.squares, write_squares));
  if (!proof.multiples.empty()) object.emplace_back("multiples", json_array(proof.multiples, write_multiple));
  return object;
}

Json write_split(const Split& split) { return Json::Object{{"variable", split.variable}, {"at", split.at}}; }

Json write_node(const TreeNode& node) {
  Json::Object object = write_identity(node);
  if (node.split) object.emplace_back("split", write_split(*node.split));
  if (!node.direction.empty()) object.emplace_back("direction", node.direction);
  return object;
}

Json write_equality_factor(const Presolve::Factor& factor) {
  const auto write_term = [](const Presolve::Term& term) {
    return Json::Object{{"monomial", term.monomial}, {"coefficient", term.coefficient}};
  };
  return Json::Object{{"condition", factor.condition}, {"terms", json_array(factor.terms, write_term)}};
}

Json write_narrowed_range(const Presolve::Range& range) {
  Json::Object object{{"variable", range.variable}};
  if (range.lower) object.emplace_back("lower", *range.lower);
  if (range.upper) object.emplace_back("upper", *range.upper);
  return object;
}

Json write_range_step(const Presolve::Step& step) {
  Json::Object object{{"conditions", step.conditions}, {"multipliers", step.multipliers}};
  object.emplace_back("ranges", json_array(step.ranges, write_narrowed_range));
  return object;
}

Json write_program_node(const ProgramNode& node) {
  const Combination& combination = node.combination;
  Json::Object object;
  if (node.split) object.emplace_back("split", write_split(*node.split));
  if (combination.infeasible) object.emplace_back("infeasible", true);
  if (!combination.conditions.empty()) object.emplace_back("conditions", combination.conditions);
  if (!combination.multipliers.empty()) object.emplace_back("multipliers", combination.multipliers);
  if (!combination.tangent.empty()) object.emplace_back("tangent", combination.tangent);
  if (!node.ranges.empty()) object.emplace_back("ranges", json_array(node.ranges, write_narrowed_range));
  return object;
}

Json write_cut(const CuttingPlane& cut) {
  Json::Object object{{"conditions", cut.conditions}, {"multipliers", cut.multipliers}};
  if (!cut.complemented.empty()) object.emplace_back("complemented", cut.complemented);
  if (!cut.clique.empty()) object.emplace_back("clique", cut.clique);
  return object;
}

Json write_curvature(const Curvature& curvature) {
  Json::Object object{{"variables", curvature.variables}, {"amounts", curvature.amounts}};
  if (curvature.condition) object.emplace_back("condition", *curvature.condition);
  return object;
}

Json write_program_proof(const ProgramProof& proof) {
  Json::Object object;
  if (!proof.point.empty()) object.emplace_back("point", proof.point);
  if (!proof.ray.empty()) object.emplace_back("ray", proof.ray);
  if (!proof.steps.empty()) object.emplace_back("steps", json_array(proof.steps, write_range_step));
  if (!proof.cuts.empty()) object.emplace_back("cuts", json_array(proof.cuts, write_cut));
  if (!proof.curvatures.empty()) object.emplace_back("curvatures", json_array(proof.curvatures, write_curvature));
  if (!proof.tree.empty()) object.emplace_back("tree", json_array(proof.tree, write_program_node));
  return object;
}

Json write_quadratic_node(const QuadraticNode& node) {
  Json::Object object;
  if (node.split) object.emplace_back("split", write_split(*node.split));
  if (node.bits != 0) object.emplace_back("bits", node.bits);
  if (!node.products.empty()) object.emplace_back("products", node.products);
  if (!node.cliques.empty()) object.emplace_back("cliques", node.cliques);
  if (!node.zeros.empty()) object.emplace_back("zeros", node.zeros);
  if (!node.symmetries.empty()) object.emplace_back("symmetries", node.symmetries);
  if (node.packing) object.emplace_back("packing", true);
  return object;
}

Json write_quadratic_floor(const QuadraticFloor& floor) {
  Json::Object object{{"level", floor.level}};
  if (!floor.complements.empty()) object.emplace_back("complements", floor.complements);
  object.emplace_back("tree", json_array(floor.tree, write_quadratic_node));
  return object;
}

Json write_floor(const FloorProof& floor) {
  Json::Object object = write_identity(floor);
  if (floor.exhaustive) object.emplace_back("exhaustive", true);
  if (floor.termwise) object.emplace_back("termwise", true);
  if (floor.rounded) object.emplace_back("rounded", true);
  if (const std::optional<CopositiveFloor>& copositive = floor.copositive) {
    Json::Object members{{"level", copositive->level}, {"bits", copositive->bits}};
    if (copositive->budget) members.emplace_back("budget", *copositive->budget);
    if (copositive->epigraph)
      members.insert(members.end(), {{"epigraph", *copositive->epigraph}, {"multiplier", copositive->multiplier}});
    members.emplace_back("proof", write_copositive_proof(copositive->proof));
    object.emplace_back("copositive", std::move(members));
  }
  if (!floor.tree.empty()) object.emplace_back("tree", json_array(floor.tree, write_node));
  if (floor.program) object.emplace_back("program", write_program_proof(*floor.program));
  if (floor.quadratic) object.emplace_back("quadratic", write_quadratic_floor(*floor.quadratic));
  return object;
}

Json write_placement(const Presolve::Placement& placement) {
  return Json::Object{{"variable", placement.variable},
                      {"origin", placement.origin},
                      {"scale", placement.scale},
                      {"power", placement.power}};
}

Json write_presolve(const Presolve& presolve) {
  Json::Object object;
  if (!presolve.factors.empty()) object.emplace_back("factors", json_array(presolve.factors, write_equality_factor));
  if (!presolve.steps.empty()) object.emplace_back("steps", json_array(presolve.steps, write_range_step));
  if (!presolve.unused.empty()) object.emplace_back("unused", presolve.unused);
  if (!presolve.placements.empty()) object.emplace_back("placements", json_array(presolve.placements, write_placement));
  if (!presolve.row_scales.empty()) object.emplace_back("row_scales", presolve.row_scales);
  return object;
}

bool asks_about_a_side(Question question) {
  return question == Question::Infeasibility || question == Question::Ray || question == Question::Recession;
}

Json write_guarantee(const Guarantee& guarantee) {
  Json::Object object{{"question", vocabulary::word(vocabulary::questions(), guarantee.question)}};
  if (asks_about_a_side(guarantee.question) || guarantee.subject != Guarantee().subject) {
    object.emplace_back("subject", role_name(guarantee.subject));
  }
  if (!guarantee.ignored_rows.empty()) object.emplace_back("ignored_rows", guarantee.ignored_rows);
  if (!guarantee.presolve.empty()) object.emplace_back("presolve", write_presolve(guarantee.presolve));
  object.emplace_back("role", role_name(guarantee.role));
  object.emplace_back("atoms", json_array(guarantee.atoms, write_exact_atom));
  if (guarantee.radius) object.emplace_back("radius", *guarantee.radius);
  if (!guarantee.symmetries.empty()) object.emplace_back("symmetries", guarantee.symmetries);
  object.emplace_back("prices", guarantee.prices);
  object.emplace_back("floors", json_array(guarantee.floors, write_floor));
  return object;
}

Json write_branch(const Branch& branch) {
  Json::Object object;
  if (branch.split) {
    object.emplace_back("measure", branch.measure);
    object.emplace_back("split", write_split(*branch.split));
  }
  if (!branch.presolve.empty()) object.emplace_back("presolve", write_presolve(branch.presolve));
  if (branch.exhaustive) object.emplace_back("exhaustive", true);
  if (branch.guarantee) object.emplace_back("guarantee", write_guarantee(*branch.guarantee));
  return object;
}

}  // namespace

Json write_exact_atom(const ExactAtom& atom) {
  return Json::Object{{"measure", atom.measure}, {"weight", atom.weight}, {"point", atom.point}};
}

Json write_rank_one(const RankOne& term) { return Json::Object{{"weight", term.weight}, {"vector", term.vector}}; }

Json write_copositive_proof(const CopositiveProof& proof) {
  Json::Object object{{"version", Certificate::current_version}};
  if (!proof.reductions.empty()) object.emplace_back("reductions", proof.reductions);
  if (!proof.exponents.empty()) object.emplace_back("exponents", proof.exponents);
  if (proof.cover) object.emplace_back("cover", write_rank_one(*proof.cover));
  object.emplace_back("steps", proof.steps);
  return object;
}

Json write_certificate(const Certificate& certificate) {
  Json::Object object{{"version", certificate.version}};
  if (certificate.presolve) {
    Json::Object sides;
    for (const Role role : both_roles)
      sides.emplace_back(role_name(role), write_presolve((*certificate.presolve)[role]));
    object.emplace_back("presolve", std::move(sides));
  }
  object.emplace_back("guarantees", json_array(certificate.guarantees, write_guarantee));
  if (!certificate.branches.empty()) object.emplace_back("branches", json_array(certificate.branches, write_branch));
  if (certificate.program) object.emplace_back("program", write_program_proof(*certificate.program));
  if (certificate.piecewise) object.emplace_back("piecewise", write_piecewise_proof(*certificate.piecewise));
  return object;
}

}  // namespace motzkin
