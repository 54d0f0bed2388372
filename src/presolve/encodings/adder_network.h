#pragma once

#include <optional>
#include <vector>

#include "clausecut/inequality.h"
#include "presolve/encodings/circuit.h"

namespace clausecut {

/// If the gates are half and full adders, and the constraints confine their sum to an interval: its two ends, as
/// inequalities on the inputs. Unit clauses on inputs are ignored.
std::optional<std::vector<Inequality>> bounds_of_adders(const Circuit& circuit);

}  // namespace clausecut
