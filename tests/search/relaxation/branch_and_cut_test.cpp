#include "search/relaxation/branch_and_cut.h"

#include <gtest/gtest.h>

#include "cuts/support_clauses.h"
#include "cuts/zero_half.h"
#include "search/tree/plain_rule.h"
#include "support/brute_force.h"

namespace clausecut::testing {
namespace {

bool keeps(const Assignment& model, const Inequality& cut) {
  std::int64_t sum = 0;
  for (const Term& term : cut.terms) sum += holds(model, term.literal) ? term.coefficient : 0;
  return sum >= cut.at_least;
}

/// Clauses of two and three literals that mostly ask for the costly values, so that the LP is fractional.
CnfOpt fractional_problem(Random& random, Variable variables) {
  CnfOpt problem;
  const std::uint64_t spread = random.coin() ? 2 : 30;
  const Weight base = random.below(4) == 0 ? Weight{1} << 57 : 5;
  for (Variable variable = 0; variable < variables; ++variable) {
    problem.add_variable(static_cast<int>(variable) + 1);
    problem.weights[Literal(variable, variable % 2 == 0).index()] = base + random.below(spread);
  }
  for (auto count = (2 + random.below(4)) * variables; count > 0; --count) {
    Clause literals = random_clause(random, variables, 2 + random.below(2));
    for (Literal& literal : literals) {
      if (random.below(6) != 0) literal = Literal(literal.variable(), literal.variable() % 2 == 0);
    }
    problem.clauses.add(literals);
  }
  return problem;
}

/// At most one end of each edge, and as many vertices as possible.
CnfOpt stable_set(int vertices, std::initializer_list<std::pair<int, int>> edges) {
  CnfOpt problem;
  for (int name = 1; name <= vertices; ++name) problem.weights[Literal(problem.add_variable(name), false).index()] = 1;
  for (const auto& [one, other] : edges) problem.clauses.add(clause({-one, -other}));
  return problem;
}

TEST(CliqueSeparator, FindsTheCliqueThatNoClauseCutExpresses) {
  const CnfOpt problem = stable_set(4, {{1, 2}, {1, 3}, {2, 3}, {1, 4}, {2, 4}, {3, 4}});
  const std::vector<Inequality> cuts =
      CliqueSeparator(problem).separate(std::vector{0.5, 0.5, 0.5, 0.0}, kUnlimitedWork);
  ASSERT_EQ(cuts.size(), 1U);
  EXPECT_EQ(cuts[0].terms.size(), 4U);
  EXPECT_EQ(cuts[0].at_least, 3);
}

TEST(ZeroHalf, FindsAnOddCycle) {
  const CnfOpt problem = stable_set(5, {{1, 2}, {2, 3}, {3, 4}, {4, 5}, {5, 1}});
  Relaxation relaxation(problem);
  relaxation.solve();
  EXPECT_NEAR(relaxation.objective(), 2.5, 1e-9);
  Work work = 0;
  for (const Inequality& cut : zero_half_cuts(relaxation.tight_rows(1), relaxation.point(), kUnlimitedWork, work))
    relaxation.add(cut);
  relaxation.solve();
  EXPECT_NEAR(relaxation.objective(), 3, 1e-9);
}

TEST(Separators, CutOffThePointAndNoModel) {
  std::size_t cliques = 0;
  std::size_t halves = 0;
  for (int seed = 0; seed < 150 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const CnfOpt problem = fractional_problem(random, 10);
    const std::vector<Assignment> models = all_models(problem);
    Relaxation relaxation(problem);
    CliqueSeparator separator(problem);
    for (int round = 0; round < 4 && relaxation.solve() == LpStatus::kOptimal; ++round) {
      Work work = 0;
      std::vector<Inequality> cuts = zero_half_cuts(relaxation.tight_rows(1), relaxation.point(), kUnlimitedWork, work);
      halves += cuts.size();
      for (const Inequality& cut : separator.separate(relaxation.point(), kUnlimitedWork)) {
        cuts.push_back(cut);
        ++cliques;
      }
      for (const Inequality& cut : cuts) {
        EXPECT_TRUE(violates(relaxation.point(), cut));
        EXPECT_TRUE(std::ranges::all_of(models, [&](const Assignment& model) { return keeps(model, cut); }));
        relaxation.add(cut);
      }
    }
  }
  EXPECT_GT(cliques, 30U);
  EXPECT_GT(halves, 100U);
}

/// Domains of two or three values, and one table over all of them in which a combination pays, is forbidden or is free.
CnfOpt random_table(Random& random, int domains, bool complete) {
  CnfOpt problem;
  std::vector<Clause> entries(1);
  for (int index = 0; index < domains; ++index) {
    Clause domain(domains == 2 ? 2 + random.below(2) : 2);
    for (Literal& value : domain)
      value = {problem.add_variable(static_cast<int>(problem.variable_count()) + 1), random.coin()};
    problem.clauses.add(domain);
    std::vector<Clause> longer;
    for (const Clause& entry : entries) {
      for (const Literal value : domain) longer.emplace_back(entry).push_back(~value);
    }
    entries = longer;
  }
  const Variable first_cost = problem.variable_count();
  for (int index = 0; index < 4; ++index) {
    problem.weights[Literal(problem.add_variable(static_cast<int>(problem.variable_count()) + 1), true).index()] = 1;
  }
  for (Clause& entry : entries) {
    if (complete || random.below(6) != 0)
      entry.emplace_back(first_cost + random.below(4), complete || random.below(8) != 0);
    if (complete || random.below(6) != 0) problem.clauses.add(entry);
  }
  return problem;
}

TEST(SupportClauses, AreImplied) {
  std::size_t count = 0;
  for (int seed = 0; seed < 300; ++seed) {
    Random random(seed);
    const CnfOpt problem = random_table(random, 2 + seed % 2, false);
    const ClauseList supports = support_clauses(problem, StopToken());
    count += supports.size();
    for (const Assignment& model : all_models(problem)) {
      for (const ClauseView support : supports) ASSERT_TRUE(satisfies(model, support)) << seed;
    }
  }
  EXPECT_GT(count, 300U);
}

TEST(SupportClauses, MakeTheLpPayForAFullTable) {
  Random random(1);
  const CnfOpt problem = random_table(random, 3, true);
  Relaxation relaxation(problem);
  relaxation.solve();
  EXPECT_NEAR(relaxation.objective(), 0, 1e-9);
  const ClauseList supports = support_clauses(problem, StopToken());
  for (const ClauseView support : supports) relaxation.add(support);
  relaxation.solve();
  EXPECT_GE(relaxation.objective(), 0.5 - 1e-9);
}

/// Also checks that what it stored holds in each of `models` for which it must.
Cost run_branch_and_cut(SearchRig& rig, int seed, const std::vector<Assignment>& models) {
  Random random(seed);
  for (const char* name : {"cliques", "zero-half", "exchange"}) {
    if (random.coin()) rig.options.without.insert(name);
  }
  BranchAndCut engine(rig.search);
  while (engine.run(seed % 2 == 0 ? 1 : kUnlimitedWork) != 0) {
  }
  EXPECT_TRUE(rig.bounds.closed());
  EXPECT_LE(engine.lower(), rig.bounds.upper());
  std::size_t cursor = 0;
  for (const DerivedClause& derived : rig.store.read(cursor)) {
    for (const Assignment& model : models) {
      const bool exempt = derived.validity == Validity::kImproving && rig.problem.cost(model) >= rig.bounds.upper();
      EXPECT_TRUE(exempt || satisfies(model, derived.literals));
    }
  }
  return rig.bounds.upper();
}

TEST(BranchAndCut, AgreesWithBruteForce) {
  for (int seed = 0; seed < 500 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    SearchRig rig(seed % 3 == 0 ? fractional_problem(random, 10) : random_cnfopt(random));
    EXPECT_EQ(run_branch_and_cut(rig, seed, all_models(rig.problem)), brute_force_optimum(rig.problem));
  }
}

TEST(BranchAndCut, AgreesWithPlainSearchWhereItMustBranch) {
  std::int64_t nodes = 0;
  for (int seed = 0; seed < 60 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    SearchRig rig(fractional_problem(random, 32));
    SearchRig plain(rig.problem);
    TreeSearch(plain.search, std::make_unique<PlainRule>(plain.problem)).run(kUnlimitedWork);
    EXPECT_EQ(run_branch_and_cut(rig, seed, {}), plain.bounds.upper());
    nodes += rig.statistics.nodes;
  }
  EXPECT_GT(nodes, 70);
}

}  // namespace
}  // namespace clausecut::testing
