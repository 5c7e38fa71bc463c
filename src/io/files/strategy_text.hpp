#pragma once

#include <string>
#include <string_view>

#include "motzkin/result.hpp"

// The parts of a printed result that show points and matrices.
namespace motzkin {

/// Such as "1 point" and "2 points".
std::string counted(std::size_t number, std::string_view noun);

std::string matrix_table(const RealMatrix& matrix);
std::string decomposition_table(const std::vector<Atom>& atoms);
std::string strategy_section(Role role, const Strategy& strategy);

}  // namespace motzkin
