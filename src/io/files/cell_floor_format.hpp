#pragma once

#include "check/piecewise/cells/cell_proof.hpp"
#include "io/files/field.hpp"

namespace motzkin {

/// Checks the form alone.
piecewise::CellFloor read_cell_floor(const Field& field);
Json write_cell_floor(const piecewise::CellFloor& floor);

}  // namespace motzkin
