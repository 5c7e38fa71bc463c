#include "io/files/cell_floor_format.hpp"

namespace motzkin {
namespace {

Json write_cell_multiple(const piecewise::CellProof::Multiple& multiple) {
  Json::Array items{multiple.multiplier, multiple.first};
  if (multiple.second != -1) items.emplace_back(multiple.second);
  return items;
}

Json write_cell_proof(const piecewise::CellProof& proof) {
  Json::Object object;
  if (proof.measure != 0) object.emplace_back("measure", proof.measure);
  object.emplace_back("cell", proof.cell);
  if (!proof.multiples.empty()) object.emplace_back("multiples", json_array(proof.multiples, write_cell_multiple));
  if (!proof.cones.empty()) object.emplace_back("cones", proof.cones);
  if (proof.level) object.emplace_back("level", *proof.level);
  return object;
}

}  // namespace

Json write_cell_floor(const piecewise::CellFloor& floor) {
  Json::Object object;
  if (!floor.cells.empty()) object.emplace_back("cost", json_array(floor.cells, write_cell_proof));
  if (!floor.rays.empty()) object.emplace_back("rays", json_array(floor.rays, write_cell_proof));
  return object;
}

}  // namespace motzkin
