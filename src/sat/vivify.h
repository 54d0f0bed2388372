#pragma once

#include <vector>

#include "sat/analyze.h"
#include "sat/hints.h"
#include "sat/propagate.h"

namespace clausecut::sat {

struct VivifiedClause {
  Clause literals;
  proof::Lemma lemma;
  unsigned glue = 0;
};

/// Falsifies the literals of good learned clauses one by one, to find parts of them that propagation already proves.
/// Returns those parts for the caller to add, and marks the clauses that they replace as garbage.
/// Starts and ends on level 0.
std::vector<VivifiedClause> vivify(UnitPropagator& propagator, Analyzer& analyzer, Hints& hints, Work budget);

}  // namespace clausecut::sat
