#pragma once

#include "clausecut/limits.h"
#include "clausecut/statistics.h"
#include "model/cnfopt.h"

namespace clausecut {

/// Roughly what a whole search of `form` took. Unlike its seconds, this is the same in every run.
inline Work effort_of(const Statistics& statistics, const CnfOpt& form) {
  constexpr Work kPerLiteral = 1000;
  constexpr Work kPerNode = 2000;
  constexpr Work kPerStep = 20'000;
  return kPerLiteral * form.literal_count() + kPerNode * statistics.nodes +
         kPerStep * (statistics.conflicts + statistics.cores + statistics.lp_iterations);
}

}  // namespace clausecut
