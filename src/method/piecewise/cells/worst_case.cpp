#include "method/piecewise/cells/worst_case.hpp"

#include "base/support/count.hpp"
#include "method/piecewise/cells/paths.hpp"
#include "method/piecewise/cells/spread.hpp"
#include "method/piecewise/cells/tuning.hpp"
#include "numeric/linalg/dense.hpp"

namespace motzkin::piecewise {
namespace {

using Atoms = std::vector<FloatAtom>;

/// Cuts the atoms, in their order, into lots in proportion to the shares.
std::vector<Atoms> split_by(Atoms atoms, const Vector& shares) {
  double mass = 0;
  for (const FloatAtom& atom : atoms) mass += atom.weight;
  const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
  const double sliver = cell_tuning::cancellation * mass;
  std::vector<Atoms> lots(shares.size());
  auto next = atoms.begin();
  for (int s = 0; s < count(shares); ++s) {
    for (double wanted = s + 1 == count(shares) ? HUGE_VAL : mass * shares[s] / total;
         wanted > sliver && next != atoms.end();) {
      if (next->weight <= wanted + sliver) {
        wanted -= next->weight;
        lots[s].push_back(std::move(*next++));
        continue;
      }
      lots[s].push_back({next->measure, wanted, next->point});
      next->weight -= std::exchange(wanted, 0);
    }
  }
  return lots;
}

void scale(CellMoments& moments, double factor) {
  moments.mass *= factor;
  for (double& entry : moments.first) entry *= factor;
  for (auto& [variables, second] : moments.second) {
    for (double& entry : second.values()) entry *= factor;
  }
}

class Assembly {
 public:
  Assembly(const Party& nature, const CellMaster& master, const Frame& frame, const CellProposal& proposal,
           const std::vector<int>& problems, double noise, Spread spread, const Control& control)
      : nature_(nature),
        master_(master),
        frame_(frame),
        proposal_(proposal),
        problems_(problems),
        noise_(noise),
        spread_(spread),
        control_(control),
        diagram_(*master.problems()[problems.at(0)].diagram) {}

  Atoms run() && {
    for (const int p : problems_) {
      const PathSolution& path = proposal_.paths[p];
      moments_.push_back(path.moments);
      for (auto& [cell, moments] : moments_.back()) scale(moments, 1 / path.flows[0]);
    }
    gather_escaping_mass();
    if (spread_ == Spread::Pooled && !far_.empty()) spread_ = Spread::Kept;
    Atoms atoms;
    for (int i = 0; i < count(problems_); ++i) {
      for (FloatAtom& atom : atoms_of(i)) atoms.push_back(std::move(atom));
    }
    return atoms;
  }

 private:
  struct Light {
    double weight = 0;
    FloatCell form;
    std::vector<int> variables;
    Vector place;
  };

  struct Pool {
    int cell = 0;
    FloatCell form;
    Matrix covariance;
  };

  /// Only the moments of the highest degree survive at infinity.
  CellMoments escaping_part(CellMoments moments) const {
    const double mass = std::max(moments.mass, 0.0);
    for (auto& [variables, second] : moments.second) {
      for (const int v : variables) moments.first[v] = 0;
      if (largest_magnitude(second.values()) < std::max(noise_, std::pow(cell_tuning::escaping_distance, 2) * mass))
        second.set_zero();
    }
    if (largest_magnitude(moments.first) < std::max(noise_, cell_tuning::escaping_distance * mass))
      std::ranges::fill(moments.first, 0.0);
    moments.mass = 0;
    return moments;
  }

  static double reach_of(const CellMoments& moments, int degree) {
    double reach = degree == 1 ? largest_magnitude(moments.first) : 0;
    for (const auto& [variables, second] : moments.second)
      reach = degree == 2 ? std::max(reach, largest_magnitude(second.values())) : reach;
    return reach;
  }

  static bool add_to(CellMoments& sum, const CellMoments& part) {
    const auto variables = [](const auto& item) -> const std::vector<int>& { return item.first; };
    if (!std::ranges::equal(sum.second, part.second, {}, variables, variables)) return false;
    for (int v = 0; v < count(part.first); ++v) sum.first[v] += part.first[v];
    for (int k = 0; k < count(part.second); ++k) {
      Vector& entries = sum.second[k].second.values();
      for (int e = 0; e < count(entries); ++e) entries[e] += part.second[k].second.values()[e];
    }
    return true;
  }

