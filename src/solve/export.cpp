#include "model/piecewise/export/export.hpp"
#include "method/hierarchy/classic.hpp"
#include "method/symmetry/domain_symmetry.hpp"
#include "model/lowering/choices.hpp"
#include "model/lowering/lower.hpp"
#include "motzkin/convert.hpp"
#include "motzkin/error.hpp"
#include "numeric/sdp/standard_form.hpp"
#include "solve/engines/order_schedule.hpp"

namespace motzkin {
namespace {

ExportedRelaxation written_out(const ReducedProblem& reduced, const Options& options, bool presolve,
                               const Control& control) {
  const OrderSchedule schedule(reduced, options, true);
  const auto relax = [&](Role role) {
    hierarchy::RelaxationSpec spec = schedule.specs()[role];
    spec.finite_products = true;
    spec.remove_kernels = presolve;
    return hierarchy::SideRelaxation(reduced.sides[role], spec, control);
  };
  const PerRole<hierarchy::SideRelaxation> sides{relax(Role::Maximizer), relax(Role::Minimizer)};
  ExportedRelaxation exported = sdp::to_program(
      hierarchy::couple(reduced, {&sides.maximizer.formulation(), &sides.minimizer.formulation()}), control);
  exported.offset *= reduced.scale;
  exported.factor *= reduced.scale;
  return exported;
}

}  // namespace

ExportedRelaxation export_relaxation(const Model& model, const Options& options, bool presolve) {
  if (!options.order) throw InputError("order", "say which relaxation to export");
  const bool classic = options.relaxation == Relaxation::Classic;
  if (!presolve && !classic) throw InputError("relaxation", "only the classic relaxation exists without presolve");
  if (piecewise::is_piecewise_game(model))
    return export_relaxation(piecewise::as_ordinary_model(std::get<Game>(model)), options, presolve);
  const Control control(options);
  try {
    if (classic)
      return written_out(hierarchy::ClassicForm(model, options.symmetry, presolve, control).reduced(), options,
                         presolve, control);
    const PresolvedProblem presolved(randomised(lower(model)), control);
    const ReducedProblem reduced(
        presolved, options.symmetry ? symmetry::find_symmetries(presolved, control) : std::vector<Permutation>());
    return written_out(reduced, options, presolve, control);
  } catch (const Stopped& stop) {
    throw InputError("order", std::string("the relaxation cannot be written: ") + stop.what());
  }
}

}  // namespace motzkin
