#pragma once

#include "engines/cores/reformulation.h"
#include "search/linked_sat.h"

namespace clausecut {

/// Finds sets of terms of which propagation lets at most one be false, and relaxes each in one step, where plain OLL
/// would need a core for every member.
void relax_at_most_ones(Reformulation& objective, LinkedSat& sat);

}  // namespace clausecut
