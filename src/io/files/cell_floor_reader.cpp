#include "io/files/cell_floor_format.hpp"

namespace motzkin {
namespace {

piecewise::CellProof::Multiple read_cell_multiple(const Field& field) {
  const std::vector<Field> items = field.items();
  if (items.size() != 2 && items.size() != 3) field.fail("a multiple is a multiplier, and then one or two factors");
  return {items[1].integer(), items.size() == 3 ? items[2].integer() : -1, items[0].rational()};
}

piecewise::CellProof read_cell_proof(const Field& field) {
  field.allow_keys({"measure", "cell", "multiples", "cones", "level"});
  piecewise::CellProof proof{.cell = field.at("cell").integer()};
  field.get("measure", proof.measure, &Field::integer);
  field.get_each("multiples", proof.multiples, read_cell_multiple);
  field.get_each("cones", proof.cones, [](const Field& cone) { return cone.each(&Field::rational); });
  field.get("level", proof.level, &Field::rational);
  return proof;
}

}  // namespace

piecewise::CellFloor read_cell_floor(const Field& field) {
  field.allow_keys({"cost", "rays"});
  piecewise::CellFloor floor;
  field.get_each("cost", floor.cells, read_cell_proof);
  field.get_each("rays", floor.rays, read_cell_proof);
  return floor;
}

}  // namespace motzkin
