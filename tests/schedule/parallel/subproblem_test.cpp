#include "search/subproblem.h"

#include <gtest/gtest.h>

#include <thread>

#include "support/brute_force.h"

namespace clausecut::testing {
namespace {

TEST(Subproblem, GetsNoClauseAheadOfTheIncumbentOnWhichItRests) {
  constexpr Cost kSteps = 20'000;
  CnfOpt problem;
  for (const int name : {1, 2, 3}) problem.weights[Literal(problem.add_variable(name), true).index()] = kSteps;
  problem.add_constraint({{{1, Literal(0, true)}, {1, Literal(1, true)}, {1, Literal(2, true)}}, 2});
  SearchRig rig(problem);
  const auto part = Subproblem::make(rig.search, {});
  std::thread improver([&] {
    for (Cost step = 1; step <= kSteps; ++step) {
      rig.bounds.lower_upper(3 * kSteps - step);
      rig.store.add(clause({-1, -2}), Validity::kImproving);
    }
  });
  int early = 0;
  for (std::size_t arrived = 0; arrived < kSteps;) {
    part->catch_up();
    const bool any = !part->search().store.read(arrived).empty();
    early += any && part->search().bounds.upper() > 3 * kSteps - arrived ? 1 : 0;
  }
  improver.join();
  EXPECT_EQ(early, 0);
}

}  // namespace
}  // namespace clausecut::testing
