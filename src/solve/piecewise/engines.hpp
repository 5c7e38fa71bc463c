#pragma once

#include <array>
#include <memory>

#include "solve/piecewise/findings.hpp"
#include "solve/portfolio/engine.hpp"

// The engines of a piecewise game. Each function returns null where its engine does not apply.
namespace motzkin::piecewise {

/// For the side that plays one point.
std::unique_ptr<Engine> maximizer_cell_engine(Findings& findings);
std::unique_ptr<Engine> minimizer_cell_engine(Findings& findings);

/// For a recourse against a set: with a decision that enters linearly, and without any.
std::unique_ptr<Engine> two_stage_engine(Findings& findings);
std::unique_ptr<Engine> lone_recourse_engine(Findings& findings);
/// For any game with a committed side.
std::unique_ptr<Engine> exchange_engine(Findings& findings);
/// For any other.
std::unique_ptr<Engine> mixing_engine(Findings& findings);

/// Of two that are due together, the earlier goes first.
inline constexpr std::array engines = {two_stage_engine,     maximizer_cell_engine, minimizer_cell_engine,
                                       lone_recourse_engine, exchange_engine,       mixing_engine};

}  // namespace motzkin::piecewise
