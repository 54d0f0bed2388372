#include <gtest/gtest.h>

#include "cuts/sat_oracle.h"
#include "engines/clause_cuts/lookahead_decider.h"
#include "engines/clause_cuts/lp_rule.h"
#include "search/tree/tree_search.h"
#include "support/random_rows.h"

namespace clausecut::testing {
namespace {

TEST(LookaheadDecider, AgreesWithBruteForceOnCaseAfterCase) {
  Random random(1);
  int refuted = 0;
  for (int trial = 0; trial < 100; ++trial) {
    const SearchRig rig(random_mixed_problem(random));
    const std::vector<Assignment> models = all_models(rig.problem);
    const auto decider = make_lookahead_decider(rig.search);
    for (int question = 0; question < 6; ++question) {
      const Clause cube = random_clause(random, rig.problem.variable_count(), random.below(4));
      const auto fits = [&](const Assignment& model) {
        return std::ranges::all_of(cube, [&](Literal literal) { return holds(model, literal); });
      };
      bool found = false;
      const auto check = [&](const Assignment& model) { found = rig.problem.is_model(model) && fits(model); };
      SatResult result = SatResult::kUnknown;
      for (Work budget = 1; result == SatResult::kUnknown; budget = 1) result = decider->decide(cube, check, budget);
      ASSERT_EQ(found, std::ranges::any_of(models, fits)) << trial;
      ASSERT_EQ(result, found ? SatResult::kSatisfiable : SatResult::kUnsatisfiable);
      refuted += found ? 0 : 1;
    }
  }
  EXPECT_GT(refuted, 50);
}

/// Spends all that it is given on a shallow case, in vain.
class ShyDecider : public CaseSplit::Decider {
 public:
  ShyDecider(const Search& search, int depth) : inner_(make_lookahead_decider(search)), depth_(depth) {}
  SatResult decide(ClauseView cube, const SatSolver::ModelListener& on_model, Work& budget) override {
    if (std::ssize(cube) >= depth_) return inner_->decide(cube, on_model, budget);
    budget = 0;
    return SatResult::kUnknown;
  }
  double progress() const override { return 0; }

 private:
  std::unique_ptr<CaseSplit::Decider> inner_;
  int depth_;
};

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
    cases.set_decider(std::make_unique<ShyDecider>(rig.search, 3 * trial));
    while (!cases.finished()) cases.advance(10'000, rig.stop);
    EXPECT_GT(cases.refuted().size(), 0U);
  }
}

TEST(LpRule, FindsTheOptimumInSlicesOfAnySize) {
  for (int seed = 0; seed < 700 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    SearchRig rig(random_mixed_problem(random));
    if (seed % 5 == 0) rig.options.without.insert("lookahead");
    Relaxation relaxation(rig.problem);
    CutGenerator generator(rig.search, relaxation);
    TreeSearch tree(rig.search,
                    std::make_unique<LpRule>(rig.search, relaxation, nullptr, seed % 3 == 0 ? &generator : nullptr));
    while (!rig.bounds.closed()) tree.run(seed % 2 == 0 ? 1 : kUnlimitedWork);
    EXPECT_EQ(rig.bounds.upper(), brute_force_optimum(rig.problem));
  }
}

TEST(LpRule, NeedsFewerNodesWithProbing) {
  const auto nodes = [](const char* without) {
    Random random(1);
    SearchRig rig(rules_and_projects(random, 80, 30));
    rig.options.without.insert(without);
    Relaxation relaxation(rig.problem);
    TreeSearch(rig.search, std::make_unique<LpRule>(rig.search, relaxation)).run(kUnlimitedWork);
    return rig.statistics.nodes;
  };
  EXPECT_LT(nodes("cores"), nodes("lookahead"));
}

}  // namespace
}  // namespace clausecut::testing
