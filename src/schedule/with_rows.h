#pragma once

#include <functional>

#include "search/search.h"

namespace clausecut {

/// Runs `simplify` with rows in the place of the clauses that encode them. It is given the Optimizer for the simplified
/// problems, which ends in `run_portfolios`. Unless most clauses turn out to be rows at a glance, the search begins on
/// the clauses, and starts again if a closer look finds rows once it has proved hard.
void run_with_recovered_rows(const Search& search, const std::function<void(const Search&, const Optimizer&)>& simplify,
                             const Optimizer& run_portfolios);

}  // namespace clausecut
