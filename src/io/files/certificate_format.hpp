#pragma once

#include "io/files/field.hpp"
#include "motzkin/certificate.hpp"

namespace motzkin {

/// Checks the form alone. Whether the indices are in range, and the proof holds, is for the checker to say.
Certificate read_certificate(const Field& field);

Json write_certificate(const Certificate& certificate);

ExactAtom read_exact_atom(const Field& field);
Json write_exact_atom(const ExactAtom& atom);

// These parts stand in the answers about a matrix too.
RankOne read_rank_one(const Field& field);
Json write_rank_one(const RankOne& term);
CopositiveProof read_copositive_proof(const Field& field);
Json write_copositive_proof(const CopositiveProof& proof);

}  // namespace motzkin
