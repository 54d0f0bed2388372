#pragma once

#include <cstdint>
#include <vector>

#include "presolve/encodings/allowance.h"
#include "presolve/encodings/automaton.h"

namespace clausecut {

/// Guesses a weight for each leaf of two states, in an automaton whose states are in the order of their partial sums.
/// The middle states of its widest node are taken for consecutive numbers, on which each input is measured.
std::vector<std::int64_t> measure_weights(const Automaton& ranked, Allowance& allowance);

}  // namespace clausecut
