#include "engines/cores/core_search.h"

#include <gtest/gtest.h>

#include "engines/cores/at_most_one.h"
#include "engines/cores/shrink.h"
#include "engines/cores/totalizer.h"
#include "support/brute_force.h"
#include "support/fractional_problem.h"
#include "support/symmetric_problem.h"

namespace clausecut::testing {
namespace {

TEST(Totalizer, AnOutputHoldsExactlyFromItsCountOn) {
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
      assumptions.back() = reached;
      ASSERT_EQ(sat.solve(assumptions) == SatResult::kSatisfiable, std::popcount(bits) >= count);
    }
  }
}

TEST(ShrinkCore, KnocksOutTheLastLiteralsFirst) {
  SatSolver sat;
  sat.add_clause(clause({-1, -2}));
  sat.add_clause(clause({-1, -4}));
  EXPECT_EQ(shrink_core(sat, clause({3, 1, 2, 4}), 1000), clause({1, 2}));
}

TEST(AtMostOnes, FindTheSetsThatAreNumberedTogetherAmongRandomExclusions) {
  constexpr Variable kSets = 20;
  constexpr Variable kMembers = 6;
  Random random(1);
  CnfOpt problem;
  for (Variable variable = 0; variable < kSets * kMembers; ++variable) {
    problem.weights[Literal(problem.add_variable(static_cast<int>(variable) + 1), true).index()] = 1;
    for (Variable other = 0; other < variable; ++other) {
      const bool planted = variable % kMembers == 0 && other % kMembers == 0;
      if (other / kMembers == variable / kMembers || (!planted && random.below(4) == 0)) {
        problem.clauses.add({Literal(variable, true), Literal(other, true)});
      }
    }
  }
  SearchRig rig(problem);
  LinkedSat sat(rig.search, 0);
  sat.load(kUnlimitedWork);
  Reformulation objective(rig.problem, sat.solver());
  relax_at_most_ones(objective, sat);
  EXPECT_TRUE(objective.lower() == Cost{kSets} * (kMembers - 1));
}

TEST(CoreSearch, TakesAHeavyCoreBeforeALighterOneThatIsEasier) {
  CnfOpt problem;
  for (int name = 1; name <= 5; ++name) problem.add_variable(name);
  for (const auto& [term, weight] : {std::pair(1, 10), {2, 10}, {3, 7}}) {
    problem.weights[Literal::from_dimacs(term).index()] = weight;
  }
  problem.clauses.add(clause({1, 3}));
  for (const int first : {4, -4}) {
    for (const int second : {5, -5}) problem.clauses.add(clause({1, 2, first, second}));
  }
  SearchRig rig(problem);
  rig.options.without = {"at-most-one", "hardening"};
  CoreSearch engine(rig.search, 0);
  while (rig.bounds.lower() == 0) engine.run(1);
  EXPECT_TRUE(rig.bounds.lower() == 10);
}

TEST(CoreSearch, AgreesWithBruteForceAndStoresOnlyWhatHolds) {
  Random random(3);
  for (int round = 0; round < 1500; ++round) {
    SCOPED_TRACE(round);
    SearchRig rig(random_cnfopt(random));
    for (const char* technique : {"hardening", "at-most-one"}) {
      if (random.below(3) == 0) rig.options.without.insert(technique);
    }
    const std::vector<Assignment> models = all_models(rig.problem);
    const Cost optimum = brute_force_optimum(rig.problem);
    CoreSearch engine(rig.search, round % 3);
    for (int slice = 0; slice < 100'000 && !rig.bounds.closed(); ++slice) {
      engine.run(round % 2 == 0 ? 1000 : 1'000'000);
      ASSERT_TRUE(rig.bounds.lower() <= optimum);
    }
    ASSERT_TRUE(rig.bounds.closed() && rig.bounds.upper() == optimum);

    std::size_t cursor = 0;
    for (const DerivedClause& derived : rig.store.read(cursor)) {
      for (const Assignment& model : models) {
        ASSERT_TRUE(derived.validity == Validity::kImproving || satisfies(model, derived.literals));
      }
    }
  }
}

