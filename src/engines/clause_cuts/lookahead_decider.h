#pragma once

#include "cuts/case_split.h"
#include "search/search.h"

namespace clausecut {

/// Decides the oracle's cases by the batch look-ahead, which refutes a random formula ten times as fast as clause
/// learning does. Null unless the problem suits that.
std::unique_ptr<CaseSplit::Decider> make_lookahead_decider(const Search& search);

}  // namespace clausecut
