#pragma once

#include <map>
#include <vector>

#include "motzkin/rational.hpp"

// Functions of finite variables, as sums of small tables.
namespace motzkin::finite {

/// For each variable, the number of its value, counted from its least.
using Assignment = std::vector<int>;

/// The variables of one table, and its place in a flat array of cells. The first variable counts fastest.
struct Scope {
  std::vector<int> variables;  ///< rising
  std::vector<int> strides;
  int offset = 0;
  int size = 1;

  int cell(const Assignment& assignment) const {
    int index = offset;
    for (std::size_t i = 0; i < variables.size(); ++i) index += strides[i] * assignment[variables[i]];
    return index;
  }

  /// Sets the scope's variables to the values of its `local`-th cell.
  void decode(int local, Assignment& assignment) const {
    for (std::size_t i = variables.size(); i-- > 0; local %= strides[i]) assignment[variables[i]] = local / strides[i];
  }
};

/// Tables laid end to end. A function is then one number for each cell. Cell 0 is its constant.
class Tables {
 public:
  Tables() { add({}, {}); }

  /// The number of the scope with these variables, which is added if it is new. Throws Stopped when it is too large.
  int add(const std::vector<int>& variables, const std::vector<int>& sizes);
  /// -1 when there is none.
  int find(const std::vector<int>& variables) const;
  int scope_of(int cell) const;

  const std::vector<Scope>& scopes() const { return scopes_; }
  int cells() const { return cells_; }

  template <class Number>
  Number evaluate(const std::vector<Number>& values, const Assignment& assignment) const {
    Number sum = 0;
    for (const Scope& scope : scopes_) sum += values[scope.cell(assignment)];
    return sum;
  }

 private:
  std::vector<Scope> scopes_;
  std::map<std::vector<int>, int> index_;
  int cells_ = 0;
};

/// A function with integer values that must be >= 0, or == 0.
struct Rule {
  /// Scales the function to integers. Throws Stopped when they are too long.
  Rule(Tables layout, const std::vector<Rational>& function, bool is_equality);

  bool allows(long sum) const { return equality ? sum == 0 : sum >= 0; }

  Tables tables;
  std::vector<long> values;
  bool equality;
};

/// The feasible points of some finite variables, and the tables of the costs on them.
struct TableDomain {
  std::vector<int> sizes;
  std::vector<Rule> rules;
  Tables tables;
};

template <class Number>
struct Minimum {
  Number value;
  Assignment assignment;
};

}  // namespace motzkin::finite
