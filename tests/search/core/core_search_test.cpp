#include "search/core/core_search.h"

#include <gtest/gtest.h>

#include "search/core/core_lp.h"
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
  EXPECT_EQ(shrink_core(sat, clause({3, 1, 2, 4}), 1000), clause({1, 2}));
}

template <typename Prover>
void expect_agreement_with_brute_force(int rounds) {
  Random random(3);
  for (int round = 0; round < rounds; ++round) {
    SCOPED_TRACE(round);
    SearchRig rig(random_cnfopt(random));
    for (const char* technique : {"hardening", "exhaustion", "at-most-one"}) {
      if (random.below(3) == 0) rig.options.without.insert(technique);
    }
    const std::vector<Assignment> models = all_models(rig.problem);
    const Cost optimum = brute_force_optimum(rig.problem);
    rig.options.check_cuts = true;
    int observed = 0;
    rig.extensions.on_cut = [&](const Inequality&, std::string_view) { ++observed; };
    Prover engine(rig.search, round % 3);
    for (int slice = 0; slice < 100'000 && !rig.bounds.closed(); ++slice) {
      engine.run(round % 2 == 0 ? 1000 : 1'000'000);
      ASSERT_TRUE(rig.bounds.lower() <= optimum);
    }
    ASSERT_TRUE(rig.bounds.closed() && rig.bounds.upper() == optimum);
    ASSERT_EQ(observed, rig.statistics.cuts);

    std::size_t cursor = 0;
    for (const DerivedClause& derived : rig.store.read(cursor)) {
      for (const Assignment& model : models) {
        ASSERT_TRUE(derived.validity == Validity::kImproving || satisfies(model, derived.literals));
      }
    }
  }
}

TEST(CoreSearch, AgreesWithBruteForceAndStoresOnlyWhatHolds) { expect_agreement_with_brute_force<CoreSearch>(1500); }
TEST(CoreLp, AgreesWithBruteForceAndStoresOnlyWhatHolds) { expect_agreement_with_brute_force<CoreLp>(1500); }

TEST(CoreSearch, TakesWorkInProportionToManyIndependentCores) {
  const auto work_for = [](Variable triples) {
    CnfOpt problem;
    for (Variable variable = 0; variable < 3 * triples; ++variable) {
      problem.add_variable(static_cast<int>(variable) + 1);
      problem.weights[Literal(variable, true).index()] = 2 + variable / triples;
    }
    for (Variable first = 0; first < triples; ++first) {
      problem.clauses.add({Literal(first, true), Literal(first + triples, true), Literal(first + 2 * triples, true)});
    }
    SearchRig rig(std::move(problem));
    Work work = 0;
    for (CoreSearch engine(rig.search, 0); !rig.bounds.closed() && work < 5'000'000'000;) work += engine.run(1'000'000);
    EXPECT_TRUE(rig.bounds.closed() && rig.bounds.upper() == 2 * triples);
    return work;
  };
  EXPECT_LT(work_for(40'000), 3 * work_for(20'000));
}

TEST(CoreSearch, SeeksItsFirstModelUndisturbedByOtherEngines) {
  Random random(8);
  CnfOpt problem;
  for (int name = 1; name <= 120; ++name) problem.add_variable(name);
  while (problem.clauses.size() < 470) problem.clauses.add(random_clause(random, 120, 3));
  const auto work_with = [&](bool others) {
    SearchRig rig(problem);
    Work work = 0;
    for (CoreSearch engine(rig.search, 0); !rig.bounds.closed();) {
      work += engine.run(100'000);
      if (others && work > 200'000) rig.store.add(clause({1, -1}), Validity::kImplied);
    }
    return work;
  };
  const Work alone = work_with(false);
  EXPECT_GT(alone, 250'000);
  EXPECT_EQ(work_with(true), alone);
}

// Weighted covering problems with an integrality gap, on which the LP must hand over to core-guided search.
TEST(CoreLp, AgreesWithCoreSearchBeyondBruteForce) {
  Random random(4);
  for (int round = 0; round < 40; ++round) {
    constexpr Variable kVariables = 24;
    CnfOpt problem;
    for (Variable variable = 0; variable < kVariables; ++variable) {
      problem.add_variable(static_cast<int>(variable) + 1);
      problem.weights[Literal(variable, true).index()] = (round % 2 == 0 ? 5 : Weight{1} << 58) + random.below(6);
    }
    for (int count = 0; count < 90; ++count) {
      Clause added = random_clause(random, kVariables, 3);
      if (count % 8 != 0)
        std::ranges::transform(added, added.begin(), [](Literal l) { return Literal(l.variable(), true); });
      problem.clauses.add(added);
    }
    SearchRig greedy(problem);
    SearchRig dual(problem);
    for (CoreSearch engine(greedy.search, 0); !greedy.bounds.closed();) engine.run(100'000);
    for (CoreLp engine(dual.search, 0); !dual.bounds.closed();) engine.run(100'000);
    ASSERT_TRUE(greedy.bounds.upper() == dual.bounds.upper()) << round;
  }
}

}  // namespace
}  // namespace clausecut::testing
