#pragma once

#include <optional>
#include <vector>

#include "clausecut/limits.h"
#include "search/structure/cost_network.h"

namespace clausecut {

/// The choice to be eliminated, and then those that still interact with it, in the order of their own elimination.
using Scope = std::vector<CostNetwork::Choice>;

/// Greedily eliminates the choice with the smallest table. Gives up, soon, if the tables would not fit in some tens of
/// megabytes. Adds its effort to `work`.
std::optional<std::vector<Scope>> plan_elimination(const CostNetwork& network, Work& work);

}  // namespace clausecut
