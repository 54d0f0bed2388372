#pragma once

#include "clausecut/options.h"
#include "model/cnfopt.h"
#include "model/problem.h"

namespace clausecut {

/// The CNFOPT form, with the root cuts of the method that the options name.
CnfOpt strengthened_form(const Problem& problem, const Options& options);

/// Hard clauses and soft units under the user's variable numbers. Rows are left out: the clauses imply them.
/// A reward becomes a weight and a constant, so this can throw std::overflow_error.
Problem as_clausal_problem(const CnfOpt& form, const Problem& original);

}  // namespace clausecut
