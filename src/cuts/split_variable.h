#pragma once

#include <optional>

#include "clausecut/sat.h"
#include "model/cnfopt.h"

namespace clausecut {

/// The free variable whose two values both shorten the most clauses, once `assigned` and the literals that `sat` has
/// fixed are true. Nothing if those satisfy every clause.
std::optional<Variable> split_variable(const CnfOpt& problem, const SatSolver& sat, ClauseView assigned);

}  // namespace clausecut
