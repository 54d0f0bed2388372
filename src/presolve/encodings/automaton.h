#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "presolve/encodings/allowance.h"
#include "presolve/encodings/circuit.h"

namespace clausecut {

/// A function of some inputs, computed along a binary tree. A leaf's state is the value of its input, and the state of
/// any other node follows from those of its two children by a table.
struct Automaton {
  using State = std::uint32_t;
  struct Node {
    State states = 2;
    /// For a leaf: the literal that holds in state 1.
    Literal input = {};
    std::size_t left = 0;
    std::size_t right = 0;
    /// By the left state times the right node's `states`, plus the right state. Empty for a leaf.
    std::vector<State> table = {};
    /// For a proof, by state: the wires that later gates need, as far as propagation from the inputs sets them.
    ClauseList forced = {};

    bool is_leaf() const { return table.empty(); }
  };

  /// Children come first. The function is false in state 0 of the last node, and true in its state 1.
  std::vector<Node> nodes;
};

/// The automaton that says whether the constraints of a circuit hold. In a counter, a totalizer, a sorting network or a
/// decision diagram, the wires that leave a part of the inputs take about as many joint values as there are wires.
/// Gives up where they take many more, or when the allowance is spent.
std::optional<Automaton> automaton_of(const Circuit& circuit, bool for_proof, Allowance& allowance);

}  // namespace clausecut
