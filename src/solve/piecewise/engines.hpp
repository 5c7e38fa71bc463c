#pragma once

#include <array>
#include <memory>

#include "solve/piecewise/findings.hpp"
#include "solve/portfolio/engine.hpp"

// The engines of a piecewise game. Each function returns null where its engine does not apply.
namespace motzkin::piecewise {

/// For the side that plays one point.
template <Role role>
std::unique_ptr<Engine> cell_engine(Findings& findings);

/// For a recourse against a set: with a decision that enters linearly, and without any.
std::unique_ptr<Engine> two_stage_engine(Findings& findings);
std::unique_ptr<Engine> lone_recourse_engine(Findings& findings);
/// For any game with a committed side.
std::unique_ptr<Engine> exchange_engine(Findings& findings);
/// For any other.
std::unique_ptr<Engine> mixing_engine(Findings& findings);

/// Of two that are due together, the earlier goes first.
inline constexpr std::array engines = {
    two_stage_engine, cell_engine<Role::Maximizer>, cell_engine<Role::Minimizer>, lone_recourse_engine, exchange_engine,
    mixing_engine};

}  // namespace motzkin::piecewise
