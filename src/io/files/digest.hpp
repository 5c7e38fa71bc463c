#pragma once

#include "motzkin/result.hpp"

// What the text and the page show of a long strategy.
namespace motzkin {

/// Nothing, where the atoms stay as they are: when none or all are negligible.
std::optional<std::vector<Atom>> without_negligible(const std::vector<Atom>& atoms);

/// At most so many, in their order: those of the largest magnitude, with the covariances last of all. The last price
/// is always among them, since it is that of a radius where there is one.
std::vector<Price> principal_prices(const std::vector<Price>& prices, std::size_t most);

}  // namespace motzkin
