#pragma once

#include "clausecut/options.h"
#include "model/cnfopt.h"
#include "model/problem.h"

namespace clausecut {

/// The CNFOPT form, with the root cuts of the method that the options name.
CnfOpt strengthened_form(const Problem& problem, const Options& options);

/// The same problem with no auxiliaries: they become ordinary variables, after the user's.
Problem with_auxiliaries_shown(const Problem& problem);

/// Hard clauses and soft units under the user's variable numbers. Rows are encoded, with variables after those.
/// A reward becomes a weight and a constant, so this can throw std::overflow_error.
Problem as_clausal_problem(CnfOpt form, const Problem& original);

}  // namespace clausecut
