#pragma once

#include <optional>
#include <vector>

#include "presolve/encodings/circuit.h"
#include "presolve/encodings/row_proofs.h"

namespace clausecut {

/// If the gates are half and full adders, and the constraints confine their sum to an interval: its ends, as
/// inequalities on the inputs. Unit clauses on inputs are ignored.
std::optional<std::vector<FoundRow>> bounds_of_adders(const Circuit& circuit, bool for_proof);

}  // namespace clausecut
