#pragma once

#include <vector>

#include "clausecut/solver.h"
#include "model/lowering.h"
#include "model/problem.h"

// The search minimises, over variables that include the auxiliaries. Its user may maximise, and sees none of those.
namespace clausecut {

/// The problem's literals for the user's DIMACS numbers. Throws std::invalid_argument if one is no literal.
Clause from_user(const Problem& problem, const std::vector<int>& numbers);
/// The same for clauses of the user's literals.
ClauseList from_user(const Problem& problem, const ClauseList& clauses);
/// The same for a constraint. Its variables are declared, and occur in the problem from now on.
WideConstraint introduce(Problem& problem, const std::vector<LinearTerm>& terms, Relation relation, std::int64_t bound);
/// A value for each variable of the problem. The user's that `assignment` lacks are false.
Assignment from_user(const Problem& problem, Assignment assignment);

/// DIMACS numbers for literals that are no auxiliaries.
std::vector<int> to_user(const Problem& problem, ClauseView literals);
Solution to_user(const Problem& problem, Solution solution);
/// Callbacks for the search, which call those of the user. They refer to `problem`.
Callbacks from_user(const Problem& problem, Callbacks callbacks);
/// Sets the upper bound of a result of the search, and turns its costs and bounds if the user maximises.
void put_in_user_sense(Result& result, bool maximizes);

}  // namespace clausecut
