#pragma once

#include <memory>

#include "search/search.h"
#include "search/tree/subtree_search.h"

namespace clausecut {

/// The tree search of the default method.
std::unique_ptr<SubtreeSearch> make_lookahead_search(const Search& search);

}  // namespace clausecut