  /// A direction pays the same in every sample, and a direction of second moments in every cell of a block.
  void gather_escaping_mass() {
    std::map<int, CellMoments*> heaviest_of_cell;
    std::map<int, CellMoments*> heaviest_of_block;
    const auto note = [](CellMoments*& heaviest, CellMoments& moments) {
      if (heaviest == nullptr || moments.mass > heaviest->mass) heaviest = &moments;
    };
    for (auto& of_problem : moments_) {
      for (auto& [cell, moments] : of_problem) {
        if (moments.mass < noise_) continue;
        note(heaviest_of_cell[cell], moments);
        if (diagram_.cells[cell].conditions.empty()) note(heaviest_of_block[diagram_.cells[cell].block], moments);
      }
    }
    for (auto& of_problem : moments_) {
      for (auto& [cell, moments] : of_problem) {
        if (moments.mass >= noise_) continue;
        const CellMoments part = escaping_part(moments);
        if (reach_of(part, 1) == 0 && reach_of(part, 2) == 0) continue;
        CellMoments* host = heaviest_of_cell[cell];
        if (host == nullptr && reach_of(part, 1) == 0) host = heaviest_of_block[diagram_.cells[cell].block];
        if (host != nullptr && add_to(*host, part)) continue;
        if (const auto [far, is_new] = far_.try_emplace(cell, part); !is_new) add_to(far->second, part);
      }
    }
  }

  void put(int cell, const FloatCell& form, const std::vector<int>& variables, const Vector& place,
           FloatAtom& atom) const {
    for (int i = 0; i < count(variables); ++i) {
      const int v = variables[i];
      const int position = frame_.position_of(diagram_.blocks[diagram_.cells[cell].block].variables[v]);
      if (position >= 0) atom.point[position] = form.centres[v] + form.spreads[v] * place[i];
    }
  }

  /// Gives the atoms their places in a cell. A place too light to be split off becomes an atom of its own.
  Atoms pass_through(int cell, const FloatCell& form, const CellMoments& moments, Atoms atoms) {
    Vector mean = moments.first;
    for (double& entry : mean) entry /= moments.mass;
    for (FloatAtom& atom : atoms) put(cell, form, all_indices(form.size()), mean, atom);
    for (int k = 0; k < count(moments.second) && spread_ != Spread::Dropped && !atoms.empty(); ++k) {
      const std::vector<int>& variables = moments.second[k].first;
      double mass = 0;
      for (const FloatAtom& atom : atoms) mass += atom.weight;
      const Matrix covariance = covariance_of(moments, mean, k);
      if (spread_ == Spread::Pooled && variables.size() > 1) {
        pool(cell, form, variables, mass, covariance);
        continue;
      }
      Vector own;
      for (const int v : variables) own.push_back(mean[v]);
      std::vector<WeightedPlace>& places = places_[{cell, k}];
      if (places.empty())
        places = atoms_with_moments(form, variables, own, covariance, noise_ / moments.mass, control_);
      std::ranges::stable_sort(places, std::greater(), &WeightedPlace::weight);
      Vector shares;
      for (const WeightedPlace& place : places) {
        if (place.weight >= cell_tuning::least_split_share || shares.empty()) {
          shares.push_back(place.weight);
          continue;
        }
        Light& light = lights_
                           .try_emplace({cell, k, static_cast<int>(&place - places.data())},
                                        Light{0, form, variables, place.place})
                           .first->second;
        light.weight += mass * place.weight;
      }
      std::vector<Atoms> lots = split_by(std::exchange(atoms, {}), shares);
      for (int s = 0; s < count(lots); ++s) {
        for (FloatAtom& atom : lots[s])
          put(cell, form, variables, places[s].place, atoms.emplace_back(std::move(atom)));
      }
    }
    return atoms;
  }

  static Matrix covariance_of(const CellMoments& moments, const Vector& mean, int k) {
    const auto& [variables, second] = moments.second[k];
    Matrix covariance = second;
    for (int j = 0; j < count(variables); ++j) {
      for (int i = 0; i < count(variables); ++i)
        covariance(i, j) = second(i, j) / moments.mass - mean[variables[i]] * mean[variables[j]];
    }
    return covariance;
  }

  void pool(int cell, const FloatCell& form, const std::vector<int>& variables, double mass, const Matrix& covariance) {
    const Pool empty{cell, form, Matrix(count(variables), count(variables))};
    Vector& sum = pools_.try_emplace({diagram_.cells[cell].block, variables}, empty).first->second.covariance.values();
    for (int e = 0; e < count(sum); ++e) sum[e] += mass * covariance.values()[e];
  }

