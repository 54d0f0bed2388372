#pragma once

#include <memory>

#include "engines/search.h"
#include "engines/tree/subtree_search.h"

namespace clausecut {

/// The tree search of the default method.
std::unique_ptr<SubtreeSearch> make_lookahead_search(const Search& search);

}  // namespace clausecut
