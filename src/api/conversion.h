#pragma once

#include "clausecut/options.h"
#include "model/problem.h"
#include "model/program.h"

namespace clausecut {

// These take problems without a top.

/// The 0/1 program, with the root cuts of the method that the options name.
Program strengthened_program(const Problem& problem, const Options& options);

/// The same problem with no auxiliaries: they become ordinary variables, after the user's.
Problem with_auxiliaries_shown(const Problem& problem);

/// Hard clauses and soft units under the user's variable numbers. Rows are encoded, with variables after those.
/// A reward becomes a weight and a constant.
Problem as_clausal_problem(Program program, const Problem& original);

/// Clauses as any MaxSAT solver reads them: no clause is empty, and each weight is a positive integer.
struct PortableProblem {
  Problem problem;
  /// Its cost plus this is the original's, in the units of the original's weights.
  BigInteger shift;
};
/// `clausal` has no constraints.
PortableProblem as_portable_problem(const Problem& clausal);

}  // namespace clausecut