  /// Each axis of a pooled covariance splits its own share of the atoms in two. Nothing: a wall is in the way.
  Atoms with_pool(const std::vector<int>& variables, const Pool& pool, Atoms atoms) const {
    const Spectrum spectrum = symmetric_eigen(pool.covariance);
    Vector shares;
    for (int k = 0; k < count(variables) && spectrum.values[k] > noise_; ++k)
      shares.push_back(std::sqrt(spectrum.values[k]));
    if (shares.empty()) return atoms;
    const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
    const Block& block = diagram_.blocks[diagram_.cells[pool.cell].block];
    std::vector<Atoms> lots = split_by(std::exchange(atoms, {}), shares);
    for (int k = 0; k < count(lots); ++k) {
      const Vector axis(spectrum.vectors.column(k), spectrum.vectors.column(k) + count(variables));
      for (const FloatAtom& atom : lots[k]) {
        Vector place;
        for (const int v : variables) {
          const int position = frame_.position_of(block.variables[v]);
          place.push_back(position < 0 ? 0 : (atom.point[position] - pool.form.centres[v]) / pool.form.spreads[v]);
        }
        const std::vector<WeightedPlace> pair = atoms_on_line(pool.form, variables, place, axis, shares[k] * total);
        if (pair.empty()) return {};
        for (const WeightedPlace& end : pair)
          put(pool.cell, pool.form, variables, end.place,
              atoms.emplace_back(FloatAtom{atom.measure, atom.weight * end.weight, atom.point}));
      }
    }
    return atoms;
  }

  Atoms atoms_of(int i) {
    const PathProblem& problem = master_.problems()[problems_[i]];
    const Vector& flows = proposal_.paths[problems_[i]].flows;
    Parameters parameters = master_.parameters_at(problem, proposal_.point, proposal_.prices);
    const FloatCells cells(diagram_, frame_, problem.measure(), parameters);
    std::vector<bool> is_used;
    for (const double flow : flows) is_used.push_back(flow >= noise_ * flows[0]);
    keep_whole_paths(diagram_, is_used);
    places_.clear();
    lights_.clear();
    std::map<int, Atoms> waiting{{0, {{problem.measure(), 1, Vector(nature_.variables.size())}}}};
    while (waiting.begin()->first + 1 < diagram_.nodes) {
      control_.check();
      auto node = waiting.extract(waiting.begin());
      std::vector<const Arc*> exits;
      Vector shares;
      for (const Arc& arc : exits_of(diagram_, node.key())) {
        if (!is_used[&arc - diagram_.arcs.data()]) continue;
        exits.push_back(&arc);
        shares.push_back(flows[&arc - diagram_.arcs.data()]);
      }
      if (exits.empty()) return {};
      std::vector<Atoms> lots = split_by(std::move(node.mapped()), shares);
      for (int s = 0; s < count(exits); ++s) {
        const Arc& arc = *exits[s];
        if (arc.cell >= 0)
          lots[s] = pass_through(arc.cell, cells(arc.cell), moments_[i].at(arc.cell), std::move(lots[s]));
        Atoms& arrived = waiting[arc.to];
        for (FloatAtom& atom : lots[s]) {
          if (const int position = frame_.position_of(arc.whole); position >= 0) atom.point[position] = arc.value;
          arrived.push_back(std::move(atom));
        }
      }
    }
    Atoms atoms = std::move(waiting.begin()->second);
    for (const auto& [key, pool] : std::exchange(pools_, {})) atoms = with_pool(key.second, pool, std::move(atoms));
    if (atoms.empty()) return atoms;
    const FloatAtom heaviest = *std::ranges::max_element(atoms, {}, &FloatAtom::weight);
    for (auto& [cell, moments] : std::exchange(far_, {})) {
      moments.mass = std::max(reach_of(moments, 1) / cell_tuning::far_distance,
                              reach_of(moments, 2) / std::pow(cell_tuning::far_distance, 2));
      for (FloatAtom& atom :
           pass_through(cell, cells(cell), moments, {{heaviest.measure, moments.mass, heaviest.point}}))
        atoms.push_back(std::move(atom));
    }
    for (const auto& [key, light] : lights_)
      put(key[0], light.form, light.variables, light.place,
          atoms.emplace_back(FloatAtom{heaviest.measure, light.weight, heaviest.point}));
    return atoms;
  }

  const Party& nature_;
  const CellMaster& master_;
  const Frame& frame_;
  const CellProposal& proposal_;
  const std::vector<int>& problems_;
  double noise_;
  Spread spread_;
  const Control& control_;
  const Diagram& diagram_;
  std::vector<std::map<int, CellMoments>> moments_;
  std::map<int, CellMoments> far_;
  std::map<std::pair<int, int>, std::vector<WeightedPlace>> places_;  // by cell, and part of it
  std::map<std::array<int, 3>, Light> lights_;
  std::map<std::pair<int, std::vector<int>>, Pool> pools_;  // by block, and linked variables
};

}  // namespace

std::vector<FloatAtom> worst_case(const Party& nature, const CellMaster& master, const Frame& frame,
                                  const CellProposal& proposal, const std::vector<int>& problems, double noise,
                                  Spread spread, const Control& control) {
  return Assembly(nature, master, frame, proposal, problems, noise, spread, control).run();
}

}  // namespace motzkin::piecewise
