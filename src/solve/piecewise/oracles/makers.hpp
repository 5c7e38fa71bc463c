#pragma once

#include <array>

#include "solve/piecewise/oracles/reply_oracle.hpp"

// The reply oracles. Each function is cheap, and returns null where its oracle does not apply.
namespace motzkin::piecewise {

/// Against a recourse that pulls the other way: a response at each vertex, and a tree of affine rules.
std::unique_ptr<ReplyOracle> recourse_oracle(const OracleSetting& setting);

/// Local search in floating point, where there is no recourse to solve. It proves nothing.
std::unique_ptr<ReplyOracle> descent_oracle(const OracleSetting& setting);
/// Dissects the program of each measure, and solves the parts with the general engines. It always applies.
std::unique_ptr<ReplyOracle> plain_oracle(const OracleSetting& setting);

/// All that apply search. They try to prove in this order, each with the same effort, until one's answer is final.
inline constexpr std::array oracle_makers = {
    recourse_oracle,
    descent_oracle,
    plain_oracle,
};

}  // namespace motzkin::piecewise
