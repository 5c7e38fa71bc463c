#include "model/finite/dynamic_program.hpp"

#include <numeric>
#include <span>

#include "base/support/count.hpp"
#include "model/finite/ordering.hpp"
#include "model/finite/tuning.hpp"

namespace motzkin::finite {
namespace {

constexpr int none = -1;
constexpr int states_between_checks = 1024;

/// Numbers keys of one length in the order of their first appearance.
class KeyIndex {
 public:
  explicit KeyIndex(std::size_t length) : length_(length), buckets_(64, none) {}

  std::span<const long> key(int number) const { return {keys_.data() + number * length_, length_}; }

  int number_of(std::span<const long> wanted) {
    int& number = bucket(wanted);
    if (number != none) return number;
    number = size_++;
    keys_.insert(keys_.end(), wanted.begin(), wanted.end());
    if (2 * size_ > count(buckets_)) {
      buckets_.assign(4 * buckets_.size(), none);
      for (int i = 0; i < size_; ++i) bucket(key(i)) = i;
    }
    return size_ - 1;
  }

 private:
  int& bucket(std::span<const long> wanted) {
    std::size_t hash = 0;
    for (const long part : wanted) hash = (hash + part) * 0x9e3779b97f4a7c15;
    for (hash >>= 32;; ++hash) {
      int& number = buckets_[hash & (buckets_.size() - 1)];
      if (number == none || std::equal(wanted.begin(), wanted.end(), key(number).begin())) return number;
    }
  }

  std::size_t length_;
  int size_ = 0;
  std::vector<long> keys_;
  std::vector<int> buckets_;
};

/// What one stage adds to one rule, and the range of what the later stages can.
struct RuleStep {
  int rule = 0;
  std::vector<const Scope*> finished;
  long least_to_come = 0;
  long most_to_come = 0;
  bool last = false;
};

class Planner {
 public:
  Planner(const TableDomain& domain, EliminationOrder order, double most_effort, const Control& control)
      : domain_(domain),
        control_(control),
        most_effort_(most_effort),
        order_(std::move(order.variables)),
        stage_of_(order_.size()),
        needed_until_(order_.size()),
        finished_(order_.size()),
        steps_(order_.size()),
        assignment_(order_.size()),
        open_keys_(0) {
    for (int t = 0; t < count(order_); ++t) stage_of_[order_[t]] = t;
    for (const Scope& scope : domain.tables.scopes()) {
      if (!scope.variables.empty()) finished_[last_stage(scope)].push_back(&scope);
    }
    for (int r = 0; r < count(domain.rules); ++r) file_rule(r);
  }

  std::optional<DynamicProgram> run(double most_edges) {
    for (const Rule& rule : domain_.rules) {
      if (rule.tables.cells() == 1 && !rule.allows(rule.values[0])) return DynamicProgram();
      sums_.push_back(rule.values[0]);
    }
    const int start = budget_ == none ? 0 : static_cast<int>(sums_[budget_]);
    plan_.stages.resize(order_.size() + 1);
    plan_.stages[0].states = {{start, start}};
    open_keys_.number_of({});
    for (int t = 0; t < count(order_); ++t) {
      if (!expand(t, most_edges)) return std::nullopt;
      if (plan_.stages[t + 1].states.empty()) return DynamicProgram();
    }
    assign_slots(plan_.stages.back());
    return std::move(plan_);
  }

 private:
  /// Also notes how long the scope's variables are needed.
  int last_stage(const Scope& scope) {
    int last = 0;
    for (const int variable : scope.variables) last = std::max(last, stage_of_[variable]);
    for (const int variable : scope.variables) needed_until_[variable] = std::max(needed_until_[variable], last);
    return last;
  }

