#pragma once

#include "search/search.h"

namespace clausecut {

/// Calls `run` on the presolved problem, unless the options leave presolve out. Bounds, solutions and derived clauses
/// are carried there, and back.
void run_presolved(const Search& search, const Optimizer& run);

}  // namespace clausecut
