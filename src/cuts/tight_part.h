#pragma once

#include "model/cnfopt.h"

namespace clausecut {

/// The clauses that can make a problem hard to satisfy. It takes the short ones, drops those that a pure literal
/// satisfies once others are gone, and returns all clauses over the variables that are left. What they imply, the
/// problem implies. The result has no weights, and its names are the problem's variables.
CnfOpt tight_part(const CnfOpt& problem);

}  // namespace clausecut