  void file_rule(int r) {
    constexpr long longest_run = 100'000;
    const Rule& rule = domain_.rules[r];
    std::map<int, std::vector<const Scope*>, std::greater<>> by_stage;
    for (const Scope& scope : rule.tables.scopes()) {
      if (!scope.variables.empty()) by_stage[last_stage(scope)].push_back(&scope);
    }
    long least = 0;
    long most = 0;
    for (const auto& [t, scopes] : by_stage) {
      steps_[t].push_back({r, scopes, least, most, t == by_stage.begin()->first});
      for (const Scope* scope : scopes) {
        const auto first = rule.values.begin() + scope->offset;
        least += *std::min_element(first, first + scope->size);
        most += *std::max_element(first, first + scope->size);
      }
    }
    // The run of budgets must be short, and every shift must fit an int.
    const auto is_small = [](long value) { return std::abs(value) < (1L << 28); };
    const bool fits = rule.values[0] + most <= longest_run && is_small(rule.values[0]) && is_small(least) &&
                      is_small(most) && std::all_of(rule.values.begin(), rule.values.end(), is_small);
    if (fits && count(by_stage) > budget_stages_) {
      budget_ = r;
      budget_stages_ = count(by_stage);
    }
  }

  void assign_slots(DynamicProgram::Stage& stage) {
    for (DynamicProgram::State& state : stage.states) {
      state.slot = plan_.slots;
      plan_.slots += state.most - state.least + 1;
    }
  }

  /// Applies the rules to the present value of the stage's variable. Returns false when one can no longer hold.
  bool step_rules(int t, DynamicProgram::State& run, int& shift) {
    for (const RuleStep& step : steps_[t]) {
      const Rule& rule = domain_.rules[step.rule];
      long added = 0;
      for (const Scope* scope : step.finished) added += rule.values[scope->cell(assignment_)];
      if (step.rule == budget_) {
        const long least = std::max(run.least + added, -step.most_to_come);
        const long most = rule.equality ? std::min(run.most + added, -step.least_to_come) : run.most + added;
        if (least > most) return false;
        if (std::max(std::abs(least), std::abs(most)) >= (1L << 29))
          throw Stopped("a budget's sums are too long for an exact best response");
        run = {static_cast<int>(least), static_cast<int>(most)};
        shift = static_cast<int>(added);
        continue;
      }
      const long sum = sums_[step.rule] + added;
      if (sum + step.most_to_come < 0 || (rule.equality && sum + step.least_to_come > 0)) return false;
      // Sums that can no longer fail are cut to one value, so that their states merge.
      next_sums_[step.rule] = std::min(sum, -step.least_to_come);
    }
    return true;
  }

  void update_open_lists(int t) {
    open_variables_.push_back(order_[t]);
    std::erase_if(open_variables_, [&](int variable) { return needed_until_[variable] <= t; });
    for (const RuleStep& step : steps_[t]) {
      std::erase(open_rules_, step.rule);
      if (!step.last && step.rule != budget_) open_rules_.push_back(step.rule);
    }
  }

  bool expand(int t, double most_edges) {
    DynamicProgram::Stage& stage = plan_.stages[t];
    stage.variable = order_[t];
    assign_slots(stage);
    for (const Scope* scope : finished_[t]) {
      stage.strides.push_back(
          scope->strides[std::find(scope->variables.begin(), scope->variables.end(), stage.variable) -
                         scope->variables.begin()]);
    }
    const std::vector<int> variables = open_variables_;
    const std::vector<int> rules = open_rules_;
    update_open_lists(t);
    const KeyIndex keys = std::exchange(open_keys_, KeyIndex(open_variables_.size() + open_rules_.size()));
    next_sums_.resize(sums_.size());
    for (int s = 0; s < count(stage.states); ++s) {
      if (s % states_between_checks == 0) {
        require_room(stage);
        spend(t, std::min(states_between_checks, count(stage.states) - s), count(variables) + count(rules));
      }
      if (edges_ + count(stage.edges) > most_edges) return false;
      const std::span<const long> key = keys.key(s);
      for (int i = 0; i < count(variables); ++i) assignment_[variables[i]] = static_cast<int>(key[i]);
      for (int i = 0; i < count(rules); ++i) sums_[rules[i]] = next_sums_[rules[i]] = key[variables.size() + i];
      assignment_[stage.variable] = 0;
      for (const Scope* scope : finished_[t]) stage.bases.push_back(scope->cell(assignment_));
      add_edges(t, stage.states[s]);
    }
    edges_ += count(stage.edges);
    cells_ += count(stage.bases);
    return true;
  }

