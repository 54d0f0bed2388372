#include "search/core/core_search.h"

#include <gtest/gtest.h>

#include "search/core/shrink.h"
#include "search/core/totalizer.h"
#include "support/brute_force.h"

namespace clausecut::testing {
namespace {

TEST(Totalizer, ForbidsExactlyTheCountsThatItIsAskedTo) {
  constexpr Variable kInputs = 6;
  SatSolver sat(kInputs);
  Totalizer counter(clause({1, -2, 3, 4, -5, 6}));
  for (const int count : {2, 1, 5, 3, 6}) {
    const Literal reached = counter.at_least(count, sat);
    for (unsigned bits = 0; bits < 1U << kInputs; ++bits) {
      Clause assumptions = clause({1, -2, 3, 4, -5, 6});
      for (Variable input = 0; input < kInputs; ++input) {
        if (((bits >> input) & 1U) == 0) assumptions[input] = ~assumptions[input];
      }
      assumptions.push_back(~reached);
      ASSERT_EQ(sat.solve(assumptions) == SatResult::kSatisfiable, std::popcount(bits) < count);
    }
  }
}

TEST(ShrinkCore, KnocksOutTheLastLiteralsFirst) {
  SatSolver sat;
  sat.add_clause(clause({-1, -2}));
  sat.add_clause(clause({-1, -4}));
  EXPECT_EQ(shrink_core(sat, clause({3, 1, 2, 4}), kUnlimitedWork), clause({1, 2}));
}

TEST(CoreSearch, AgreesWithBruteForceAndStoresOnlyWhatHolds) {
  Random random(3);
  for (int round = 0; round < 3000; ++round) {
    SearchRig rig(random_cnfopt(random));
    for (const char* technique : {"hardening", "exhaustion", "at-most-one"}) {
      if (random.below(3) == 0) rig.options.without.insert(technique);
    }
    const Cost optimum = brute_force_optimum(rig.problem);
    CoreSearch engine(rig.search, round % 3);
    while (!rig.bounds.closed()) {
      engine.run(round % 2 == 0 ? 1000 : 1'000'000);
      ASSERT_TRUE(rig.bounds.lower() <= optimum) << round;
    }
    ASSERT_TRUE(rig.bounds.upper() == optimum) << round;

    std::size_t cursor = 0;
    const std::vector<DerivedClause> stored = rig.store.read(cursor);
    for (const Assignment& model : all_models(rig.problem)) {
      for (const DerivedClause& derived : stored) {
        ASSERT_TRUE(derived.validity == Validity::kImproving || satisfies(model, derived.literals)) << round;
      }
    }
  }
}

}  // namespace
}  // namespace clausecut::testing
