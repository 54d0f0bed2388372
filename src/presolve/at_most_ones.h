#pragma once

#include "model/cnfopt.h"
#include "proof/log.h"

namespace clausecut {

/// Replaces cliques of binary clauses by rows that let at most one literal hold. The models stay the same, but the LP
/// and cutting planes can count with such rows. Takes time linear in the size of `problem`, and returns its work.
Work gather_at_most_ones(CnfOpt& problem, proof::Log* proof = nullptr);

}  // namespace clausecut
