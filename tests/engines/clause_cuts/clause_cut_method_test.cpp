#include "schedule/clause_cut_method.h"

#include <gtest/gtest.h>

#include <functional>
#include <stdexcept>

#include "cuts/cut.h"
#include "engines/clause_cuts/root_loop.h"
#include "model/problem.h"
#include "schedule/optimize.h"
#include "support/brute_force.h"

namespace clausecut::testing {
namespace {

class ScriptedSeparator : public Separator {
 public:
  using Script = std::function<std::vector<Inequality>(const SeparationContext&)>;

  explicit ScriptedSeparator(Script script) : script_(std::move(script)) {}
  std::string name() const override { return "scripted"; }
  std::vector<Inequality> separate(const SeparationContext& context) override { return script_(context); }

 private:
  Script script_;
};

std::shared_ptr<Separator> always_proposing(const Inequality& cut) {
  return std::make_shared<ScriptedSeparator>([cut](const SeparationContext&) { return std::vector{cut}; });
}

/// `costly` lists the literals that cost 1. The input calls variable v by the number 10 v.
CnfOpt unit_cost_problem(int variables, std::initializer_list<std::initializer_list<int>> clauses,
                         std::initializer_list<int> costly) {
  CnfOpt problem;
  for (int variable = 1; variable <= variables; ++variable) problem.add_variable(10 * variable);
  for (const auto& numbers : clauses) problem.clauses.add(clause(numbers));
  for (const Literal literal : clause(costly)) problem.weights[literal.index()] = 1;
  return problem;
}

CnfOpt section_31() {
  return unit_cost_problem(3, {{-1, 2}, {1, -2}, {-1, -2, 3}, {-1, 2, -3}, {1, -2, -3}, {1, 2, 3}}, {3});
}

/// Proposition 2.2: a stable set in a complete graph.
CnfOpt clique_of_four() {
  return unit_cost_problem(4, {{-1, -2}, {-1, -3}, {-1, -4}, {-2, -3}, {-2, -4}, {-3, -4}}, {-1, -2, -3, -4});
}

/// Random 3-CNF near the threshold, where the LP is weak and both cuts and branching are needed.
CnfOpt tight_problem(Random& random, Variable variables) {
  CnfOpt problem;
  for (Variable variable = 0; variable < variables; ++variable) {
    problem.add_variable(static_cast<int>(variable) + 1);
    const Literal costly(variable, random.coin());
    problem.weights[costly.index()] = random.below(11);
  }
  while (problem.clauses.size() < 4 * variables) problem.clauses.add(random_clause(random, variables, 3));
  return problem;
}

std::string error_of(SearchRig& rig) {
  try {
    solve_with_clause_cuts(rig.search);
  } catch (const std::exception& error) {
    return error.what();
  }
  return "no error";
}

void draw_options(SearchRig& rig, Random& random) {
  rig.options.seed = random.below(3);
  rig.options.tree_cuts = random.coin();
  rig.options.check_cuts = random.coin();
  rig.options.count_feasible_nodes = random.coin();
  if (random.coin()) rig.options.max_cuts = static_cast<int>(random.below(4));
  if (random.below(10) == 0) rig.options.cut_seconds = 0;
  if (random.below(4) == 0) rig.extensions.separators.push_back(make_short_clause_separator());
  if (random.coin()) {
    rig.extensions.select_clause = [](std::span<const Clause> violated, const auto&) { return violated.size() - 1; };
  }
}

class EachMethod : public ::testing::TestWithParam<Method> {};
INSTANTIATE_TEST_SUITE_P(ClauseCuts, EachMethod, ::testing::Values(Method::kLcca, Method::kIcca, Method::kMilp));

TEST_P(EachMethod, AgreesWithBruteForceUnderAnyOptionsAndDerivesOnlyImpliedClauses) {
  Random random(static_cast<std::uint64_t>(GetParam()));
  for (int trial = 0; trial < 1000; ++trial) {
    SCOPED_TRACE(trial);
    SearchRig rig(trial % 4 == 0 ? tight_problem(random, 9) : random_cnfopt(random, 10));
    rig.options.method = GetParam();
    draw_options(rig, random);
    const std::vector<Assignment> models = all_models(rig.problem);
    rig.extensions.on_cut = [&](const Inequality& cut, std::string_view) {
      for (const Assignment& model : models) ASSERT_TRUE(satisfies(model, cut));
    };
    solve_with_clause_cuts(rig.search);

    ASSERT_TRUE(rig.bounds.closed());
    ASSERT_TRUE(rig.bounds.upper() == brute_force_optimum(rig.problem));
    ASSERT_LE(rig.statistics.feasible_nodes, rig.statistics.nodes);
    ASSERT_TRUE(rig.options.tree_cuts || rig.statistics.cuts <= rig.options.max_cuts);
    std::size_t cursor = 0;
    for (const DerivedClause& derived : rig.store.read(cursor)) {
      if (derived.validity != Validity::kImplied) continue;
      for (const Assignment& model : models) ASSERT_TRUE(satisfies(model, derived.literals));
    }
  }
}

TEST_P(EachMethod, AStoppedSearchClaimsNothing) {
  SearchRig rig(section_31());
  rig.options.method = GetParam();
  rig.stop.request();
  solve_with_clause_cuts(rig.search);
  EXPECT_FALSE(rig.bounds.closed());
}

TEST(ClauseCutMethod, AllMethodsAgreeBeyondTheReachOfBruteForce) {
  Random random(7);
  for (int trial = 0; trial < 8; ++trial) {
    const CnfOpt problem = tight_problem(random, 40);
    SearchRig baseline(problem);
    baseline.options.method = Method::kMilp;
    solve_with_clause_cuts(baseline.search);
    EXPECT_EQ(baseline.statistics.cuts, 0);
    for (const Method method : {Method::kLcca, Method::kIcca}) {
      SearchRig rig(problem);
      rig.options.method = method;
      draw_options(rig, random);
      rig.options.threads = 1 + trial % 3;
      solve_with_clause_cuts(rig.search);
      ASSERT_TRUE(rig.bounds.closed() && rig.bounds.upper() == baseline.bounds.upper()) << trial;
    }
  }
}

bool root_loop_splits_cases(const CnfOpt& problem, const Options& options) {
  SearchRig rig(problem);
  rig.options = options;
  Relaxation relaxation(rig.problem);
  CutGenerator generator(rig.search, relaxation);
  run_root_loop(rig.search, relaxation, generator);
  return !generator.oracle().cases().refuted().empty();
}

TEST(ClauseCutMethod, ATreeThatFollowsTheCaseSplitFindsTheOptimum) {
  // Only a hard formula is split, and not every draw is one.
  for (std::uint64_t seed = 6; seed < 30; ++seed) {
    Random random(seed);
    CnfOpt problem = tight_problem(random, 190);
    while (problem.clauses.size() < 810) problem.clauses.add(random_clause(random, 190, 3));
    SearchRig rig(problem);
    rig.options.max_cuts = 5;
    if (!root_loop_splits_cases(problem, rig.options)) continue;

    solve_with_clause_cuts(rig.search);
    SearchRig reference(problem);
    optimize(reference.search);
    ASSERT_TRUE(rig.bounds.closed() && rig.bounds.upper() == reference.bounds.upper()) << seed;
    if (rig.statistics.nodes == 1) continue;

    rig.options.without = {"case-split"};
    EXPECT_FALSE(root_loop_splits_cases(problem, rig.options));
    return;
  }
  FAIL() << "no formula needed both the case split and the tree";
}

TEST(ClauseCutMethod, OneCutSolvesSection31AndIsReportedInTheInputsNumbering) {
  SearchRig rig(section_31());
  rig.options.method = Method::kIcca;
  std::vector<Clause> cuts;
  std::vector<CutRound> rounds;
  rig.extensions.on_cut = [&](const Inequality& cut, std::string_view separator) {
    EXPECT_EQ(separator, "icca");
    cuts.push_back(clause_of(cut).value());
  };
  rig.extensions.on_round = [&](const CutRound& round) { rounds.push_back(round); };
  solve_with_clause_cuts(rig.search);

  EXPECT_EQ(cuts, std::vector<Clause>{clause({30})});
  ASSERT_EQ(rounds.size(), 1U);
  EXPECT_EQ(rounds[0].length_after, 1);
  EXPECT_GE(rounds[0].sat_calls, 1);
  EXPECT_NEAR(rig.statistics.root_lp_bound.value(), 0, 1e-6);
  EXPECT_NEAR(rig.statistics.root_bound.value(), 1, 1e-6);
  EXPECT_EQ(rig.statistics.mean_cut_length(), 1);
  EXPECT_EQ(rig.statistics.nodes, 1);
}

TEST(ClauseCutMethod, RootCutsReturnsTheCutsAndDoesNotBranch) {
  SearchRig rig(section_31());
  const std::vector<Inequality> cuts = root_cuts(rig.search);
  ASSERT_EQ(cuts.size(), 1U);
  EXPECT_EQ(clause_of(cuts[0]), clause({3}));
  EXPECT_EQ(rig.statistics.nodes, 0);
}

TEST(ClauseCutMethod, CutsStayAtTheRootUnlessAskedFor) {
  for (const bool tree_cuts : {false, true}) {
    Random random(8);
    SearchRig rig(tight_problem(random, 40));
    rig.options.max_cuts = 2;
    rig.options.tree_cuts = tree_cuts;
    solve_with_clause_cuts(rig.search);
    EXPECT_EQ(rig.statistics.cuts > 2, tree_cuts);
  }
}

TEST(ClauseCutMethod, ObservedNodesAreThoseThatAreCountedAsFeasible) {
  Random random(9);
  for (int trial = 0; trial < 50; ++trial) {
    SearchRig rig(tight_problem(random, 9));
    rig.options.method = Method::kMilp;
    rig.options.count_feasible_nodes = true;
    const std::vector<Assignment> models = all_models(rig.problem);
    std::int64_t feasible = 0;
    rig.extensions.on_node = [&](const NodeReport& node) {
      const Clause forbidding = negation_of(integral_literals(node.point));
      feasible += std::ranges::any_of(models, [&](const Assignment& model) { return !satisfies(model, forbidding); });
    };
    solve_with_clause_cuts(rig.search);
    ASSERT_EQ(rig.statistics.feasible_nodes, feasible) << trial;

    SearchRig uncounted(rig.problem);
    uncounted.options.method = Method::kMilp;
    solve_with_clause_cuts(uncounted.search);
    ASSERT_EQ(uncounted.statistics.nodes, rig.statistics.nodes) << "counting changed the search";
  }
}

TEST(UserSeparators, ACliqueInequalityClosesTheGapThatClauseCutsCannot) {
  SearchRig rig(clique_of_four());
  rig.options.check_cuts = true;
  Inequality at_most_one{{}, -1};
  for (const Literal literal : clause({1, 2, 3, 4})) at_most_one.terms.push_back({-1, literal});
  rig.extensions.separators.push_back(always_proposing(at_most_one));
  solve_with_clause_cuts(rig.search);
  EXPECT_NEAR(rig.statistics.root_lp_bound.value(), 2, 1e-6);
  EXPECT_NEAR(rig.statistics.root_bound.value(), 3, 1e-6);
  EXPECT_EQ(rig.statistics.cuts, 0);
}

TEST(UserSeparators, TheCheckNamesTheSeparatorOfAnInvalidCut) {
  SearchRig rig(clique_of_four());
  rig.options.method = Method::kMilp;
  rig.options.check_cuts = true;
  rig.extensions.separators.push_back(always_proposing(Inequality::of_clause(clause({-2}))));
  EXPECT_EQ(error_of(rig),
            "separator 'scripted' made an invalid cut: a model of the hard clauses violates 1 ~x20 >= 1");
}

TEST(UserSeparators, ACutOfTheIncumbentIsRefusedWithoutTheCheck) {
  SearchRig rig(clique_of_four());
  rig.extensions.separators.push_back(always_proposing(Inequality::of_clause({})));
  EXPECT_NE(error_of(rig).find("'scripted' made an invalid cut"), std::string::npos);
}

TEST(UserSeparators, MalformedCutsAndChoicesGetAClearError) {
  const Inequality unknown_variable = Inequality::of_clause(clause({5}));
  const Inequality overflowing{{{INT64_MIN, Literal(0, false)}}, INT64_MAX};
  for (const Inequality& cut : {unknown_variable, overflowing}) {
    SearchRig rig(clique_of_four());
    rig.extensions.separators.push_back(always_proposing(cut));
    EXPECT_NE(error_of(rig).find("'scripted' made a malformed cut"), std::string::npos);
  }
  SearchRig rig(section_31());
  rig.extensions.select_clause = [](std::span<const Clause> violated, const auto&) { return violated.size(); };
  EXPECT_NE(error_of(rig).find("the selection rule chose position"), std::string::npos);
}

}  // namespace
}  // namespace clausecut::testing
