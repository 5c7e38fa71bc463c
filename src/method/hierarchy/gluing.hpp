#pragma once

#include <vector>

#include "method/hierarchy/marginals.hpp"

// Marginals that agree along a clique tree belong to one distribution. These are points of it, in `size` coordinates.
namespace motzkin::hierarchy {

/// A distribution with those marginals, by the north-west corner rule: each further point of a clique splits one atom.
/// With `most` atoms it splits no more, and the marginals are only near.
std::vector<Marginal::Outcome> glue(const std::vector<Marginal>& marginals, int size, int most, const Control& control);

/// One point, clique by clique. Without a generator it takes the likeliest values.
Vector draw_point(const std::vector<Marginal>& marginals, int size, Random* random);

}  // namespace motzkin::hierarchy
