#include <gtest/gtest.h>

#include "base/technique.h"
#include "engines/cores/heavy_terms.h"
#include "engines/improvement/improvement.h"
#include "schedule/optimize.h"
#include "schedule/scheduler.h"
#include "schedule/share.h"
#include "support/brute_force.h"

namespace clausecut::testing {
namespace {

class CountingEngine : public Engine {
 public:
  explicit CountingEngine(Work& total) : total_(total) {}
  Work run(Work budget) override {
    total_ += budget;
    return budget;
  }

 private:
  Work& total_;
};

Pace steady_pace(double gain_per_slice, double start = 0) {
  Pace pace;
  for (int slice = 1; slice <= 100; ++slice) pace.record(1'000'000, start + slice * gain_per_slice);
  return pace;
}

TEST(Scheduler, DividesWorkByShares) {
  Work favoured = 0;
  Work other = 0;
  Work delayed = 0;
  Scheduler scheduler;
  scheduler.add(std::make_unique<CountingEngine>(favoured), 0, [](Work) { return 3.0; });
  scheduler.add(std::make_unique<CountingEngine>(other), 0, [](Work) { return 1.0; });
  scheduler.add(std::make_unique<CountingEngine>(delayed), kUnlimitedWork, [](Work) { return 1.0; });
  for (int step = 0; step < 2000; ++step) scheduler.step();
  EXPECT_NEAR(static_cast<double>(favoured) / static_cast<double>(other), 3, 0.05);
  EXPECT_EQ(delayed, 0);
}

TEST(Shares, FavourWhatIsClosingTheGap) {
  EXPECT_GT(bound_share(steady_pace(1), 100, 150, 0.1), bound_share(steady_pace(0, 100), 100, 150, 0.1));
  EXPECT_GT(bound_share(steady_pace(0, 100), 100, 150, 0.1), bound_share(steady_pace(0, 90), 100, 150, 0.1));
  EXPECT_GT(tree_share(steady_pace(0.005), 250), 10 * tree_share(steady_pace(0, 0.5), 250));
  EXPECT_GT(finder_share(steady_pace(1), 100, 1000, false), finder_share(steady_pace(0), 100, 1000, false));
  constexpr Work kLongRun = 60'000'000'000;
  EXPECT_GT(finder_share(steady_pace(1), kLongRun, 1000, false), 2 * finder_share(steady_pace(1), 100, 1000, false));
  EXPECT_GT(finder_share(steady_pace(0), kLongRun, 1000, true), 0.1);
  EXPECT_LT(finder_share(steady_pace(0), kLongRun, 1000, false), 0.02);
}

TEST(Improvement, NearlyAlwaysReachesTheOptimumOfSmallProblems) {
  Random random(6);
  int reached = 0;
  constexpr int kRounds = 300;
  for (int round = 0; round < kRounds; ++round) {
    SearchRig rig(random_cnfopt(random));
    const Cost optimum = brute_force_optimum(rig.problem);
    Improvement(rig.search, round).run(300'000);
    ASSERT_TRUE(rig.bounds.lower() <= optimum && optimum <= rig.bounds.upper());
    reached += static_cast<int>(rig.bounds.upper() == optimum);
  }
  EXPECT_GT(reached, kRounds * 9 / 10);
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
  for (int round = 0; round < 1500; ++round) {
    SCOPED_TRACE(round);
    SearchRig rig(random_cnfopt(random));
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

}  // namespace
}  // namespace clausecut::testing
