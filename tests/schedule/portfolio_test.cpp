#include <gtest/gtest.h>

#include "base/technique.h"
#include "engines/cores/heavy_terms.h"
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

TEST(Shares, FavourTheBoundThatIsClosingTheGap) {
  const double stalled = bound_share(steady_pace(0, 100), 100, 150, 1, 0.1);
  EXPECT_GT(bound_share(steady_pace(1), 100, 150, 1, 0.1), stalled);
  EXPECT_LT(bound_share(steady_pace(0, 90), 100, 150, 1, 0.1), stalled);
  EXPECT_EQ(bound_share(steady_pace(0, 100), 100, 102, 1, 0.1), 1);
}

TEST(Shares, FavourTheTreeThatMayEnd) {
  EXPECT_GT(tree_share(steady_pace(0.005), 250), 10 * tree_share(steady_pace(1e-7), 250));
  EXPECT_GT(tree_share(steady_pace(1e-7), 250), 4 * tree_share(steady_pace(0, 0.5), 250));
}

TEST(Shares, FavourTheFinderThatStillGainsWhereTheGapIsWide) {
  constexpr Work kLongRun = 60'000'000'000;
  const auto share = [](double gain, Work run, double gap, bool holder = false) {
    return finder_share(steady_pace(gain), run, gap, 1000, holder);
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
