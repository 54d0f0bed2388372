#pragma once

#include <optional>

#include "clausecut/inequality.h"
#include "presolve/encodings/automaton.h"

namespace clausecut {

/// An inequality that holds exactly where `automaton` accepts, if one is found within the allowance. Its
/// coefficients are guessed, or come from an LP, and are then checked in integers.
std::optional<Inequality> threshold_of(const Automaton& automaton, Allowance& allowance);

}  // namespace clausecut