  void add_edges(int t, DynamicProgram::State& state) {
    DynamicProgram::Stage& stage = plan_.stages[t];
    std::vector<DynamicProgram::State>& next = plan_.stages[t + 1].states;
    state.first_edge = count(stage.edges);
    for (int value = 0; value < domain_.sizes[stage.variable]; ++value) {
      assignment_[stage.variable] = value;
      DynamicProgram::State run{state.least, state.most};
      int shift = 0;
      if (!step_rules(t, run, shift)) continue;
      key_.clear();
      for (const int variable : open_variables_) key_.push_back(assignment_[variable]);
      for (const int rule : open_rules_) key_.push_back(next_sums_[rule]);
      const int target = open_keys_.number_of(key_);
      if (target == count(next)) next.push_back(run);
      next[target].least = std::min(next[target].least, run.least);
      next[target].most = std::max(next[target].most, run.most);
      stage.edges.push_back({target, value, shift});
      plan_.work += run.most - run.least + 1 + count(stage.strides);
    }
    state.end_edge = count(stage.edges);
  }

  void spend(int t, int states, int key_length) {
    const double effort =
        1.0 * states * domain_.sizes[order_[t]] * tuning::edge_effort(key_length, count(finished_[t]));
    control_.spend(effort);
    if ((effort_ += effort) <= most_effort_) return;
    const double growth = std::pow((t + 1.0) / count(order_), -tuning::growth_power);
    throw OutOfEffort(effort_ * std::max(growth, tuning::least_growth));
  }

  void require_room(const DynamicProgram::Stage& stage) const {
    constexpr double bytes_per_slot = 48;
    control_.check();
    const double edge_bytes = 2 * sizeof(DynamicProgram::Edge) + sizeof(DynamicProgram::State);
    const double bytes = edge_bytes * (edges_ + count(stage.edges)) + sizeof(int) * (cells_ + count(stage.bases)) +
                         2.0 * sizeof(long) * count(key_) * count(stage.edges) +
                         bytes_per_slot * static_cast<double>(plan_.slots);
    if (bytes > control_.memory_budget()) control_.require_memory(bytes, "an exact best response");
  }

  const TableDomain& domain_;
  const Control& control_;
  double most_effort_;
  double effort_ = 0;
  std::vector<int> order_;
  std::vector<int> stage_of_;
  std::vector<int> needed_until_;                    // by variable: the last stage with a table that reads it
  std::vector<std::vector<const Scope*>> finished_;  // by stage
  std::vector<std::vector<RuleStep>> steps_;         // by stage
  int budget_ = none;
  int budget_stages_ = 1;

  Assignment assignment_;
  std::vector<long> sums_;
  std::vector<long> next_sums_;
  std::vector<int> open_variables_;
  std::vector<int> open_rules_;
  std::vector<long> key_;
  KeyIndex open_keys_;
  DynamicProgram plan_;
  double edges_ = 0;
  double cells_ = 0;
};

}  // namespace

std::optional<DynamicProgram> plan_dynamic_program(const TableDomain& domain, double most_edges, const Control& control,
                                                   double most_effort) {
  EliminationOrder order = elimination_order(domain);
  if (domain.rules.empty() && order.edges > most_edges) return std::nullopt;
  return Planner(domain, std::move(order), most_effort, control).run(most_edges);
}

}  // namespace motzkin::finite
