#include <gtest/gtest.h>

#include "cuts/sat_oracle.h"
#include "engines/clause_cuts/failed_literals.h"
#include "engines/clause_cuts/lookahead_decider.h"
#include "support/brute_force.h"

namespace clausecut::testing {
namespace {

TEST(LookaheadDecider, AgreesWithBruteForceOnCaseAfterCase) {
  Random random(1);
  int refuted = 0;
  for (int trial = 0; trial < 100; ++trial) {
    const SearchRig rig(random_cnfopt(random));
    const std::vector<Assignment> models = all_models(rig.problem);
    const CaseSplit::Decider decide = make_lookahead_decider(rig.search);
    for (int question = 0; question < 6; ++question) {
      const Clause cube = random_clause(random, rig.problem.variable_count(), random.below(4));
      const auto fits = [&](const Assignment& model) {
        return std::ranges::all_of(cube, [&](Literal literal) { return holds(model, literal); });
      };
      bool found = false;
      Work work = 0;
      const SatResult result = decide(
          cube, [&](const Assignment& model) { found = rig.problem.is_model(model) && fits(model); }, rig.stop, work);
      ASSERT_EQ(found, std::ranges::any_of(models, fits)) << trial;
      ASSERT_EQ(result, found ? SatResult::kSatisfiable : SatResult::kUnsatisfiable);
      refuted += found ? 0 : 1;
    }
  }
  EXPECT_GT(refuted, 50);
}

TEST(LookaheadDecider, LeavesToTheSatSolverWhatItGivesUpOn) {
  Random random(2);
  for (int trial = 0; trial < 6; ++trial) {
    CnfOpt problem;
    while (problem.variable_count() < 60) problem.add_variable(1);
    while (problem.clauses.size() < 250) problem.clauses.add(random_clause(random, 60, 3));
    const SearchRig rig(problem);
    SatOracle reference(problem, rig.stop);
    ModelCache models(60);
    CaseSplit cases(
        problem, models, [&](const Assignment& model) { models.add(model); },
        [&](ClauseView clause) { EXPECT_EQ(reference.solve(negation_of(clause)), SatResult::kUnsatisfiable); });
    cases.set_decider([&, decide = make_lookahead_decider(rig.search)](ClauseView cube, auto&&... rest) {
      return std::ssize(cube) < 3 * trial ? SatResult::kUnknown : decide(cube, rest...);
    });
    while (!cases.finished()) cases.advance(10'000, rig.stop);
    EXPECT_GT(cases.refuted().size(), 0U);
  }
}

TEST(FailedLiterals, FixesWhatOnlyProbingFindsAndOnlyWithinItsShare) {
  CnfOpt problem;
  for (int name = 1; name <= 4; ++name) problem.add_variable(name);
  for (const Clause& literals : {clause({1, 2}), clause({1, -2}), clause({-1, 3, 4}), clause({-1, 3, -4})}) {
    problem.clauses.add(literals);
  }
  for (const Work lp_work : {0, 1'000'000}) {
    Bounds bounds(problem);
    Trail trail(problem);
    for (const ClauseView literals : problem.clauses) trail.add_clause(literals);
    Node node(trail, bounds, 1, {}, 0, kUnlimitedWork);
    FailedLiterals(4).rule_out(node, lp_work);
    EXPECT_EQ(Clause(trail.literals().begin(), trail.literals().end()), lp_work > 0 ? clause({1, 3}) : Clause());
  }
}

}  // namespace
}  // namespace clausecut::testing
