#include "clausecut/sat.h"

#include <gtest/gtest.h>

#include "sat/cdcl.h"
#include "sat/guess.h"
#include "support/brute_force.h"

namespace clausecut::testing {
namespace {

bool extends(const Assignment& model, ClauseView literals) {
  return std::ranges::all_of(literals, [&](Literal literal) { return holds(model, literal); });
}

bool some_model_extends(const std::vector<Assignment>& models, ClauseView literals) {
  return std::ranges::any_of(models, [&](const Assignment& model) { return extends(model, literals); });
}

SatSolver pigeonhole(int holes) {
  SatSolver solver;
  const auto in = [&](int pigeon, int hole) { return pigeon * holes + hole + 1; };
  for (int pigeon = 0; pigeon <= holes; ++pigeon) {
    Clause somewhere;
    for (int hole = 0; hole < holes; ++hole) {
      somewhere.push_back(Literal::from_dimacs(in(pigeon, hole)));
      for (int other = 0; other < pigeon; ++other) solver.add_clause(clause({-in(pigeon, hole), -in(other, hole)}));
    }
    solver.add_clause(somewhere);
  }
  return solver;
}

TEST(SatSolver, AgreesWithBruteForceAsClausesAndAssumptionsChange) {
  Random random(1);
  for (int round = 0; round < 400; ++round) {
    const auto variables = static_cast<Variable>(2 + random.below(8));
    CnfOpt empty;
    for (Variable variable = 0; variable < variables; ++variable) empty.add_variable(1);
    std::vector<Assignment> models = all_models(empty);
    SatSolver solver(variables, round % 2);
    solver.on_learned([&](ClauseView learned, int) { EXPECT_FALSE(some_model_extends(models, negation_of(learned))); });
    Clause assumptions;
    while (!models.empty()) {
      if (random.coin()) {
        const Clause added = random_clause(random, variables, 2 + random.below(3));
        std::erase_if(models, [&](const Assignment& model) { return !satisfies(model, added); });
        solver.add_clause(added);
      }
      assumptions.resize(random.below(assumptions.size() + 1));
      for (const Literal literal : random_clause(random, variables, random.below(4))) assumptions.push_back(literal);
      const bool satisfiable = some_model_extends(models, assumptions);
      if (random.below(6) == 0) {
        solver.propagate_past_failures(assumptions, kUnlimitedWork,
                                       [&](const Clause& core) { EXPECT_FALSE(some_model_extends(models, core)); });
      }
      if (random.below(4) == 0) {
        const auto implied = solver.propagate(assumptions);
        ASSERT_TRUE(implied || !satisfiable);
        for (const Assignment& model : models) {
          ASSERT_TRUE(!extends(model, assumptions) || extends(model, *implied));
        }
        continue;
      }
      ASSERT_EQ(solver.solve(assumptions), satisfiable ? SatResult::kSatisfiable : SatResult::kUnsatisfiable);
      if (satisfiable) {
        ASSERT_TRUE(extends(solver.model(), assumptions));
        ASSERT_NE(std::ranges::find(models, solver.model()), models.end());
      } else {
        ASSERT_FALSE(some_model_extends(models, solver.failed_assumptions()));
        for (const Literal failed : solver.failed_assumptions()) ASSERT_GT(std::ranges::count(assumptions, failed), 0);
      }
    }
  }
}

// Long enough for reduction, vivification, both restart modes and the walk.
TEST(SatSolver, NeverLearnsAClauseThatAPlantedModelBreaks) {
  Random random(2);
  constexpr Variable kVariables = 190;
  Assignment planted(kVariables);
  for (Variable variable = 0; variable < kVariables; ++variable) planted[variable] = random.coin();
  ClauseList clauses;
  SatSolver solver;
  while (clauses.size() < 820) {
    const Clause added = random_clause(random, kVariables, 3);
    if (!satisfies(planted, added) || !satisfies(planted, negation_of(added))) continue;
    clauses.add(added);
    solver.add_clause(added);
  }
  solver.on_learned([&](ClauseView learned, int) { ASSERT_TRUE(satisfies(planted, learned)); });
  for (int call = 0; call < 2000 && solver.statistics().conflicts < 20'000; ++call) {
    // Many assumptions on variables of their own come last, so that conflicts would jump into the middle of them.
    Clause assumptions = random_clause(random, kVariables, 5);
    for (Variable idle = 0; idle < 30 * static_cast<Variable>(call % 2); ++idle)
      assumptions.emplace_back(kVariables + idle, true);
    if (solver.solve(assumptions) == SatResult::kSatisfiable) {
      ASSERT_TRUE(extends(solver.model(), assumptions));
      for (const ClauseView added : clauses) ASSERT_TRUE(satisfies(solver.model(), added));
    } else {
      ASSERT_FALSE(extends(planted, solver.failed_assumptions()));
    }
  }
  EXPECT_GE(solver.statistics().conflicts, 5000);
}

TEST(Abbreviation, ChangesNoAnswerAndGivesTrueCores) {
  Random random(5);
  constexpr Variable kVariables = 60;
  int refuted = 0;
  for (int round = 0; round < 60; ++round) {
    sat::Cdcl abbreviating(round);
    SatSolver plain;
    // Each of the last clauses is switched on by an assumption, some through a further literal.
    Clause assumptions;
    const auto add = [&](ClauseView added) { abbreviating.add_clause(added), plain.add_clause(added); };
    for (int count = 0; count < 150; ++count) add(random_clause(random, kVariables, 3));
    for (Variable next = kVariables; next < kVariables + 260; next += 2) {
      Clause guarded = random_clause(random, kVariables, 3);
      guarded.emplace_back(next + random.below(2), false);
      add(guarded);
      add(Clause{{next, false}, {next + 1, true}});
      assumptions.emplace_back(next, true);
    }
    for (Variable call = 0; call < 3; ++call) {
      random.shuffle(assumptions);
      Clause assumed(assumptions.begin(), assumptions.end() - std::ptrdiff_t{15} * call);
      const SatResult expected = plain.solve(assumed);
      const Literal fresh(400 + call, true);
      abbreviating.abbreviate(fresh);
      assumed.push_back(fresh);
      ASSERT_EQ(abbreviating.solve(assumed, {}), expected);
      if (expected == SatResult::kUnsatisfiable) {
        const Clause& core = abbreviating.failed_assumptions();
        ASSERT_EQ(plain.solve(core), SatResult::kUnsatisfiable);
        for (const Literal literal : core) ASSERT_EQ(std::count(assumed.begin(), assumed.end() - 1, literal), 1);
        ++refuted;
      }
      abbreviating.add_clause(Clause{~fresh});
    }
  }
  EXPECT_TRUE(refuted > 30 && refuted < 150) << refuted;
}

TEST(Guess, LeavesAModelInThePhasesOrNothingAtAll) {
  Random random(4);
  int found = 0;
  for (int round = 0; round < 300; ++round) {
    const CnfOpt problem = random_cnfopt(random);
    sat::UnitPropagator units;
    sat::Phases phases;
    units.grow(problem.variable_count());
    phases.grow(problem.variable_count());
    bool consistent = true;
    for (const ClauseView added : problem.clauses) {
      consistent = consistent && units.add_at_root(added, false, 0) && units.propagate();
    }
    if (!consistent) continue;
    const bool lucky = sat::guess(units, phases);
    ASSERT_EQ(units.trail().level(), 0);
    Assignment values;
    for (Variable variable = 0; variable < problem.variable_count(); ++variable) {
      values.push_back(units.trail().is_true({variable, true}) || phases.pick(variable, false).positive());
    }
    ASSERT_TRUE(!lucky || problem.is_model(values));
    found += static_cast<int>(lucky);
  }
  EXPECT_GT(found, 100);
}

TEST(SatSolver, ResumesAfterABudgetOrAStop) {
  SatSolver solver = pigeonhole(7);
  EXPECT_EQ(solver.solve({}, {.conflicts = 10}), SatResult::kUnknown);
  EXPECT_EQ(solver.solve({}, {.work = 1000}), SatResult::kUnknown);
  const StopToken stop(0);
  solver.set_stop(&stop);
  EXPECT_EQ(solver.solve(), SatResult::kUnknown);
  solver.set_stop(nullptr);
  EXPECT_EQ(solver.solve(clause({1})), SatResult::kUnsatisfiable);
  EXPECT_EQ(solver.solve(), SatResult::kUnsatisfiable);
  EXPECT_TRUE(solver.failed_assumptions().empty());
}

TEST(SatSolver, AddsUpBudgetsThatAreShorterThanOneDescent) {
  SatSolver solver(1000);
  int calls = 0;
  while (calls < 2000 && solver.solve({}, {.work = 500}) == SatResult::kUnknown) ++calls;
  EXPECT_GT(calls, 1);
  EXPECT_LT(calls, 2000);
}

TEST(SatSolver, NeedsNoConflictAfterAWalkThatMeetsAModel) {
  Random random(5);
  SatSolver solver;
  for (int count = 0; count < 1100; ++count) solver.add_clause(random_clause(random, 300, 3));
  solver.walk(clause({1, -2}), 100'000'000);
  EXPECT_EQ(solver.solve(clause({1, -2})), SatResult::kSatisfiable);
  EXPECT_EQ(solver.statistics().conflicts, 0);
}

TEST(SatSolver, PropagatesSoundlyBetweenInterruptedCalls) {
  SatSolver solver = pigeonhole(4);
  SatResult result = SatResult::kUnknown;
  for (int call = 0; result == SatResult::kUnknown; ++call) {
    result = solver.solve({}, {.conflicts = 1});
    solver.propagate(clause({1 + call % 20}));
  }
  EXPECT_EQ(result, SatResult::kUnsatisfiable);
}

TEST(SatSolver, HandsOutLearnedUnitsAndModels) {
  SatSolver solver;
  solver.add_clause(clause({-1, -2}));
  solver.add_clause(clause({-1, 2}));
  std::vector<Clause> learned;
  int models = 0;
  solver.on_learned([&](ClauseView literals, int) { learned.emplace_back(literals.begin(), literals.end()); });
  solver.on_model([&](const Assignment&) { ++models; });
  solver.set_phase(Literal::from_dimacs(1));
  EXPECT_EQ(solver.solve(), SatResult::kSatisfiable);
  EXPECT_EQ(learned, std::vector<Clause>{clause({-1})});
  EXPECT_TRUE(solver.is_fixed(Literal::from_dimacs(-1)));
  EXPECT_EQ(models, 1);
}

TEST(SatSolver, TakesRepeatsTautologiesAndItsOwnFailedAssumptions) {
  SatSolver solver;
  solver.add_clause(clause({1, -1}));
  solver.add_clause(clause({-2, -2, -3}));
  ASSERT_EQ(solver.solve(clause({1, 2, 2, 3})), SatResult::kUnsatisfiable);
  EXPECT_EQ(solver.solve(solver.failed_assumptions()), SatResult::kUnsatisfiable);
  EXPECT_EQ(solver.failed_assumptions().size(), 2U);
}

}  // namespace
}  // namespace clausecut::testing
