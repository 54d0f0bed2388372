#include <gtest/gtest.h>

#include "cuts/implied_clauses.h"
#include "cuts/tight_part.h"
#include "engines/clause_cuts/clause_cut_engine.h"
#include "support/random_rows.h"

namespace clausecut::testing {
namespace {

bool all_satisfy(const std::vector<Assignment>& models, ClauseView literals) {
  return std::ranges::all_of(models, [&](const Assignment& model) { return satisfies(model, literals); });
}

TEST(TightPart, HasTheRulesAndNotWhatHangsOnThem) {
  Random random(1);
  const CnfOpt part = tight_part(rules_and_projects(random, 50, 40));
  EXPECT_GT(part.clauses.size(), 200U);
  EXPECT_LT(part.names.back(), 50);
  EXPECT_TRUE(part.rows.empty() && part.terms().empty());
}

TEST(ImpliedClauses, FindsEveryUnitAndCutsOffAPointIfAnyPairDoes) {
  Random random(2);
  int with_pairs = 0;
  for (int round = 0; round < 500; ++round) {
    SCOPED_TRACE(round);
    const SearchRig rig(random_mixed_problem(random));
    const std::vector<Assignment> models = all_models(rig.problem);
    SatOracle oracle(rig.problem, rig.stop);
    ImpliedClauses separator(oracle, rig.problem.variable_count());
    std::vector<Clause> cuts;
    while (separator.find_units(1, kUnlimitedWork, cuts) != ImpliedClauses::Outcome::kDone) continue;
    if (models.empty()) {
      ASSERT_TRUE(cuts.back().empty());
      continue;
    }
    std::vector<double> point;
    for (Variable variable = 0; variable < rig.problem.variable_count(); ++variable) {
      const Literal literal(variable, models.front()[variable]);
      ASSERT_EQ(oracle.is_fixed(literal), all_satisfy(models, Clause{literal}));
      point.push_back(oracle.is_fixed(literal) ? (literal.positive() ? 1 : 0)
                                               : static_cast<double>(random.below(5)) / 4);
    }
    bool separable = false;
    for (std::uint32_t first = 0; first < rig.problem.weights.size(); ++first) {
      for (std::uint32_t second = 0; second < first / 2 * 2; ++second) {
        const Clause pair{Literal::from_index(first), Literal::from_index(second)};
        separable = separable || (violates(point, pair) && all_satisfy(models, pair));
      }
    }
    cuts.clear();
    while (separator.find_pairs(point, 1, kUnlimitedWork, cuts) != ImpliedClauses::Outcome::kDone) continue;
    ASSERT_EQ(!cuts.empty(), separable);
    for (const Clause& cut : cuts) ASSERT_TRUE(violates(point, cut) && all_satisfy(models, cut));
    with_pairs += separable ? 1 : 0;
  }
  EXPECT_GT(with_pairs, 50);
}

TEST(ClauseCutEngine, StoresOnlyImpliedClausesAndProvesOnlyTrueBounds) {
  Random random(3);
  int raised = 0;
  for (int round = 0; round < 600; ++round) {
    SCOPED_TRACE(round);
    SearchRig rig(random_mixed_problem(random));
    const Work run = 0;
    for (ClauseCutEngine engine(rig.search, run); engine.run(round % 2 == 0 ? 1 : kUnlimitedWork) > 0;) continue;
    const std::vector<Assignment> models = all_models(rig.problem);
    std::size_t cursor = 0;
    for (const DerivedClause& cut : rig.store.read(cursor)) ASSERT_TRUE(all_satisfy(models, cut.literals));
    ASSERT_LE(rig.bounds.lower(), brute_force_optimum(rig.problem));
    raised += rig.bounds.lower() > rig.problem.offset ? 1 : 0;
  }
  EXPECT_GT(raised, 300);
}

TEST(ClauseCutEngine, AsksForAPresolveOnceItHasFixedMuchOfAHardPart) {
  Random random(4);
  SearchRig rig(rules_and_projects(random, 200, 50));
  rig.store.allow_restart();
  const Work run = 0;
  ClauseCutEngine engine(rig.search, run);
  while (engine.run(1'000'000) > 0) continue;
  EXPECT_GT(engine.gain(), 0.1);
  EXPECT_GT(rig.store.take_restart().value_or(ClauseStore::Restart()).cuts.size(), 20U);
}

}  // namespace
}  // namespace clausecut::testing
