#pragma once

#include <iosfwd>

#include "base/status.h"
#include "clausecut/extensions.h"
#include "clausecut/result.h"

namespace clausecut::io {

/// One JSON object. Costs are exact decimal numbers.
/// Without `counted`, the search's counters are unknown and written as null. `result` is in the user's sense.
void write_statistics(std::ostream& out, const Result& result, const ExactBounds& bounds, double seconds, int decimals,
                      bool counted);

/// One JSON object on one line.
void write_round(std::ostream& out, const CutRound& round, int decimals);

}  // namespace clausecut::io
