#pragma once

#include "solve/piecewise/findings.hpp"
#include "solve/piecewise/plain_solve.hpp"

namespace motzkin::piecewise {

/// Minimises the committed side's worst cost among some scenarios, under the robust constraints at the witnesses, and
/// offers the bound. The answer's certificate has gone to the findings. Throws Stopped.
PlainAnswer bound_commitment(Findings& findings, std::vector<Mixture> scenarios, const std::optional<Focus>& focus,
                             double most_effort);

}  // namespace motzkin::piecewise
