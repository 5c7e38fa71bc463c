#include "solve/piecewise/scenario_master.hpp"

#include "solve/piecewise/tuning.hpp"

namespace motzkin::piecewise {

PlainAnswer bound_commitment(Findings& findings, std::vector<Mixture> scenarios, const std::optional<Focus>& focus,
                             double most_effort) {
  const Role nature = opponent(findings.game.committed.value());
  StatedGuarantee guarantee{.strategies = std::move(scenarios), .witnesses = findings.witnesses};
  const Program program = reply_program(reply_problem(findings.game, nature, guarantee), 0, findings.control);
  PlainAnswer answer = solve_plainly(program, focus, findings.options, tuning::gap_share * findings.options.gap,
                                     most_effort, findings.control);
  if (answer.certificate.empty()) return answer;
  guarantee.floor.programs = ProgramFloor{focus, {std::move(answer.certificate)}};
  findings.offer(nature, std::move(guarantee));
  return answer;
}

}  // namespace motzkin::piecewise
