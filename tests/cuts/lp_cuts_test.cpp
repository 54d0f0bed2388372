#include <gtest/gtest.h>

#include <map>

#include "cuts/clique_separator.h"
#include "cuts/cover_separator.h"
#include "cuts/rounding_cuts.h"
#include "cuts/zero_half.h"
#include "presolve/support_clauses.h"
#include "search/relaxation/relaxation.h"
#include "support/brute_force.h"
#include "support/fractional_problem.h"
#include "support/random_rows.h"

namespace clausecut::testing {
namespace {

/// At most one end of each edge, and as many vertices as possible.
CnfOpt stable_set(int vertices, std::initializer_list<std::pair<int, int>> edges) {
  CnfOpt problem;
  for (int name = 1; name <= vertices; ++name) problem.weights[Literal(problem.add_variable(name), false).index()] = 1;
  for (const auto& [one, other] : edges) problem.clauses.add(clause({-one, -other}));
  return problem;
}

TEST(CliqueSeparator, FindsTheCliqueThatNoClauseCutExpresses) {
  const CnfOpt problem = stable_set(4, {{1, 2}, {1, 3}, {2, 3}, {1, 4}, {2, 4}, {3, 4}});
  const std::vector<Inequality> cuts = CliqueSeparator(problem).find(std::vector{0.5, 0.5, 0.5, 0.0}, kUnlimitedWork);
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
      for (const Inequality& cut : separator.find(relaxation.point(), kUnlimitedWork)) {
        cuts.push_back(cut);
        ++cliques;
      }
      for (const Inequality& cut : cuts) {
        EXPECT_TRUE(violates(relaxation.point(), cut));
        EXPECT_TRUE(std::ranges::all_of(models, [&](const Assignment& model) { return satisfies(model, cut); }));
        relaxation.add(cut);
      }
    }
  }
  EXPECT_GT(cliques, 30U);
  EXPECT_GT(halves, 100U);
}

TEST(CoverSeparator, LiftsAnItemOutsideTheCover) {
  const Clause x = clause({1, 2, 3, 4});
  const std::vector rows{normal_row({{{-5, x[0]}, {-5, x[1]}, {-6, x[2]}, {-11, x[3]}}, -13})};
  const std::vector<Inequality> cuts = CoverSeparator(rows).find(std::vector{0.9, 0.9, 0.6, 0.0}, kUnlimitedWork);
  ASSERT_EQ(cuts.size(), 1U);
  ASSERT_EQ(literals_of(cuts[0]), negation_of(x));
  EXPECT_EQ(std::pair(cuts[0].terms[3].coefficient, room_of(cuts[0])), (std::pair<std::int64_t, std::int64_t>(2, 2)));
}

// The LP has fixings, as in a tree, and the cuts must hold without them.
TEST(Separators, OfRowsKeepEveryModel) {
  std::map<std::string, int> violated;
  for (int seed = 0; seed < 1500 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const CnfOpt problem = random_linear_problem(random, 10);
    const std::vector<Assignment> models = all_models(problem);
    Relaxation relaxation(problem);
    for (const Literal literal : random_clause(random, problem.variable_count(), random.below(3)))
      relaxation.fix(literal);
    CliqueSeparator cliques(problem);
    CoverSeparator covers(problem.rows);
    MirSeparator mir(problem.rows);
    GomorySeparator gomory(relaxation.simplex());
    for (int round = 0; round < 3 && relaxation.solve() == LpStatus::kOptimal; ++round) {
      for (MeteredSeparator* separator : std::initializer_list<MeteredSeparator*>{&cliques, &covers, &mir, &gomory}) {
        for (const Inequality& cut : separator->find(relaxation.point(), kUnlimitedWork)) {
          violated[separator->name()] += violates(relaxation.point(), cut) ? 1 : 0;
          EXPECT_TRUE(std::ranges::all_of(models, [&](const Assignment& model) { return satisfies(model, cut); }))
              << separator->name();
          relaxation.add(cut);
        }
      }
    }
  }
  for (const char* name : {"cliques", "covers", "mir", "gomory"}) EXPECT_GT(violated[name], 50) << name;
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

}  // namespace
}  // namespace clausecut::testing
