#pragma once

#include "search/search.h"

namespace clausecut {

/// Many problems give hard clauses as soft ones that outweigh everything else. If much of the objective is like that,
/// this looks briefly for a solution that spares all such terms, and returns the literals that every better solution
/// has. Presolve and the engines then see the problem as it was meant.
Clause harden_heavy_terms(const Search& search);

}  // namespace clausecut
