#pragma once

#include "presolve/formula.h"

// Each technique takes a propagated formula and leaves one, and returns early once Formula::done says so.
namespace clausecut::presolving {

/// Replaces each cycle of binary implications by one of its literals.
void merge_equivalent_literals(Formula& formula);

/// Adds the binary clauses that equate the outputs of gates with equal inputs.
void equate_congruent_gates(Formula& formula);

/// Brings the rows up to date and tightens them, drops those that another implies, substitutes by equations, and fixes
/// literals that only help.
void simplify_rows(Formula& formula);

/// Fixes the negation of each literal from which propagation reaches a conflict, and what both values of a variable
/// imply.
void probe_failed_literals(Formula& formula);

/// Removes the clauses that another subsumes, and the literals that resolution with another takes away.
/// Of the clauses longer than two, only those from `first` on are tried against the rest.
void subsume(Formula& formula, ClauseId first);

/// A costly literal that only one binary clause asks for may as well be true just when that clause needs it.
void tie_costs_to_their_causes(Formula& formula);

/// Twins are literals whose clauses are the same but for them, and whose negations cost nothing. If one is false, so
/// may the other be, and therefore they are merged: repeated soft clauses, and repeated gates with one direction only.
void merge_twins(Formula& formula, Derivations allowed);

/// Resolves away variables outside the objective where that does not add clauses, and settles those in the objective
/// whose costly literal satisfies nothing.
void eliminate_variables(Formula& formula);

/// The literal of a binary clause that is not `literal`.
inline Literal partner(ClauseView binary, Literal literal) { return binary[binary[0] == literal ? 1 : 0]; }

}  // namespace clausecut::presolving
