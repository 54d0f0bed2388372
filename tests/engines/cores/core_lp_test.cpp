#include "engines/cores/core_lp.h"

#include <gtest/gtest.h>

#include "engines/cores/core_extras.h"
#include "support/brute_force.h"

namespace clausecut::testing {
namespace {

/// The rewritten objective must give each model that the solver still allows its true cost.
void expect_true_costs(const CnfOpt& problem, const Reformulation& objective, SatSolver& solver) {
  for (const Assignment& model : all_models(problem)) {
    Clause literals;
    for (Variable variable = 0; variable < model.size(); ++variable) literals.emplace_back(variable, model[variable]);
    if (solver.solve(literals) != SatResult::kSatisfiable) continue;
    const auto count = [&](const Clause& some) {
      return std::ranges::count_if(some, [&](Literal literal) { return holds(solver.model(), literal); });
    };
    Cost cost = objective.lower();
    for (const Literal term : objective.terms()) cost += holds(solver.model(), term) ? objective.weight(term) : 0;
    for (const Reformulation::Row& row : objective.rows()) {
      const Cost uncounted = count(row.literals) - static_cast<Cost>(row.at_least) - count(row.outputs);
      ASSERT_TRUE(uncounted >= 0);
      cost += row.multiplier * uncounted;
    }
    ASSERT_TRUE(cost == problem.cost(model));
  }
}

/// One step of OLL. False if there is no more to do.
bool relax_or_count(Reformulation& objective, SatSolver& solver) {
  if (solver.solve(negation_of(objective.terms())) == SatResult::kSatisfiable) return objective.count_pending();
  const Clause core = negation_of(solver.failed_assumptions());
  solver.add_clause(core);
  objective.relax(core, 1);
  return !core.empty();
}

TEST(Reformulation, KeepsEveryCostUnderAnySplitOfTheWeights) {
  Random random(11);
  int splits = 0;
  for (int round = 0; round < 1000 && !HasFailure(); ++round) {
    SCOPED_TRACE(round);
    const CnfOpt problem = random_cnfopt(random, 8);
    SatSolver solver(problem.variable_count());
    for (const ClauseView given : problem.clauses) solver.add_clause(given);
    Reformulation objective(problem, solver);
    while (relax_or_count(objective, solver)) {
      const std::vector<Clause> rows{Clause(problem.clauses[0].begin(), problem.clauses[0].end())};
      std::vector<Cost> multipliers(objective.rows().size() + 1);
      for (Cost& multiplier : multipliers) multiplier = random.below(6);
      splits += static_cast<int>(objective.resplit(rows, multipliers));
      expect_true_costs(problem, objective, solver);
    }
    const Cost optimum = brute_force_optimum(problem);
    ASSERT_TRUE(optimum == kInfiniteCost || objective.lower() == optimum);
  }
  EXPECT_GT(splits, 50);
}

TEST(CoreLp, ProvesMoreThanTheGreedySplitOfTheSameCores) {
  CnfOpt problem;
  for (const int name : {1, 2, 3}) problem.weights[Literal(problem.add_variable(name), true).index()] = 2 + name;
  for (const Clause& edge : {clause({1, 2}), clause({2, 3}), clause({1, 3})}) problem.clauses.add(edge);
  SearchRig rig(problem);
  LinkedSat sat(rig.search, 0);
  sat.load(kUnlimitedWork);
  Reformulation objective(problem, sat.solver());
  for (const ClauseView edge : problem.clauses) objective.relax(edge, 1);
  EXPECT_TRUE(objective.lower() == 4);
  EXPECT_TRUE(CoreLp(rig.search, sat, objective).run(1'000'000));
  EXPECT_TRUE(objective.lower() == 6);
}

TEST(CoreLp, TakesACoreWithAFalseLiteralThatHasNoWeight) {
  CnfOpt problem;
  for (const int name : {1, 2, 3}) problem.weights[Literal(problem.add_variable(name), true).index()] = 3 - name;
  problem.clauses.add(clause({-3}));
  problem.clauses.add(clause({1, 2, 3}));
  SearchRig rig(problem);
  LinkedSat sat(rig.search, 0);
  sat.load(kUnlimitedWork);
  Reformulation objective(problem, sat.solver());
  objective.relax(problem.clauses[1], 1);
  ASSERT_EQ(objective.rows().at(0).literals, clause({1, 2}));
  CoreLp lp(rig.search, sat, objective);
  lp.run(1'000'000);
  EXPECT_TRUE(lp.lower() == 1);
}

TEST(CoreLp, AgreesWithBruteForceAndStoresOnlyWhatHolds) {
  Random random(12);
  std::int64_t cuts = 0;
  for (int round = 0; round < 1500 && !HasFailure(); ++round) {
    SCOPED_TRACE(round);
    SearchRig rig(random_cnfopt(random, 9));
    if (random.coin()) rig.options.without.insert("hardening");
    rig.options.check_cuts = true;
    const Cost optimum = brute_force_optimum(rig.problem);
    LinkedSat sat(rig.search, round % 3);
    sat.load(kUnlimitedWork);
    Reformulation objective(rig.problem, sat.solver());
    CoreLp lp(rig.search, sat, objective);
    for (bool more = true; more && !rig.bounds.closed();) {
      if (random.coin()) lp.run(random.coin() ? 10'000 : 1'000'000);
      ASSERT_TRUE(rig.bounds.lower() <= optimum);
      more = relax_or_count(objective, sat.solver());
    }
    ASSERT_TRUE(rig.bounds.upper() == optimum);
    expect_true_costs(rig.problem, objective, sat.solver());
    cuts += rig.statistics.cuts;

    std::size_t cursor = 0;
    for (const DerivedClause& derived : rig.store.read(cursor)) {
      for (const Assignment& model : all_models(rig.problem)) {
        ASSERT_TRUE(derived.validity == Validity::kImproving || satisfies(model, derived.literals));
      }
    }
  }
  EXPECT_GT(cuts, 50);
}

TEST(CoreExtras, HaveAnLpForManyDifferentWeightsWhichWaitsAtFirst) {
  SearchRig rig({});
  CnfOpt& problem = rig.problem;
  for (int name = 1; name <= 100; ++name) problem.weights[Literal(problem.add_variable(name), true).index()] = name % 5;
  EXPECT_FALSE(CoreExtras::suited_to(rig.search).lp);
  for (Variable variable = 0; variable < 100; ++variable) problem.weights[Literal(variable, true).index()] = variable;
  CoreSide lp = CoreExtras::suited_to(rig.search).lp.value();
  EXPECT_EQ(lp.budget(1'000'000, 1), 0);
  EXPECT_GT(lp.budget(10'000'000'000, 1), 0);
}

TEST(CoreSide, GetsWhatItEarnsAndSpendsItOnce) {
  CoreSide side;
  const Work little = side.budget(100'000, 1);
  const Work much = side.budget(100'000, 3);
  EXPECT_GT(much, 2 * little);
  side.after_turn(much, much, 0);
  EXPECT_EQ(side.budget(100'000, 3), 0);
}

}  // namespace
}  // namespace clausecut::testing
