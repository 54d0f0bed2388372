#include "engines/special/tables/bucket_elimination.h"

#include <gtest/gtest.h>

#include "support/brute_force.h"

namespace clausecut::testing {
namespace {

TEST(BucketElimination, ProvesNothingWithAnAssignmentThatIsNoModel) {
  CnfOpt problem;
  const Literal only(problem.add_variable(1), true);
  problem.clauses.add({only});
  int steps = 0;
  SearchRig sound(problem);
  for (BucketElimination engine(sound.search); !sound.bounds.closed(); ++steps) engine.run(1);
  ASSERT_GT(steps, 1);

  // The tables are made for another problem than the one that their assignment is checked against.
  SearchRig misled(problem);
  BucketElimination engine(misled.search);
  while (--steps > 0) engine.run(1);
  misled.problem.clauses.truncate(0);
  misled.problem.clauses.add({~only});
  EXPECT_GT(engine.run(1), 0);
  EXPECT_EQ(engine.run(1), 0);
  EXPECT_FALSE(misled.bounds.closed());
}

}  // namespace
}  // namespace clausecut::testing
