#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "clausecut/limits.h"
#include "engines/special/tables/cost_network.h"

namespace clausecut {

/// The choice to be eliminated, and then those that still interact with it, in the order of their own elimination.
using Scope = std::span<const CostNetwork::Choice>;

/// The scope of each choice, in the order of their elimination.
struct EliminationOrder {
  /// The scopes end to end, and where each starts.
  std::vector<CostNetwork::Choice> scopes;
  std::vector<std::uint32_t> starts{0};
  /// By choice: its place in the order.
  std::vector<std::uint32_t> positions;

  std::size_t size() const { return starts.size() - 1; }
  Scope operator[](std::size_t position) const {
    return {scopes.data() + starts[position], scopes.data() + starts[position + 1]};
  }
};

/// Whether planning is worth a try. On a large problem it is only if the clauses join few pairs of variables.
bool may_be_narrow(const CnfOpt& problem);

/// Greedily eliminates the choice with the smallest table. Gives up, soon, if the tables would need more than some tens
/// of megabytes and a few entries for each choice. Adds its effort to `work`.
std::optional<EliminationOrder> plan_elimination(const CostNetwork& network, const StopToken& stop, Work& work);

}  // namespace clausecut
