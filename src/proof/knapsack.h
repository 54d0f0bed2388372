#pragma once

#include "proof/log.h"

namespace clausecut::proof {

/// Adds `implied`, which follows from `row` alone and has only literals of it, as a lifted cover does. The proof
/// branches on how many literals of each coefficient are false. False if that would take too many cases.
bool add_implied_row(Log& log, const Inequality& row, const Inequality& implied);

}  // namespace clausecut::proof
