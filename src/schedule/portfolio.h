#pragma once

#include "schedule/parallel/workers.h"

namespace clausecut {

/// One worker's part of Method::kAuto or Method::kCore: its engines take turns until the search is over.
void run_portfolio(Worker& worker);

/// From 0 for Booleans alone to 1 where integers lead. 0 if the options leave their searches out.
double integer_weight(const IntegerView& integers, const Options& options);

}  // namespace clausecut
