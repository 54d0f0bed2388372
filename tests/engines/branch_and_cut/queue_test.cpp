#include <gtest/gtest.h>

#include "engines/branch_and_cut/branch_and_cut.h"
#include "engines/primal/local_search.h"
#include "model/equations.h"
#include "schedule/optimize.h"
#include "support/plain_search.h"
#include "support/random_rows.h"

namespace clausecut::testing {
namespace {

CnfOpt hard_enough(std::uint64_t seed) {
  Random random(seed);
  return seed % 2 == 0 ? packing_problem(random, 20) : equation_problem(random, 16);
}

TEST(NodeQueue, RaisesATrueBoundBeforeTheTreeEnds) {
  int risen = 0;
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    SearchRig rig(hard_enough(seed));
    const Cost optimum = by_plain_search(rig.problem);
    rig.options.parameters = {
        {"plunge-depth", 0}, {"plunge-conflicts", 1}, {"cut-effort", 0}, {"dive-share", seed % 3 + 0.01}};
    if (seed % 4 == 0) rig.options.without = {"presolve"};
    BranchAndCut engine(rig.search);
    bool rose = false;
    while (!rig.bounds.closed()) {
      const Cost before = rig.bounds.lower();
      ASSERT_GT(engine.run(5000), 0) << seed;
      ASSERT_LE(rig.bounds.lower(), optimum) << seed;
      rose = rose || (engine.waiting_nodes() > 0 && rig.bounds.lower() > before);
    }
    ASSERT_EQ(rig.bounds.upper(), optimum) << seed;
    risen += rose ? 1 : 0;
  }
  EXPECT_GT(risen, 10);
}

TEST(NodeQueue, StaysEmptyWithoutMemory) {
  SearchRig rig(hard_enough(0));
  rig.options.parameters = {{"plunge-depth", 0}, {"plunge-conflicts", 1}, {"queue-megabytes", 0}};
  for (BranchAndCut engine(rig.search); !rig.bounds.closed(); engine.run(5000)) ASSERT_EQ(engine.waiting_nodes(), 0U);
  EXPECT_EQ(rig.bounds.upper(), by_plain_search(rig.problem));
}

TEST(NodeQueue, GivesAwayNodesThatTogetherHoldTheOptimum) {
  int given = 0;
  for (std::uint64_t seed = 0; seed < 100; seed += 2) {
    SearchRig rig(hard_enough(seed));
    rig.options.parameters = {{"plunge-depth", 0}, {"plunge-conflicts", 1}, {"cut-effort", 0}};
    rig.options.without = {"presolve"};
    BranchAndCut engine(rig.search);
    std::vector<Subtree> waiting;
    for (int slice = 0; !rig.bounds.closed() && (!engine.exhausted() || !waiting.empty()); ++slice) {
      if (engine.exhausted()) {
        engine.adopt(waiting.back());
        waiting.pop_back();
      }
      engine.run(5000);
      if (slice % 3 != 0 || engine.waiting_nodes() == 0) continue;
      waiting.push_back(engine.give_away().value());
      ++given;
    }
    ASSERT_EQ(rig.bounds.upper(), by_plain_search(rig.problem)) << seed;
  }
  EXPECT_GT(given, 20);
}

TEST(Equations, AreOneRowOfTheLpAndGiveExactAnswers) {
  Random random(1);
  for (int round = 0; round < 400; ++round) {
    SearchRig rig(equation_problem(random, 14));
    const Cost optimum = brute_force_optimum(rig.problem);
    Relaxation relaxation(rig.problem);
    if (relaxation.solve() == LpStatus::kOptimal) {
      const auto holds = [&](const Inequality& row) { return !violates(relaxation.point(), row); };
      ASSERT_TRUE(std::ranges::all_of(rig.problem.rows, holds)) << round;
      ASSERT_GE(static_cast<double>(relaxation.lower_bound()), relaxation.objective() - 1e-6) << round;
      ASSERT_LE(relaxation.active_row_count(), rig.problem.constraint_count() - find_equations(rig.problem).size());
    }
    ASSERT_LE(relaxation.lower_bound(), optimum) << round;
    optimize(rig.search);
    ASSERT_EQ(rig.bounds.upper(), optimum) << round;
  }
}

TEST(Cuts, ThatAreDroppedLeaveTheBoundOfThePlainLp) {
  const CnfOpt problem = hard_enough(0);
  Relaxation relaxation(problem);
  ASSERT_EQ(relaxation.solve(), LpStatus::kOptimal);
  const Cost plain = relaxation.lower_bound();
  const Relaxation::Basis basis = relaxation.basis();
  relaxation.add_disposable({Inequality::of_clause(problem.terms()).terms, 19});
  relaxation.solve();
  EXPECT_GT(relaxation.lower_bound(), plain);
  relaxation.drop_disposables();
  relaxation.restore(basis);
  relaxation.take_iterations();
  ASSERT_EQ(relaxation.solve(), LpStatus::kOptimal);
  EXPECT_EQ(relaxation.lower_bound(), plain);
  EXPECT_EQ(relaxation.take_iterations(), 0);
}

TEST(CuttingPlanes, KeepToTheirBudgetInAChainOfConflicts) {
  Random random(1);
  // Paths through layers: each point that is taken earns, and has one way in and one way out.
  constexpr std::size_t kPoints = 600;
  CnfOpt paths;
  const auto add = [&](bool pays_if_true, Weight weight) {
    const Literal literal(paths.add_variable(static_cast<int>(paths.variable_count()) + 1), true);
    paths.weights[(pays_if_true ? literal : ~literal).index()] = weight;
    return literal;
  };
  std::vector<Clause> ways(2 * kPoints);
  for (std::size_t point = 0; point < kPoints; ++point) {
    const Literal taken = add(false, 100 + random.below(300));
    for (const std::size_t side : {2 * point, 2 * point + 1}) ways[side] = {~taken, add(true, 300)};
  }
  for (std::size_t edge = 0; edge < 8 * (kPoints - 60); ++edge) {
    ways[2 * (edge / 8) + 1].push_back(add(true, 1 + random.below(200)));
    ways[2 * (edge / 240 * 30 + 30 + random.below(30))].push_back(ways[2 * (edge / 8) + 1].back());
  }
  for (const Clause& one : ways) {
    paths.clauses.add(one);
    paths.add_constraint(at_most_one(one));
  }
  SearchRig rig(paths);
  LocalSearch(rig.search, 0).run(kLongTurn);
  LearningSearch engine(rig.search, LearningSearch::Guide::kActivity, 0);
  for (int slice = 0; slice < 50; ++slice) ASSERT_LT(engine.run(kShortTurn), kLongTurn);
}

}  // namespace
}  // namespace clausecut::testing
