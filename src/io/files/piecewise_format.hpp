#pragma once

#include "check/piecewise/proof.hpp"
#include "io/files/field.hpp"

namespace motzkin {

/// In the order of Dissection::Kind, after the leaf.
inline const std::vector<std::string> dissection_kinds{"blocks", "cases", "segments", "increments", "tangents"};

/// Checks the form alone.
PiecewiseProof read_piecewise_proof(const Field& field);
Json write_piecewise_proof(const PiecewiseProof& proof);

piecewise::ResponseFloor read_response_floor(const Field& field);
Json write_response_floor(const piecewise::ResponseFloor& floor);

}  // namespace motzkin
