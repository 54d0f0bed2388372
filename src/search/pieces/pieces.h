#pragma once

#include "search/search.h"

namespace clausecut {

/// Calls `run` on the problem or, if it is large and falls apart into pieces that share no variable, on each of those.
/// A single search would spend time in proportion to the whole problem on each core or conflict of a piece.
void run_in_pieces(const Search& search, const Optimizer& run);

/// The same at any size, with pieces of at least `least_variables`. False, with nothing done, if one piece has more
/// than half of the variables.
bool try_pieces(const Search& search, const Optimizer& run, Variable least_variables);

}  // namespace clausecut
