#pragma once

#include "search/search.h"

namespace clausecut {

/// Calls `run` on the problem or, if it falls apart into pieces that share no variable, on each of those.
/// Each piece then gets the engines that suit it, and no tree has to multiply the cases of one by those of another.
void run_in_pieces(const Search& search, const Optimizer& run);

/// The same, where smaller components than `least_variables` share a piece. False, with nothing done, if there is one
/// piece.
bool try_pieces(const Search& search, const Optimizer& run, Variable least_variables);

}  // namespace clausecut
