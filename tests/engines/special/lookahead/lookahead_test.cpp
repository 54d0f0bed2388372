#include "engines/special/lookahead/lookahead.h"

#include <gtest/gtest.h>

#include "engines/special/lookahead/lane_formula.h"
#include "support/brute_force.h"

namespace clausecut::testing {
namespace {

TEST(Lookahead, SolvesProblemsOnBothSidesOfTheBatchLimit) {
  for (const Variable count : {LaneFormula::kMostVariables, LaneFormula::kMostVariables + 1}) {
    // All variables are equal. True costs 1 for each; false costs more, but only at the last.
    CnfOpt problem;
    for (Variable variable = 0; variable < count; ++variable) {
      problem.add_variable(1);
      problem.clauses.add({{variable, false}, {(variable + 1) % count, true}});
      problem.weights[Literal(variable, variable + 1 < count).index()] = variable + 1 < count ? 1 : count;
    }
    SearchRig rig(problem);
    make_lookahead_search(rig.search)->run(kUnlimitedWork);
    EXPECT_TRUE(rig.bounds.closed() && rig.bounds.upper() == count - 1) << count;
  }
}

}  // namespace
}  // namespace clausecut::testing
