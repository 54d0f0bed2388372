#pragma once

#include "search/search.h"

namespace clausecut {

/// Runs the method that the options name until the bounds meet or it is told to stop. The bounds and the store may
/// hold knowledge from an earlier solve, and the store holds the Clause Cuts of this one afterwards.
void optimize(const Search& search);

/// Calls `run` on the presolved problem, unless the options leave presolve out. Bounds, solutions and derived clauses
/// are carried there, and back.
void run_presolved(const Search& search, const Optimizer& run);

/// The same as optimize(), where `run_portfolios` sets the workers to the presolved problem, as for a search among
/// processes.
void optimize_with(const Search& search, const Optimizer& run_portfolios);

}  // namespace clausecut
