#pragma once

#include "search/presolve/formula.h"

// Each technique takes a propagated formula and leaves one, and returns early once Formula::done says so.
namespace clausecut::presolving {

/// Replaces each cycle of binary implications by one of its literals.
void merge_equivalent_literals(Formula& formula);

/// Fixes the negation of each literal from which unit propagation reaches a conflict.
void probe_failed_literals(Formula& formula);

/// Removes the clauses that another subsumes, and the literals that resolution with another takes away.
/// Of the clauses longer than two, only those from `first` on are tried against the rest.
void subsume(Formula& formula, ClauseId first);

/// Turns soft clauses of one literal into objective terms, and merges those that are the same.
void merge_soft_clauses(Formula& formula);

/// Resolves away variables outside the objective where that does not add clauses, and settles those in the objective
/// whose costly literal satisfies nothing.
void eliminate_variables(Formula& formula);

/// The literal of a binary clause that is not `literal`.
inline Literal partner(ClauseView binary, Literal literal) { return binary[binary[0] == literal ? 1 : 0]; }

}  // namespace clausecut::presolving
