#include <gtest/gtest.h>

#include "base/technique.h"
#include "cuts/cut_checker.h"
#include "engines/cores/heavy_terms.h"
#include "schedule/earnings.h"
#include "schedule/optimize.h"
#include "search/share.h"
#include "search/turn.h"
#include "support/plain_search.h"
#include "support/random_rows.h"

namespace clausecut::testing {
namespace {

Pace steady_pace(double gain_per_slice, double start = 0) {
  Pace pace;
  for (int slice = 1; slice <= 100; ++slice) pace.record(1'000'000, start + slice * gain_per_slice);
  return pace;
}

TEST(Share, DividesWorkByParts) {
  std::array shares{Share(), Share(), Share(1e9)};
  const std::array parts{3.0, 1.0, 1.0};
  std::array<int, 3> turns{};
  for (int step = 0; step < 2000; ++step) {
    const auto next = std::ranges::min_element(shares, {}, &Share::clock) - shares.begin();
    shares[next].spend(1000, parts[next]);
    ++turns[next];
  }
  EXPECT_NEAR(turns[0], 1500, 2);
  EXPECT_EQ(turns[2], 0);
}

TEST(Turn, CreditsTheInnermostEngineOfTheSameSearch) {
  CnfOpt problem;
  problem.weights[Literal(problem.add_variable(1), true).index()] = 9;
  SearchRig rig(problem);
  SearchRig apart(problem);
  {
    Turn outer(rig.search, Technique::kCores);
    {
      Turn inner(rig.search, Technique::kDescent);
      const Turn foreign(apart.search, Technique::kLp);
      EXPECT_EQ(Turn::engine(), "descent");
      rig.bounds.offer({true});
      apart.bounds.offer({true});
    }
    Turn(rig.search, Technique::kDescent).spend(30);
    rig.bounds.raise_lower(4);
    outer.spend(100);
  }
  EXPECT_EQ(Turn::engine(), "");
  const auto summary = [](const EngineStatistics& engine) {
    return std::tuple(engine.name, engine.work, engine.solutions, engine.bound_gain);
  };
  ASSERT_EQ(rig.statistics.engines.size(), 2U);
  EXPECT_EQ(summary(rig.statistics.engines[0]), summary({"cores", 70, 0, 0, 4}));
  EXPECT_EQ(summary(rig.statistics.engines[1]), summary({"descent", 30, 0, 1, 0}));
}

TEST(Shares, FavourTheBoundThatIsClosingTheGap) {
  const double stalled = bound_share(steady_pace(0, 100), 100, 150, 1, 0.1);
  EXPECT_GT(bound_share(steady_pace(1), 100, 150, 1, 0.1), stalled);
  EXPECT_LT(bound_share(steady_pace(0, 90), 100, 150, 1, 0.1), stalled);
  EXPECT_EQ(bound_share(steady_pace(0, 100), 100, 102, 1, 0.1), 1);
}

TEST(Shares, FavourTheTreeThatMayEnd) {
  EXPECT_GT(tree_share({}, steady_pace(0.005), 250, 1), 10 * tree_share({}, steady_pace(1e-7), 250, 1));
  Pace hopeless = steady_pace(0, 0.5);
  hopeless.record(10 * kLongTurn, 0.5);
  EXPECT_GT(tree_share({}, steady_pace(1e-7), 250, 1), 4 * tree_share({}, hopeless, 250, 1));
}

TEST(Shares, FavourTheFinderThatStillGainsWhereTheGapIsWide) {
  constexpr Work kLongRun = 60'000'000'000;
  const auto share = [](double gain, Work run, double gap, bool holder = false) {
    return finder_share({}, steady_pace(gain), run, gap, 1000, holder);
  };
  EXPECT_GT(share(1, 100, 1), share(0, 100, 1));
  EXPECT_GT(share(1, kLongRun, 1), 2 * share(1, 100, 1));
  EXPECT_EQ(share(1, kLongRun, 0.1), share(1, 100, 1));
  EXPECT_GT(share(0, kLongRun, 1, true), 0.1);
  EXPECT_LT(share(0, kLongRun, 1), 0.02);
}

TEST(HeavyTerms, AreHardenedOnlyIfASolutionSparesThem) {
  CnfOpt problem;
  for (int name = 1; name <= 3; ++name) problem.add_variable(name);
  problem.weights = {1, 0, 10, 0, 10, 0};
  problem.clauses.add(clause({1, 2}));
  EXPECT_EQ(harden_heavy_terms(SearchRig(problem).search), clause({-2, -3}));
  problem.clauses.add(clause({2, 3}));
  EXPECT_TRUE(harden_heavy_terms(SearchRig(problem).search).empty());
}

TEST(Portfolio, AgreesWithBruteForceWhateverIsLeftOut) {
  Random random(7);
  for (int round = 0; round < 2500; ++round) {
    SCOPED_TRACE(round);
    SearchRig rig(random_mixed_problem(random));
    if (random.coin()) rig.options.parameters = {{"delay", 0}, {"restart-gain", 0}};
    if (random.below(4) == 0) rig.options.parameters["huge-size"] = 5;
    rig.options.seed = round;
    for (const std::string_view name : kTechniqueNames) {
      if (random.below(3) == 0) rig.options.without.emplace(name);
    }
    const std::vector<Assignment> models = all_models(rig.problem);
    if (!models.empty() && random.coin()) rig.bounds.offer(models[random.below(models.size())]);
    optimize(rig.search);
    ASSERT_TRUE(rig.bounds.closed() && rig.bounds.upper() == brute_force_optimum(rig.problem));

    std::size_t cursor = 0;
    for (const DerivedClause& derived : rig.store.read(cursor)) {
      for (const Assignment& model : models) {
        ASSERT_TRUE(derived.validity == Validity::kImproving || satisfies(model, derived.literals));
      }
    }
  }
}

Work work_of(const Statistics& statistics, std::string_view name) {
  const auto engine = std::ranges::find(statistics.engines, name, &EngineStatistics::name);
  return engine == statistics.engines.end() ? 0 : engine->work;
}

// These problems last long enough for every engine to have its turns.
TEST(Portfolio, AgreesWithPlainBranchingWhenNoEngineWaits) {
  Random random(8);
  Statistics all;
  for (int round = 0; round < 60; ++round) {
    SCOPED_TRACE(round);
    SearchRig rig(rules_and_projects(random, 70, 22));
    if (round % 3 == 0) rig.problem.rows.clear();
    rig.options.threads = round % 4 == 0 ? 2 : 1;
    rig.options.check_cuts = true;
    rig.options.parameters = {{"delay", round % 2 == 0 ? 0 : 0.001}, {"huge-size", round % 5 == 0 ? 100 : 1e9}};
    for (const char* name : {"tree", "cores", "elimination", "presolve"}) {
      if (random.below(3) != 0) rig.options.without.emplace(name);
    }
    optimize(rig.search);
    ASSERT_TRUE(rig.bounds.closed() && rig.bounds.upper() == by_plain_search(rig.problem));
    add_effort(all, rig.statistics);
  }
  for (const char* name :
       {"cores", "tree", "local-search", "improvement", "lp", "clause-cuts", "cutting-planes", "neighbourhoods"}) {
    EXPECT_GT(work_of(all, name), 0) << name;
  }
}

/// Each item goes into one of five equal bins, or costs its value. A bin that is used costs too.
CnfOpt equal_bins(Random& random) {
  constexpr int kItems = 9;
  CnfOpt problem;
  const auto priced = [&](Weight weight) {
    const Literal literal(problem.add_variable(static_cast<int>(problem.variable_count()) + 1), true);
    problem.weights[literal.index()] = weight;
    return literal;
  };
  std::vector<Inequality> bins(5);
  for (Inequality& bin : bins) bin.terms.push_back({100, priced(40)});
  for (int item = 0; item < kItems; ++item) {
    const auto size = static_cast<std::int64_t>(25 + random.below(40));
    Clause somewhere{priced(20 + random.below(40))};
    for (Inequality& bin : bins) {
      somewhere.push_back(priced(0));
      bin.terms.push_back({-size, somewhere.back()});
    }
    problem.clauses.add(somewhere);
  }
  for (const Inequality& bin : bins) problem.add_constraint(bin);
  return problem;
}

TEST(Portfolio, KeepsTheOptimumWhenItBreaksTheSymmetryOfRows) {
  Random random(9);
  int searched = 0;
  for (int round = 0; round < 12; ++round) {
    SCOPED_TRACE(round);
    SearchRig rig(equal_bins(random));
    SearchRig unbroken(rig.problem);
    unbroken.options.without = {"symmetry"};
    rig.options.parameters = {{"delay", 0}};
    rig.options.threads = round % 3 == 0 ? 2 : 1;
    optimize(rig.search);
    optimize(unbroken.search);
    ASSERT_TRUE(rig.bounds.closed() && rig.bounds.upper() == unbroken.bounds.upper());
    searched += static_cast<int>(work_of(rig.statistics, "symmetry") > 0);
  }
  EXPECT_GT(searched, 5);
}

TEST(Portfolio, PresolvesAHugeProblemOnceItProvesHard) {
  Random random(1);
  for (const double delay : {1000.0, 0.0001}) {
    SearchRig rig(rules_and_projects(random, 100, 30));
    rig.options.parameters = {{"delay", delay}, {"huge-size", 100}};
    rig.options.without = {"components", "clause-cuts"};
    optimize(rig.search);
    EXPECT_TRUE(rig.bounds.closed());
    EXPECT_EQ(work_of(rig.statistics, "presolve") > 0, delay < 1);
  }
}

TEST(Portfolio, SearchesAlikeWhetherOrNotItsCutsAreWatched) {
  Random random(9);
  int shown = 0;
  for (int round = 0; round < 400; ++round) {
    SCOPED_TRACE(round);
    const bool small = round % 40 != 0;
    SearchRig plain(small ? random_mixed_problem(random) : rules_and_projects(random, 90, 30));
    SearchRig watched(plain.problem);
    plain.options.parameters = {{"delay", 0}};
    plain.options.without = {"tree", "cores", "elimination"};
    watched.options = plain.options;
    CutChecker checker(plain.problem, plain.stop);
    watched.extensions.on_cut = [&](const Inequality& cut, std::string_view) {
      ++shown;
      EXPECT_EQ(checker.find_violating_model(cut), SatResult::kUnsatisfiable);
    };
    optimize(plain.search);
    optimize(watched.search);
    for (const EngineStatistics& engine : plain.statistics.engines) {
      ASSERT_EQ(work_of(watched.statistics, engine.name), engine.work) << engine.name;
    }
  }
  EXPECT_GT(shown, 0);
}

}  // namespace
}  // namespace clausecut::testing
