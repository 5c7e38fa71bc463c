#pragma once

#include <array>
#include <memory>

#include "solve/piecewise/findings.hpp"
#include "solve/portfolio/engine.hpp"

// The engines of a piecewise game. Each function returns null where its engine does not apply.
namespace motzkin::piecewise {

std::unique_ptr<Engine> exchange_engine(Findings& findings);

/// Of two that are due together, the earlier goes first.
inline constexpr std::array engines = {exchange_engine};

}  // namespace motzkin::piecewise
