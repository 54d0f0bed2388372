#pragma once

#include <span>
#include <vector>

#include "clausecut/simplex.h"
#include "model/cnfopt.h"

namespace clausecut {

/// A value for each column of an IntegerForm.
using Values = std::vector<int>;

/// What the integer engines search. Its first columns are Booleans, and its others integers.
struct IntegerForm {
  /// Its literals are positive and stand for columns, in order. Coefficients have either sign. Within the bounds, no
  /// partial sum passes 2^63.
  struct Row : Inequality {
    bool equation = false;
  };

  /// The constraints that have no integer. Its offset is the least that all columns together can cost.
  CnfOpt booleans;
  std::vector<LpColumn> columns;
  std::vector<Row> rows;
  /// The cost if all columns were 0.
  Cost constant = 0;

  std::span<const LpColumn> integers() const { return std::span(columns).subspan(booleans.variable_count()); }
  /// Of all constraints.
  Work term_count() const;
  /// By the index of a literal: the constraints that are endangered if its column grows, or shrinks if it is negative.
  std::vector<std::uint32_t> locks() const;
  Cost cost(const Values& values) const;
  bool is_solution(const Values& values) const;

  /// Narrows the bounds by the rows, and the coefficients by the bounds, and drops what always holds. The solutions
  /// stay the same. It must follow each change, and returns its effort.
  Work tighten();
};

}  // namespace clausecut
