#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace clausecut {

/// A nonbasic variable whose reduced cost falls to zero as the dual step grows.
struct Breakpoint {
  /// The step at which it does.
  double step;
  /// The size of its entry in the pivot row.
  double pivot;
  /// How much of the leaving variable's infeasibility goes away if it moves to its other bound.
  double relief;
  int variable;
};

struct RatioTestResult {
  /// The first so many breakpoints are passed: their variables move to their other bounds.
  std::size_t flips = 0;
  /// Null if flipping every variable leaves some infeasibility: the dual is unbounded.
  const Breakpoint* entering = nullptr;
};

/// The bound-flipping ratio test, with Harris's tolerance for the sake of a large pivot. Reorders `breakpoints`.
RatioTestResult ratio_test(std::span<Breakpoint> breakpoints, double infeasibility, double dual_tolerance);

}  // namespace clausecut
