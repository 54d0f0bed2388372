#pragma once

#include <vector>

#include "clausecut/sat.h"
#include "search/core/reformulation.h"

namespace clausecut {

/// Finds sets of terms of which propagation lets at most one be false, and relaxes each in one step, where plain OLL
/// would need a core for every member. Returns the work spent outside the SAT solver.
Work relax_at_most_ones(Reformulation& objective, SatSolver& sat, Work budget);

}  // namespace clausecut
