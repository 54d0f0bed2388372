#pragma once

#include <vector>

#include "clausecut/limits.h"
#include "presolve/encodings/circuit.h"

namespace clausecut {

/// Which variable becomes a gate first, where several could.
enum class GateOrder { kLowestFirst, kHighestFirst };

/// `is_input` has the variables that must be inputs, and gains those for which no gate is found.
Circuit read_circuit(const ClauseList& clauses, std::vector<bool>& is_input, GateOrder order, Work& work);

/// Marks the likely inputs among clauses that mix encodings with others. It relies on a habit of all encoders: they
/// number their own variables after those of the constraint.
void guess_inputs(const ClauseList& clauses, std::vector<bool>& is_input, Work& work);

}  // namespace clausecut
