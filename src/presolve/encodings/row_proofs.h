#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "clausecut/inequality.h"
#include "presolve/encodings/automaton.h"
#include "proof/log.h"

namespace clausecut {

/// A row behind the clauses of a circuit. Its proof waits until the row is known to be used.
struct FoundRow {
  Inequality row;
  /// Derives exactly the row, in a log of its own over the circuit's variables. Empty if that cannot be done.
  std::function<proof::Lemma(proof::Log&)> prove = {};
};

/// Says that `multiplier` times (operands - sum - 2 carry) is not negative.
struct AdderBound {
  Clause operands;
  Literal sum;
  /// None if the clauses forbid it.
  std::optional<Literal> carry;
  /// Else the sum is a new variable.
  bool has_sum_gate = true;
  Cost multiplier = 0;
};

/// Adds up the `adders` and `digits`, which propagation must prove, and divides by `unit`.
proof::Lemma prove_by_adders(proof::Log& log, const std::vector<AdderBound>& adders, const proof::Constraint& digits,
                             Cost unit);

/// For the result of threshold_of(), where the automaton lists what its states force. New variables start at `unused`.
/// Returns none if it is stopped.
proof::Lemma prove_by_states(proof::Log& log, const Automaton& automaton, const Inequality& row, Variable unused,
                             const StopToken& stop);

}  // namespace clausecut
