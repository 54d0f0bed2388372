#pragma once

#include <vector>

#include "engines/paper/cut_generator.h"
#include "engines/relaxation/relaxation.h"
#include "engines/search.h"

namespace clausecut {

/// Algorithm 3 up to its last line: tightens `relaxation` until no cut is found, a limit on cuts is reached or the
/// search is over. Raises the lower bound, offers the models that it meets, fills in the root's statistics, and returns
/// the cuts.
std::vector<Inequality> run_root_loop(const Search& search, Relaxation& relaxation, CutGenerator& generator);

}  // namespace clausecut
