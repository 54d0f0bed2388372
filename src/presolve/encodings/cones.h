#pragma once

#include <vector>

#include "presolve/encodings/allowance.h"
#include "presolve/encodings/circuit.h"

namespace clausecut {

/// Some constraints of a circuit with all the gates that they depend on, numbered afresh in the same order.
struct Cone {
  Circuit circuit;
  /// The whole circuit's variable for each of its own.
  std::vector<Variable> variables;
};

/// Parts the encodings of a tool that shares equal gates among them. A constraint stays with a deeper one if it adds
/// only a few layers of gates to that one's. Returns nothing if the allowance is too small.
std::vector<Cone> cones_of(const Circuit& circuit, Allowance& allowance);

}  // namespace clausecut
