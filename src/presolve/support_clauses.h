#pragma once

#include "base/clause_list.h"
#include "clausecut/limits.h"
#include "model/cnfopt.h"
#include "proof/log.h"

namespace clausecut {

/// Clause Cuts for tables in the direct encoding of a constraint network.
///
/// A domain is a clause that says that some value is taken. A table has one clause for each combination of values from
/// a few domains, which forbids it or makes it pay. The LP slips through such clauses by taking every value in part.
/// Resolving a table with all its domains but one gives, for each value of that one, its support clause: if the value
/// is taken, then so is one of its combinations. With these the LP comes close to the local polytope.
///
/// The result is linear in the size of `problem`, and partial if it was told to stop.
ClauseList support_clauses(const CnfOpt& problem, const StopToken& stop, proof::Log* proof = nullptr);

}  // namespace clausecut
