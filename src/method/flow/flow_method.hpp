#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "method/flow/flow_program.hpp"
#include "method/flow/flow_proofs.hpp"
#include "method/flow/flow_share.hpp"
#include "method/oracle/column_generation.hpp"
#include "method/oracle/table_pricing.hpp"

namespace motzkin::flow {

/// Solves a finite game as one linear program over the arcs of both sides' dynamic programs. Paths recombine there, so
/// an equilibrium's points need not be found one by one.
///
/// The program holds only the part of the arcs that column generation points to. It takes in more, and starts again,
/// whenever a best response gains more than the gap by leaving them.
class FlowMethod {
 public:
  /// Whether both sides have variables, and a dynamic program.
  static bool applies(const finite::TableGame& game, const Control& control);

  FlowMethod(const oracle::TablePricing& pricing, const oracle::ColumnGeneration& generation, const Control& control)
      : pricing_(pricing), generation_(generation), game_(pricing.game()), control_(control) {}
  FlowMethod(const FlowMethod&) = delete;
  FlowMethod& operator=(const FlowMethod&) = delete;

  /// To be called after each round of column generation.
  void note_round(double effort);
  /// Whether it expects to end within its share of the effort, and in time.
  bool is_due() const;
  /// Lays out the program, or takes one iteration and offers what that proves. Column generation must have had a round.
  /// Throws Stopped.
  void step(const Offer& offer);
  /// With an exact equilibrium, or with the best that double precision shows.
  bool has_ended() const { return has_ended_; }

 private:
  /// What belongs to one start of the interior-point method.
  struct Run {
    PerRole<Network> networks;
    std::optional<FlowProgram> program;
    std::optional<InteriorPoint> solver;
    std::vector<InteriorPoint::Iterate> earlier;  ///< back to the last with a far wider gap
    double priced_gap = 0;                        ///< at which replies outside are next sought
    int iterations = 0;
    int tries = 0;
  };

  double outlook() const;
  Restriction first_restriction(Role role) const;
  void start();
  PerRole<Vector> present_costs(const Run& run) const;
  bool outgrows_restrictions(const Run& run, double gap);
  bool try_proofs(const Run& run, const Vector& support, const Offer& offer) const;
  void iterate(Run& run, const Offer& offer);

  const oracle::TablePricing& pricing_;
  const oracle::ColumnGeneration& generation_;
  const finite::TableGame& game_;
  const Control& control_;
  std::unique_ptr<PerRole<Restriction>> restrictions_;
  std::unique_ptr<Run> run_;
  int rounds_seen_ = 0;  // when the restrictions were chosen
  int starts_ = 0;       // that got to an iteration
  int failures_ = 0;
  FlowShare share_;
  double spent_ = 0;
  bool has_ended_ = false;
};

}  // namespace motzkin::flow