TEST(CoreSearch, AgreesWithBruteForceWithEveryExtra) {
  Random random(5);
  for (int round = 0; round < 1500; ++round) {
    SCOPED_TRACE(round);
    SearchRig rig(round % 3 == 0   ? random_cnfopt(random)
                  : round % 3 == 1 ? fractional_problem(random, 11)
                                   : symmetric_problem(random, 10));
    const std::vector<Assignment> models = all_models(rig.problem);
    const Cost optimum = brute_force_optimum(rig.problem);
    CoreExtras extras{.symmetry_delay = static_cast<Work>(random.below(60'000))};
    if (random.below(4) > 0) extras.descent.emplace(random.coin() ? 1 : 100, random.below(5000));
    if (random.coin()) extras.lp.emplace();
    if (random.coin()) extras.long_call = 0, extras.long_clause = 0;
    CoreSearch engine(rig.search, round % 4, extras);
    // What is stored must hold whatever another engine goes on to find.
    std::size_t cursor = 0;
    for (int slice = 0; slice < 100'000 && !rig.bounds.closed(); ++slice) {
      engine.run(500);
      ASSERT_TRUE(rig.bounds.lower() <= optimum);
      for (const DerivedClause& derived : rig.store.read(cursor)) {
        for (const Assignment& model : models) {
          const bool exempt = derived.validity == Validity::kImproving && rig.problem.cost(model) >= rig.bounds.upper();
          ASSERT_TRUE(exempt || satisfies(model, derived.literals));
        }
      }
    }
    ASSERT_TRUE(rig.bounds.closed() && rig.bounds.upper() == optimum);
  }
}

TEST(Descent, FindsTheOptimumByItselfOnAnyRewrittenObjective) {
  Random random(6);
  for (int round = 0; round < 500; ++round) {
    SCOPED_TRACE(round);
    SearchRig rig(fractional_problem(random, 12));
    LinkedSat sat(rig.search, round);
    sat.load(kUnlimitedWork);
    Reformulation objective(rig.problem, sat.solver());
    for (const ClauseView core : rig.problem.clauses) {
      if (random.coin()) objective.relax(core, 1);
    }
    if (sat.solver().solve() == SatResult::kUnsatisfiable) continue;
    Descent descent(rig.search, sat, objective);
    for (int slice = 0; slice < 10'000 && !rig.bounds.closed(); ++slice) descent.run(3000);
    ASSERT_TRUE(rig.bounds.closed() && rig.bounds.upper() == brute_force_optimum(rig.problem));
  }
}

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

/// Weighted covering problems with an integrality gap.
CnfOpt gapped_cover(Random& random, Variable variables, Weight least_weight) {
  CnfOpt problem;
  for (Variable variable = 0; variable < variables; ++variable) {
    problem.add_variable(static_cast<int>(variable) + 1);
    if (variable % 8 != 0) problem.weights[Literal(variable, true).index()] = least_weight + random.below(60);
  }
  for (Variable count = 0; count < 4 * variables; ++count) {
    Clause added = random_clause(random, variables, 3);
    if (count % 8 != 0)
      std::ranges::transform(added, added.begin(), [](Literal l) { return Literal(l.variable(), true); });
    problem.clauses.add(added);
  }
  return problem;
}

TEST(CoreSearch, FindsTheSameOptimumWithDescentsBeyondBruteForce) {
  Random random(7);
  for (int round = 0; round < 10; ++round) {
    const CnfOpt problem = gapped_cover(random, 45, round % 2 == 0 ? 20 : Weight{1} << 58);
    SearchRig cores(problem);
    SearchRig both(problem);
    for (CoreSearch engine(cores.search, 0); !cores.bounds.closed();) engine.run(100'000);
    CoreExtras extras{.lp = CoreSide(), .descent = CoreSide(100'000)};
    extras.descent->lead();
    for (CoreSearch engine(both.search, 0, extras); !both.bounds.closed();) engine.run(100'000);
    ASSERT_TRUE(cores.bounds.upper() == both.bounds.upper()) << round;
  }
}

TEST(CoreSearch, FindsTheSameOptimumWithTheLpBeyondBruteForce) {
  Random random(4);
  int with_pivots = 0;
  for (int round = 0; round < 20; ++round) {
    const CnfOpt problem = gapped_cover(random, 40, round % 2 == 0 ? 20 : Weight{1} << 58);
    SearchRig greedy(problem);
    SearchRig dual(problem);
    dual.options.check_cuts = true;
    for (CoreSearch engine(greedy.search, 0); !greedy.bounds.closed();) engine.run(100'000);
    for (CoreSearch engine(dual.search, 0, {.lp = CoreSide()}); !dual.bounds.closed();) engine.run(100'000);
    ASSERT_TRUE(greedy.bounds.upper() == dual.bounds.upper()) << round;
    with_pivots += static_cast<int>(dual.statistics.lp_iterations > 0);
  }
  EXPECT_GE(with_pivots, 10);
}

}  // namespace
}  // namespace clausecut::testing
