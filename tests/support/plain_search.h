#pragma once

#include "search/tree/plain_rule.h"
#include "search/tree/tree_search.h"
#include "support/brute_force.h"

namespace clausecut::testing {

/// The optimum of a problem that is a little too large for brute force.
inline Cost by_plain_search(const CnfOpt& problem) {
  SearchRig rig(problem);
  TreeSearch(rig.search, std::make_unique<PlainRule>(rig.problem)).run(kUnlimitedWork);
  return rig.bounds.upper();
}

}  // namespace clausecut::testing
