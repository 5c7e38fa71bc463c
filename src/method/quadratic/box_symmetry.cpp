#include "method/quadratic/box_symmetry.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "base/support/count.hpp"
#include "base/support/partition.hpp"
#include "method/quadratic/tuning.hpp"
#include "method/symmetry/coloured_graph.hpp"

namespace motzkin::quadratic {
namespace {

using Colour = std::uint64_t;

/// A hash of an ordered pair. A collision could only yield a permutation that the checker refuses.
Colour blend(Colour first, Colour second) {
  Colour mixed = (first ^ (first >> 29)) * 0x9e3779b97f4a7c15U + second + 1;
  mixed = (mixed ^ (mixed >> 32)) * 0xd6e8feb86659fd93U;
  return mixed ^ (mixed >> 32);
}

/// Colour refinement of the places. On most programs it tells all of them apart, and no graph is needed.
class Refinement {
 public:
  Refinement(const UnitProgram& program, const Ranges& box, const Control& control) : program_(program), colours_(1) {
    for (int c = 0; c < program.size(); ++c) {
      const int kind = program.is_used(c) ? static_cast<int>(program.is_binary(c)) : 2 + c;
      colours_.push_back(blend(blend(box[c].lower, box[c].upper), kind));
    }
    for (std::size_t classes = 0; classes < colours_.size() && tally() > classes;) {
      classes = sizes_.size();
      control.check();
      control.spend(tuning::refinement_effort * refine());
    }
    tally();
  }

  Colour operator[](int place) const { return colours_[place]; }
  bool is_alone(int place) const { return sizes_.at(colours_[place]) == 1; }

  /// An equality counts with the sign that makes its constant positive.
  Colour of_term(const FixedForm& form, const FixedForm::Term& term) const {
    const bool turns = form.is_equality && form.terms[0].coefficient < 0;
    return blend(blend(turns ? -term.coefficient : term.coefficient, colours_[term.low] + colours_[term.high]),
                 static_cast<Colour>(term.low == term.high));
  }

  Colour of_constraint(const FixedForm& form) const {
    Colour sum = 0;
    for (const FixedForm::Term& term : form.terms) sum += of_term(form, term);
    return blend(sum, 2 * form.error + (form.is_equality ? 1 : 0));
  }

 private:
  std::size_t tally() {
    sizes_.clear();
    for (const Colour colour : colours_) ++sizes_[colour];
    return sizes_.size();
  }

  /// Returns the number of terms that it went through.
  double refine() {
    std::vector<Colour> sums(colours_.size());
    double terms = 0;
    const auto spread = [&](const FixedForm& form, Colour own) {
      terms += count(form.terms);
      for (const FixedForm::Term& term : form.terms) {
        const Colour colour = blend(own, of_term(form, term));
        sums[term.low] += colour;
        sums[term.high] += colour;
      }
    };
    spread(program_.cost(), 0);
    for (const FixedForm& constraint : program_.constraints()) spread(constraint, of_constraint(constraint));
    for (int c = 0; c < program_.size(); ++c) {
      terms += count(program_.conflicts(c));
      for (const int other : program_.conflicts(c)) sums[c + 1] += blend(1, colours_[other + 1]);
    }
    for (int place = 1; place < count(colours_); ++place) colours_[place] = blend(colours_[place], sums[place]);
    return terms;
  }

  const UnitProgram& program_;
  std::vector<Colour> colours_;
  std::map<Colour, int> sizes_;
};

/// The graph leaves out each place that is alone in its colour, since the colours of the others tell all about it.
std::vector<Permutation> automorphisms(const UnitProgram& program, const Refinement& colours, const Control& control) {
  using Vertex = symmetry::ColouredGraph::Vertex;
  enum Kind { Place, Product, Constraint, Entry };
  symmetry::ColouredGraph graph(control);
  double size = 0;
  const auto add = [&](Kind kind, Colour colour) {
    ++size;
    return graph.add(kind, colour);
  };
  std::vector<std::optional<Vertex>> vertices(program.size() + 1);
  std::map<Vertex, Symbol> coordinates;
  for (int c = 0; c < program.size(); ++c) {
    if (!colours.is_alone(c + 1)) coordinates[vertices[c + 1].emplace(add(Place, colours[c + 1]))] = c;
  }
  for (const auto& [vertex, c] : coordinates) {
    for (const int other : program.conflicts(c)) {
      if (const std::optional<Vertex> end = vertices[other + 1]; other < c && end) graph.join(vertex, *end);
    }
  }
  for (const FixedForm::Term& term : program.cost().terms) {
    const std::optional<Vertex> low = vertices[term.low];
    const std::optional<Vertex> high = vertices[term.high];
    if (low && high && low != high) graph.link(add(Product, term.coefficient), *low, *high);
  }
  for (const FixedForm& form : program.constraints()) {
    const Vertex constraint = add(Constraint, colours.of_constraint(form));
    for (const FixedForm::Term& term : form.terms) {
      const std::optional<Vertex> low = vertices[term.low];
      const std::optional<Vertex> high = vertices[term.high];
      if (!low && !high) continue;
      const Vertex entry = add(Entry, colours.of_term(form, term));
      graph.join(entry, constraint);
      if (low) graph.join(entry, *low);
      if (high && high != low) graph.join(entry, *high);
    }
  }
  std::vector<Permutation> generators = graph.automorphisms(coordinates, program.size());
  control.spend(tuning::automorphism_effort(size, count(generators)));
  return generators;
}

}  // namespace

BoxSymmetry::BoxSymmetry(const UnitProgram& program, const Ranges& box, const Control& control) {
  const Refinement colours(program, box, control);
  const auto is_open = [&](int c) { return program.is_binary(c) && !box[c].is_point(); };
  const std::vector<int> all = all_indices(program.size());
  if (std::ranges::none_of(all, [&](int c) { return is_open(c) && !colours.is_alone(c + 1); })) return;
  generators_ = automorphisms(program, colours, control);
  std::erase_if(generators_, [&](const Permutation& image) {
    return std::ranges::none_of(all, [&](int c) { return is_open(c) && image[c] != c; });
  });
}

bool BoxSymmetry::keeps(const Ranges& box) const {
  return std::ranges::all_of(generators_, [&](const Permutation& image) {
    return std::ranges::equal(image, box, {}, [&](int c) { return box[c]; });
  });
}

std::vector<int> BoxSymmetry::orbits(int size) const {
  Partition partition(size);
  for (const Permutation& image : generators_) {
    for (int c = 0; c < size; ++c) partition.unite(c, image[c]);
  }
  std::vector<int> least(size);
  for (int c = 0; c < size; ++c) least[c] = partition.find(c);
  return least;
}

std::vector<Permutation> BoxSymmetry::spanning(int coordinate) const {
  std::vector<int> orbit{coordinate};
  std::set<int> known{coordinate};
  std::set<int> needed;
  for (int k = 0; k < count(orbit); ++k) {
    for (int g = 0; g < count(generators_); ++g) {
      if (!known.insert(generators_[g][orbit[k]]).second) continue;
      orbit.push_back(generators_[g][orbit[k]]);
      needed.insert(g);
    }
  }
  std::vector<Permutation> chosen;
  chosen.reserve(needed.size());
  for (const int g : needed) chosen.push_back(generators_[g]);
  return chosen;
}

}  // namespace motzkin::quadratic
