#include <atomic>

#include "binding.hpp"
#include "motzkin/cones.hpp"
#include "motzkin/motzkin.hpp"
#include "notes.hpp"

namespace motzkin::binding {
namespace {

/// The options of a solve, and the flag that stops it.
class Run {
 public:
  Run(int method, bool classic, std::optional<std::pair<int, int>> order, std::optional<int> max_order, double gap,
      std::optional<double> time_limit, std::optional<double> memory_limit, int threads, std::uint64_t seed,
      bool symmetry)
      : options_{.method = static_cast<Method>(method),
                 .relaxation = classic ? Relaxation::Classic : Relaxation::Strengthened,
                 .max_order = max_order,
                 .gap = gap,
                 .time_limit = time_limit,
                 .memory_limit = memory_limit,
                 .threads = threads,
                 .seed = seed,
                 .symmetry = symmetry} {
    if (order) options_.order = {order->first, order->second};
  }

  void cancel() { cancelled_ = true; }

  /// `listener` is None or a function, which must outlive the solve.
  Options options(nb::handle listener) const {
    Options options = options_;
    options.cancel = &cancelled_;
    if (listener.is_none()) return options;
    options.progress = [listener](const Progress& progress) {
      const nb::gil_scoped_acquire acquired;
      listener(progress.seconds, progress.stage, progress.lower, progress.upper,
               progress.iteration ? std::optional(progress.iteration->number) : std::nullopt);
    };
    return options;
  }

 private:
  Options options_;
  std::atomic<bool> cancelled_{false};
};

std::string solve_text(const std::string& text, bool semidefinite, const NoteFields& notes, const Run& run,
                       nb::handle listener) {
  const Options options = run.options(listener);
  Result result = semidefinite ? solve(parse_sdpa(text), options) : solve(parse_model(text), options);
  notes_from(notes).add_to(result);
  return to_json(result);
}

std::string solve_held(const HeldGame& game, const NoteFields& notes, const Run& run, nb::handle listener) {
  Result result = solve(game.model, run.options(listener));
  notes_from(notes).add_to(result);
  return to_json(result);
}

template <auto question>
std::string ask(const TextMatrix& matrix, bool symmetrize, const Run& run, nb::handle listener) {
  const Asymmetry asymmetry = symmetrize ? Asymmetry::Symmetrize : Asymmetry::Refuse;
  return to_json(question(parse_rows(matrix), run.options(listener), asymmetry));
}

}  // namespace

void bind_solving(nb::module_& module) {
  using nb::literals::operator""_a;
  module.attr("default_gap") = Options().gap;
  nb::class_<Run>(module, "Run")
      .def(nb::init<int, bool, std::optional<std::pair<int, int>>, std::optional<int>, double, std::optional<double>,
                    std::optional<double>, int, std::uint64_t, bool>(),
           "method"_a, "classic"_a, "order"_a.none(), "max_order"_a.none(), "gap"_a, "time_limit"_a.none(),
           "memory_limit"_a.none(), "threads"_a, "seed"_a, "symmetry"_a)
      .def("cancel", &Run::cancel);
  module.def("solve", solve_text, "text"_a, "semidefinite"_a, "notes"_a, "run"_a, "listener"_a.none(), WithoutGil());
  module.def("solve_held", solve_held, "game"_a, "notes"_a, "run"_a, "listener"_a.none(), WithoutGil());
  module.def("copositive", ask<copositive>, "matrix"_a, "symmetrize"_a, "run"_a, "listener"_a.none(), WithoutGil());
  module.def("factor", ask<factor>, "matrix"_a, "symmetrize"_a, "run"_a, "listener"_a.none(), WithoutGil());
}

}  // namespace motzkin::binding
