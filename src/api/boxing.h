#pragma once

#include <optional>
#include <vector>

#include "clausecut/solver.h"
#include "model/box.h"

namespace clausecut {

/// Bounds for all integers of a problem that are proved to keep the solutions that matter.
struct Boxing {
  /// Nothing if the search for it was stopped, or the problem is unbounded.
  std::optional<Box> box;
  bool unbounded = false;
  /// One that turned up on the way.
  std::optional<Solution> solution = {};
};

/// What the search for bounds is about, all in the user's terms.
struct BoxQuestion {
  Kept kept = Kept::kAnOptimum;
  std::vector<int> assumptions = {};
  /// It uses should_stop and lazy_constraints.
  Callbacks callbacks = {};
  /// May be a solution.
  std::optional<Solution> start = {};
};

/// Where the rows give no bound, it looks for one solution between bounds of its own choosing. The cost of that then
/// bounds the better ones, by propagation or by the LP. Failing that, it looks for a direction in which the cost falls
/// for ever, and last it tries the determinants. Throws std::invalid_argument if a column is still without a bound.
/// The result depends on no option.
Boxing find_box(const Problem& problem, const BoxQuestion& question);

/// The problem without a top, and with its integers in binary, between bounds that keep an optimum.
Problem as_boolean_problem(const Problem& problem);

}  // namespace clausecut
