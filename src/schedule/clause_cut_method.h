#pragma once

#include <vector>

#include "clausecut/inequality.h"
#include "search/search.h"

namespace clausecut {

/// Algorithm 3 of the paper: the root cut loop of the method that the options name, then LP-based branch-and-bound.
/// Every method but kIcca and kMilp separates as kLcca does.
void solve_with_clause_cuts(const Search& search);

/// The root cut loop alone. Returns the cuts in the order in which they were added, over the variables of
/// `search.problem`. Every model satisfies them; if there is no model, the last may be the empty clause.
std::vector<Inequality> root_cuts(const Search& search);

}  // namespace clausecut
