#pragma once

// The engines for a saddle problem. Each is null where the problem or the options rule it out.

#include <array>
#include <memory>

#include "solve/portfolio/engine.hpp"
#include "solve/portfolio/shared_problem.hpp"

namespace motzkin {

/// The double oracle method on the tables of a finite game, to its exact value.
std::unique_ptr<Engine> finite_double_oracle(SharedProblem& problem);
/// Lasserre's hierarchy of moment relaxations, one order a step.
std::unique_ptr<Engine> moment_hierarchy(SharedProblem& problem);
/// Points by local search, with bounds term by term. Its first step takes time and memory in proportion to the model.
std::unique_ptr<Engine> first_bounds(SharedProblem& problem);
/// The double oracle method on any saddle problem.
std::unique_ptr<Engine> double_oracle(SharedProblem& problem);
/// The same with a master that moves its atoms, where both sides are quadratic on polytopes.
std::unique_ptr<Engine> cell_oracle(SharedProblem& problem);
/// Branch and cut on the doubly nonnegative relaxation, for a lone player with products, or with many conflicts.
std::unique_ptr<Engine> branch_and_cut(SharedProblem& problem);

/// Of two that are due together, the earlier goes first.
inline constexpr std::array saddle_engines{finite_double_oracle, moment_hierarchy, first_bounds,
                                           double_oracle,        cell_oracle,      branch_and_cut};

}  // namespace motzkin
