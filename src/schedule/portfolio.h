#pragma once

#include "schedule/parallel/workers.h"

namespace clausecut {

/// One worker's part of Method::kAuto or Method::kCore: its engines take turns until the search is over.
void run_portfolio(Worker& worker);

}  // namespace clausecut
