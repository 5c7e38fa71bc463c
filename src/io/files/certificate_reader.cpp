#include "io/files/certificate_format.hpp"
#include "io/files/piecewise_format.hpp"
#include "io/files/vocabulary.hpp"

namespace motzkin {
namespace {

Role read_role(const Field& field) { return static_cast<Role>(field.choice(vocabulary::roles())); }

SumOfSquares read_squares(const Field& field) {
  field.allow_keys({"inequalities", "basis", "exponent", "factor"});
  return {field.at("inequalities").integers(), field.at("basis").each(&Field::integers), field.at("exponent").integer(),
          field.at("factor").each(&Field::long_integers)};
}

EqualityMultiple read_multiple(const Field& field) {
  field.allow_keys({"equality", "monomial", "coefficient"});
  return {field.at("equality").integer(), field.at("monomial").integers(), field.at("coefficient").rational()};
}

Split read_split(const Field& field) {
  field.allow_keys({"variable", "at"});
  return {field.at("variable").integer(), field.at("at").rational()};
}

TreeNode read_node(const Field& field) {
  field.allow_keys({"split", "direction", "squares", "multiples"});
  TreeNode node;
  field.get("split", node.split, read_split);
  field.get_each("direction", node.direction, &Field::rational);
  field.get_each("squares", node.squares, read_squares);
  field.get_each("multiples", node.multiples, read_multiple);
  return node;
}

CopositiveFloor read_copositive_floor(const Field& field) {
  field.allow_keys({"level", "bits", "proof", "budget", "epigraph", "multiplier"});
  CopositiveFloor floor{field.at("level").rational(), field.at("bits").integer(),
                        read_copositive_proof(field.at("proof"))};
  field.get("budget", floor.budget, &Field::integer);
  field.get("epigraph", floor.epigraph, &Field::integer);
  if (floor.epigraph) floor.multiplier = field.at("multiplier").rational();
  return floor;
}

Presolve::Factor read_equality_factor(const Field& field) {
  field.allow_keys({"condition", "terms"});
  return {field.at("condition").integer(), field.at("terms").each([](const Field& term) {
            term.allow_keys({"monomial", "coefficient"});
            return Presolve::Term{term.at("monomial").integers(), term.at("coefficient").rational()};
          })};
}

Presolve::Range read_narrowed_range(const Field& field) {
  field.allow_keys({"variable", "lower", "upper"});
  Presolve::Range range{.variable = field.at("variable").integer()};
  field.get("lower", range.lower, &Field::rational);
  field.get("upper", range.upper, &Field::rational);
  return range;
}

Presolve::Step read_range_step(const Field& field) {
  field.allow_keys({"conditions", "multipliers", "ranges"});
  return {field.at("conditions").integers(), field.at("multipliers").each(&Field::rational),
          field.at("ranges").each(read_narrowed_range)};
}

ProgramNode read_program_node(const Field& field) {
  field.allow_keys({"split", "infeasible", "conditions", "multipliers", "tangent", "ranges"});
  ProgramNode node;
  field.get("split", node.split, read_split);
  field.get("infeasible", node.combination.infeasible, &Field::flag);
  field.get("conditions", node.combination.conditions, &Field::integers);
  field.get_each("multipliers", node.combination.multipliers, &Field::rational);
  field.get_each("tangent", node.combination.tangent, &Field::rational);
  field.get_each("ranges", node.ranges, read_narrowed_range);
  return node;
}

CuttingPlane read_cut(const Field& field) {
  field.allow_keys({"conditions", "multipliers", "complemented", "clique"});
  CuttingPlane cut{field.at("conditions").integers(), field.at("multipliers").each(&Field::rational)};
  field.get("complemented", cut.complemented, &Field::integers);
  field.get("clique", cut.clique, &Field::integers);
  return cut;
}

Curvature read_curvature(const Field& field) {
  field.allow_keys({"condition", "variables", "amounts"});
  Curvature curvature{std::nullopt, field.at("variables").integers(), field.at("amounts").each(&Field::rational)};
  field.get("condition", curvature.condition, &Field::integer);
  return curvature;
}

ProgramProof read_program_proof(const Field& field) {
  field.allow_keys({"point", "ray", "tree", "steps", "cuts", "curvatures"});
  ProgramProof proof;
  field.get_each("point", proof.point, &Field::rational);
  field.get_each("ray", proof.ray, &Field::rational);
  field.get_each("tree", proof.tree, read_program_node);
  field.get_each("steps", proof.steps, read_range_step);
  field.get_each("cuts", proof.cuts, read_cut);
  field.get_each("curvatures", proof.curvatures, read_curvature);
  return proof;
}

QuadraticNode read_quadratic_node(const Field& field) {
  field.allow_keys({"split", "bits", "products", "cliques", "zeros", "symmetries", "packing"});
  QuadraticNode node;
  field.get("split", node.split, read_split);
  field.get("bits", node.bits, &Field::integer);
  field.get_each("products", node.products, &Field::long_integers);
  field.get_each("cliques", node.cliques, &Field::long_integers);
  field.get_each("zeros", node.zeros, &Field::integer);
  field.get_each("symmetries", node.symmetries, &Field::integers);
  field.get("packing", node.packing, &Field::flag);
  return node;
}

QuadraticFloor read_quadratic_floor(const Field& field) {
  field.allow_keys({"level", "complements", "tree"});
  QuadraticFloor floor{field.at("level").rational(), field.at("tree").each(read_quadratic_node)};
  field.get_each("complements", floor.complements, &Field::integer);
  return floor;
}

FloorProof read_floor(const Field& field) {
  field.allow_keys(
      {"exhaustive", "termwise", "copositive", "squares", "multiples", "tree", "rounded", "program", "quadratic"});
  FloorProof floor;
  field.get("termwise", floor.termwise, &Field::flag);
  field.get("copositive", floor.copositive, read_copositive_floor);
  field.get("rounded", floor.rounded, &Field::flag);
  field.get("exhaustive", floor.exhaustive, &Field::flag);
  field.get_each("squares", floor.squares, read_squares);
  field.get_each("multiples", floor.multiples, read_multiple);
  field.get_each("tree", floor.tree, read_node);
  field.get("program", floor.program, read_program_proof);
  field.get("quadratic", floor.quadratic, read_quadratic_floor);
  return floor;
}

Presolve::Placement read_placement(const Field& field) {
  field.allow_keys({"variable", "origin", "scale", "power"});
  return {field.at("variable").integer(), field.at("origin").rational(), field.at("scale").rational(),
          field.at("power").integer()};
}

Presolve read_presolve(const Field& field) {
  field.allow_keys({"factors", "steps", "unused", "placements", "row_scales"});
  Presolve presolve;
  field.get_each("factors", presolve.factors, read_equality_factor);
  field.get_each("steps", presolve.steps, read_range_step);
  field.get_each("unused", presolve.unused, &Field::integer);
  field.get_each("placements", presolve.placements, read_placement);
  field.get_each("row_scales", presolve.row_scales, &Field::rational);
  return presolve;
}

PerRole<Presolve> read_presolve_of_sides(const Field& field) {
  field.allow_keys(vocabulary::roles());
  PerRole<Presolve> sides;
  for (const Role role : both_roles) field.get(role_name(role), sides[role], read_presolve);
  return sides;
}

Guarantee read_guarantee(const Field& field) {
  field.allow_keys(
      {"question", "subject", "role", "atoms", "symmetries", "prices", "floors", "ignored_rows", "radius", "presolve"});
  Guarantee guarantee{.question = static_cast<Question>(field.at("question").choice(vocabulary::questions())),
                      .role = read_role(field.at("role")),
                      .atoms = field.at("atoms").each(read_exact_atom)};
  field.get("subject", guarantee.subject, read_role);
  field.get_each("symmetries", guarantee.symmetries, &Field::integers);
  field.get_each("prices", guarantee.prices, &Field::rational);
  field.get_each("floors", guarantee.floors, read_floor);
  field.get("ignored_rows", guarantee.ignored_rows, &Field::integers);
  field.get("radius", guarantee.radius, &Field::rational);
  field.get("presolve", guarantee.presolve, read_presolve);
  return guarantee;
}

Branch read_branch(const Field& field) {
  field.allow_keys({"measure", "split", "guarantee", "exhaustive", "presolve"});
  Branch branch;
  field.get("measure", branch.measure, &Field::integer);
  field.get("split", branch.split, read_split);
  field.get("guarantee", branch.guarantee, read_guarantee);
  field.get("exhaustive", branch.exhaustive, &Field::flag);
  field.get("presolve", branch.presolve, read_presolve);
  return branch;
}

}  // namespace

RankOne read_rank_one(const Field& field) {
  field.allow_keys({"weight", "vector"});
  return {field.at("weight").rational(), field.at("vector").each(&Field::rational)};
}

CopositiveProof read_copositive_proof(const Field& field) {
  require_version(field, Certificate::current_version);
  field.allow_keys({"version", "reductions", "exponents", "cover", "steps"});
  CopositiveProof proof;
  field.get("reductions", proof.reductions, &Field::integers);
  field.get("exponents", proof.exponents, &Field::integers);
  field.get("cover", proof.cover, read_rank_one);
  field.get_each("steps", proof.steps, &Field::text);
  return proof;
}

ExactAtom read_exact_atom(const Field& field) {
  field.allow_keys({"measure", "weight", "point"});
  return {field.at("measure").integer(), field.at("weight").rational(), field.at("point").each(&Field::rational)};
}

Certificate read_certificate(const Field& field) {
  Certificate certificate;
  if (field.members().empty()) return certificate;
  require_version(field, Certificate::current_version);
  field.allow_keys({"version", "guarantees", "branches", "program", "presolve", "piecewise"});
  if (const std::optional<Field> proof = field.find("piecewise"))
    certificate.piecewise = std::make_shared<const PiecewiseProof>(read_piecewise_proof(*proof));
  field.get("presolve", certificate.presolve, read_presolve_of_sides);
  field.get_each("guarantees", certificate.guarantees, read_guarantee);
  field.get_each("branches", certificate.branches, read_branch);
  field.get("program", certificate.program, read_program_proof);
  return certificate;
}

}  // namespace motzkin
