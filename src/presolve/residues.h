#pragma once

#include "model/cnfopt.h"
#include "proof/log.h"

namespace clausecut {

/// Adds what divisibility says about the equations, and returns the work that it took.
///
/// If a number divides the coefficients of all variables that cost nothing, in an equation or in a sum of equations,
/// then the costly ones must make up the remainder of the right-hand side. The LP cannot see that. And no solution
/// exists if no subset of the coefficients of an equation has its sum.
Work add_residue_rows(CnfOpt& problem, proof::Log* proof);

}  // namespace clausecut
