#pragma once

#include <vector>

#include "engines/clause_cuts/cut_generator.h"
#include "search/relaxation/relaxation.h"
#include "search/search.h"

namespace clausecut {

/// Algorithm 3 up to its last line: tightens `relaxation` until no cut is found, a limit on cuts is reached or the
/// search is over. Raises the lower bound, offers the models that it meets, fills in the root's statistics, and returns
/// the cuts.
std::vector<Inequality> run_root_loop(const Search& search, Relaxation& relaxation, CutGenerator& generator);

}  // namespace clausecut
