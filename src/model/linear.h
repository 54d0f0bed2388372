#pragma once

#include "clausecut/inequality.h"
#include "model/cnfopt.h"

namespace clausecut {

/// Replaces each row by clauses that can be satisfied just where it is, for files that know only clauses. Their number
/// is at most linear in the bits of the coefficients. New variables get the name 0.
void encode_rows(CnfOpt& form);

// The two encodings take a normal inequality: distinct variables, coefficients that are positive and descending, and a
// right-hand side from 1 to their sum.

/// A reduced decision diagram, on which unit propagation finds every forced literal. Adds nothing and returns false if
/// it would have more than `max_nodes`.
bool encode_as_diagram(const Inequality& normal, std::size_t max_nodes, CnfOpt& form);
/// A network of adders and a comparison: small whatever the coefficients, but it propagates little.
void encode_as_adders(const Inequality& normal, CnfOpt& form);

}  // namespace clausecut
