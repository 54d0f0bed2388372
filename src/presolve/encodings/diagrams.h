#pragma once

#include <optional>
#include <vector>

#include "presolve/encodings/allowance.h"
#include "presolve/encodings/circuit.h"
#include "presolve/encodings/row_proofs.h"

namespace clausecut {

/// Rows on the inputs that hold exactly where the constraints do, found from their binary decision diagram. It does
/// not matter how the gates are arranged, but it takes a diagram for each, so this is for small sums. They have
/// no proof.
std::optional<std::vector<FoundRow>> rows_by_diagram(const Circuit& circuit, Allowance& allowance);

}  // namespace clausecut
