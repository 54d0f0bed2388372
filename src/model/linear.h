#pragma once

#include "clausecut/inequality.h"
#include "clausecut/limits.h"
#include "model/cnfopt.h"

namespace clausecut {

/// Adds clauses to `form` that can be satisfied just where `constraint` is, and its row for the LP. Their number is at
/// most linear in the bits of the coefficients. New variables get the name 0.
/// Returns false if told to stop; what was added by then rules out no solution of the constraint.
bool encode_constraint(Inequality constraint, CnfOpt& form, const StopToken& stop);

// The two encodings take a normal inequality: distinct variables, coefficients that are positive and descending, and a
// right-hand side from 1 to their sum.

/// A reduced decision diagram, on which unit propagation finds every forced literal. Adds nothing and returns false if
/// it would have more than `max_nodes`, or if told to stop.
bool encode_as_diagram(const Inequality& normal, std::size_t max_nodes, CnfOpt& form, const StopToken& stop);
/// A network of adders and a comparison: small whatever the coefficients, but it propagates little. Returns false if
/// told to stop.
bool encode_as_adders(const Inequality& normal, CnfOpt& form, const StopToken& stop);

}  // namespace clausecut
