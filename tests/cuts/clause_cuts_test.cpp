#include <gtest/gtest.h>

#include <algorithm>

#include "cuts/clause_separators.h"
#include "cuts/cut.h"
#include "cuts/cut_checker.h"
#include "cuts/short_clause_separator.h"
#include "model/problem.h"
#include "search/relaxation/lp_state.h"
#include "support/brute_force.h"

namespace clausecut::testing {
namespace {

CnfOpt formula_of(int variables, std::initializer_list<std::initializer_list<int>> clauses) {
  CnfOpt problem;
  for (int name = 1; name <= variables; ++name) problem.add_variable(name);
  for (const auto& numbers : clauses) problem.clauses.add(clause(numbers));
  return problem;
}

struct SeparatorRig {
  explicit SeparatorRig(CnfOpt given) : problem(std::move(given)) {}

  std::vector<Clause> cuts(Separator& separator, const std::vector<double>& point) {
    std::vector<Clause> clauses;
    for (const Inequality& cut :
         separator.separate({point, problem.names, oracle, stop, LpState(problem, Relaxation(problem))})) {
      clauses.push_back(clause_of(cut).value());
    }
    return clauses;
  }

  CnfOpt problem;
  StopToken stop;
  SatOracle oracle{problem, stop};
  IntegralClauseSeparator icca;
  LearnedClauseSeparator lcca{oracle};
  ShortClauseSeparator short_clauses;
};

std::vector<double> random_lp_point(Random& random, Variable variables) {
  std::vector<double> point(variables);
  for (double& value : point) value = random.below(3) == 0 ? random.fraction() : static_cast<double>(random.coin());
  return point;
}

bool all_models_satisfy(const std::vector<Assignment>& models, const Clause& cut) {
  return std::ranges::all_of(models, [&](const Assignment& model) { return satisfies(model, cut); });
}

/// Each literal is the only true one in some model: the core is minimal, and the cut touches the hull (Section 2.4).
bool every_literal_supports(const std::vector<Assignment>& models, const Clause& cut) {
  return std::ranges::all_of(cut, [&](Literal only) {
    return std::ranges::any_of(models, [&](const Assignment& model) {
      return std::ranges::all_of(cut, [&](Literal literal) { return holds(model, literal) == (literal == only); });
    });
  });
}

TEST(PaperExamples, BothSeparatorsFindTheMissingFacetOfSection31) {
  const CnfOpt problem = formula_of(3, {{-1, 2}, {1, -2}, {-1, -2, 3}, {-1, 2, -3}, {1, -2, -3}, {1, 2, 3}});
  SeparatorRig first(problem);
  SeparatorRig second(problem);
  EXPECT_EQ(first.cuts(first.icca, {0.5, 0.5, 0}), std::vector<Clause>{clause({3})});
  EXPECT_EQ(second.cuts(second.lcca, {0.5, 0.5, 0}), std::vector<Clause>{clause({3})});
}

TEST(PaperExamples, ProbingCutsThePointOfSection34ThatIccaCannot) {
  SeparatorRig rig(formula_of(2, {{-1, -2}, {-1, 2}}));
  EXPECT_TRUE(rig.cuts(rig.icca, {0.5, 0.5}).empty());
  EXPECT_EQ(rig.cuts(rig.short_clauses, {0.5, 0.5}), std::vector<Clause>{clause({-1})});
}

TEST(PaperExamples, LccaCutsThePointOfSection34OnceTheSolverHasTriedX) {
  SeparatorRig rig(formula_of(2, {{-1, -2}, {-1, 2}}));
  EXPECT_EQ(rig.oracle.solve(clause({1})), SatResult::kUnsatisfiable);
  EXPECT_EQ(rig.cuts(rig.lcca, {0.5, 0.5}), std::vector<Clause>{clause({-1})});
}

TEST(PaperExamples, NoClauseCutSeparatesTheCentreOfAClique) {
  SeparatorRig rig(formula_of(4, {{-1, -2}, {-1, -3}, {-1, -4}, {-2, -3}, {-2, -4}, {-3, -4}}));
  const std::vector<double> centre(4, 0.5);
  EXPECT_TRUE(rig.cuts(rig.icca, centre).empty());
  EXPECT_TRUE(rig.cuts(rig.lcca, centre).empty());
  EXPECT_TRUE(rig.cuts(rig.short_clauses, centre).empty());
}

TEST(ClauseSeparators, CutsAreImpliedViolatedAndMinimalAndExistWheneverTheIntegralPartFails) {
  Random random(1);
  int cuts_beyond_icca = 0;
  for (int trial = 0; trial < 1000; ++trial) {
    SeparatorRig rig(random_cnfopt(random, 9));
    const std::vector<Assignment> models = all_models(rig.problem);
    for (int call = 0; call < 8; ++call) {
      const std::vector<double> point = random_lp_point(random, rig.problem.variable_count());
      const bool fails = all_models_satisfy(models, negation_of(integral_literals(point)));
      const bool learned = random.coin();
      const std::vector<Clause> cuts = learned ? rig.cuts(rig.lcca, point) : rig.cuts(rig.icca, point);
      if (fails || !learned) {
        ASSERT_EQ(cuts.size(), fails ? 1U : 0U) << trial;
      }
      for (const Clause& cut : cuts) {
        ASSERT_TRUE(violates(point, cut) && all_models_satisfy(models, cut)) << trial;
        ASSERT_TRUE(every_literal_supports(models, cut)) << trial;
        cuts_beyond_icca += fails ? 0 : 1;
      }
    }
    rig.oracle.for_each_learned([&](ClauseView known) {
      EXPECT_TRUE(all_models_satisfy(models, {known.begin(), known.end()})) << trial;
    });
  }
  EXPECT_GT(cuts_beyond_icca, 0);
}

TEST(ShortClauses, CutsAreShortImpliedAndViolated) {
  Random random(2);
  std::size_t binary = 0;
  for (int trial = 0; trial < 1000; ++trial) {
    SeparatorRig rig(random_cnfopt(random, 9));
    const std::vector<Assignment> models = all_models(rig.problem);
    const std::vector<double> point = random_lp_point(random, rig.problem.variable_count());
    for (const Clause& cut : rig.cuts(rig.short_clauses, point)) {
      ASSERT_TRUE(cut.size() <= 2 && violates(point, cut) && all_models_satisfy(models, cut)) << trial;
      binary += cut.size() / 2;
    }
  }
  EXPECT_GT(binary, 0U);
}

TEST(ShortClauses, FindsAnImplicationThatTheLpMisses) {
  SeparatorRig rig(formula_of(4, {{-1, 2}, {-1, 3}, {-2, -3, 4}}));
  EXPECT_EQ(rig.cuts(rig.short_clauses, {0.5, 0.5, 0.5, 0}), std::vector<Clause>{clause({-1, 4})});
}

TEST(Strengthening, KnownModelsSaveCalls) {
  SeparatorRig rig(formula_of(3, {{1, 2, 3}}));
  EXPECT_EQ(rig.oracle.strengthen(clause({1, 2, 3})).size(), 3U);
  const auto calls = rig.oracle.effort().sat.calls;
  EXPECT_EQ(rig.oracle.strengthen(clause({1, 2, 3})).size(), 3U);
  EXPECT_EQ(rig.oracle.effort().sat.calls, calls);
}

TEST(Strengthening, AStopLeavesTheClauseImplied) {
  SeparatorRig rig(formula_of(3, {{1, 2}}));
  rig.stop.request();
  Clause kept = rig.oracle.strengthen(clause({1, 2, 3}));
  std::ranges::sort(kept);
  EXPECT_EQ(kept, clause({1, 2, 3}));
}

TEST(Strengthening, ACoreTooLongToGuessIsStillMadeMinimal) {
  CnfOpt problem = formula_of(200, {});
  Clause all;
  Clause needed;
  for (Variable variable = 0; variable < 200; ++variable) {
    all.emplace_back(variable, true);
    if (variable % 2 == 0) needed.push_back(all.back());
  }
  problem.clauses.add(needed);
  SeparatorRig rig(problem);
  Clause kept = rig.oracle.strengthen(all);
  std::ranges::sort(kept);
  EXPECT_EQ(kept, needed);
}

TEST(CaseSplit, ForbidsOnlyCasesWithoutAModelHoweverItsWorkIsSliced) {
  Random random(6);
  const StopToken stop;
  std::size_t forbidden = 0;
  for (int trial = 0; trial < 12; ++trial) {
    const auto variables = static_cast<Variable>(20 + 7 * trial);
    CnfOpt problem = formula_of(static_cast<int>(variables), {});
    while (problem.clauses.size() < 4.3 * variables) problem.clauses.add(random_clause(random, variables, 3));
    SatOracle reference(problem, stop);
    ModelCache models(variables);
    const auto keep_model = [&](const Assignment& model) {
      EXPECT_TRUE(problem.is_model(model));
      models.add(model);
    };
    CaseSplit cases(problem, models, keep_model, [&](ClauseView refuted) {
      EXPECT_EQ(reference.solve(negation_of(refuted)), SatResult::kUnsatisfiable) << trial;
    });
    while (!cases.finished()) cases.advance(1000 + static_cast<Work>(random.below(100'000)), stop);
    forbidden += cases.refuted().size();

    if (reference.solve({}) == SatResult::kUnsatisfiable) {
      ASSERT_EQ(cases.refuted().size(), 1U);
      EXPECT_TRUE(cases.refuted()[0].empty());
      continue;
    }
    Clause path;
    const auto on_path = [&](Literal literal) { return std::ranges::count(path, literal) != 0; };
    while (const auto variable = cases.next_variable(on_path))
      path.emplace_back(*variable, reference.model()[*variable]);
    EXPECT_FALSE(path.empty());
  }
  EXPECT_GT(forbidden, 12U);
}

TEST(Oracle, RefusesWhatDoesNotFitTheProblem) {
  SeparatorRig rig(formula_of(2, {{1, 2}}));
  EXPECT_THROW(rig.oracle.solve(clause({3})), std::invalid_argument);
  EXPECT_THROW(rig.oracle.propagate(clause({-3})), std::invalid_argument);
  EXPECT_THROW(rig.oracle.strengthen(clause({1, 3})), std::invalid_argument);
  EXPECT_THROW(rig.oracle.violated_learned(std::vector{0.5}), std::invalid_argument);
}

TEST(ClausePool, ScanAgreesWithAPlainOne) {
  Random random(3);
  ClausePool pool;
  std::vector<Clause> plain;
  for (int count = 0; count < 2000; ++count) {
    plain.push_back(random_clause(random, 16, 1 + random.below(14)));
    pool.add(plain.back());
  }
  std::ranges::stable_sort(plain, {}, &Clause::size);
  for (int trial = 0; trial < 100; ++trial) {
    const std::vector<double> point = random_lp_point(random, 16);
    std::vector<Clause> expected = plain;
    std::erase_if(expected, [&](const Clause& known) { return !violates(point, known); });
    ASSERT_EQ(pool.violated(point), expected);
    ASSERT_EQ(pool.violated(point, 1), std::vector<Clause>{expected.at(0)});
  }
}

TEST(ClausePool, AFullPoolKeepsItsShortClausesAndTheNewest) {
  Random random(4);
  ClausePool pool(1000);
  pool.add(clause({1, 2}));
  for (int count = 0; count < 2000; ++count) {
    const Clause newest = random_clause(random, 30, 3 + random.below(20));
    pool.add(newest);
    ASSERT_LE(pool.literal_count(), 1000U);
    const ClauseList held = pool.clauses(newest.size());
    ASSERT_TRUE(std::ranges::equal(held[held.size() - 1], newest));
    ASSERT_TRUE(std::ranges::equal(held[0], clause({1, 2})));
  }
  EXPECT_EQ(pool.clauses().size(), pool.size());
}

TEST(ModelCache, ForgetsTheOldestModelsWithoutMixingThem) {
  ModelCache cache(2);
  EXPECT_FALSE(cache.extends({}));
  cache.add({true, false});
  EXPECT_TRUE(cache.extends(clause({1, -2})));
  for (int count = 0; count < 5000; ++count) cache.add({false, true});
  EXPECT_FALSE(cache.extends(clause({1})) || cache.extends(clause({-2})));
  EXPECT_TRUE(cache.extends(clause({-1, 2})));
}

TEST(CutChecker, AgreesWithBruteForceOnAnyInequality) {
  Random random(5);
  const StopToken stop;
  for (int trial = 0; trial < 500; ++trial) {
    const CnfOpt problem = random_cnfopt(random, 8);
    const std::vector<Assignment> models = all_models(problem);
    CutChecker checker(problem, stop);
    for (int call = 0; call < 6; ++call) {
      Inequality cut{{}, static_cast<std::int64_t>(random.below(7)) - 3};
      for (auto terms = random.below(7); terms > 0; --terms) {
        const Literal literal = random_clause(random, problem.variable_count(), 1).front();
        cut.terms.push_back({static_cast<std::int64_t>(random.below(6)) - 2, literal});
      }
      const bool valid = std::ranges::all_of(models, [&](const Assignment& model) { return satisfies(model, cut); });
      ASSERT_EQ(checker.find_violating_model(normalized_cut(cut, problem.variable_count())),
                valid ? SatResult::kUnsatisfiable : SatResult::kSatisfiable);
    }
  }
}

}  // namespace
}  // namespace clausecut::testing
