#include "search/tree/tree_search.h"

#include <gtest/gtest.h>

#include "search/tree/plain_rule.h"
#include "support/brute_force.h"

namespace clausecut::testing {
namespace {

/// Pauses at every other visit.
class HesitantRule : public PlainRule {
 public:
  using PlainRule::PlainRule;
  Verdict visit(Node& node) override { return ++visits_ % 2 == 1 ? Verdict::pause() : PlainRule::visit(node); }

 private:
  int visits_ = 0;
};

TreeSearch plain_tree(const SearchRig& rig) { return {rig.search, std::make_unique<PlainRule>(rig.problem)}; }

TEST(TreeSearch, FindsTheOptimumInSlicesWithTrueBoundsOnTheWay) {
  Random random(1);
  for (int round = 0; round < 1000; ++round) {
    SearchRig rig(random_cnfopt(random));
    const Cost optimum = brute_force_optimum(rig.problem);
    TreeSearch tree = plain_tree(rig);
    double progress = 0;
    while (tree.run(1) != 0) {
      ASSERT_TRUE(rig.bounds.lower() <= optimum);
      ASSERT_GE(tree.progress(), progress);
      progress = tree.progress();
    }
    ASSERT_TRUE(rig.bounds.closed() && rig.bounds.upper() == optimum) << round;
  }
}

TEST(TreeSearch, APauseChangesNeitherTheAnswerNorTheNodeCount) {
  Random random(2);
  for (int round = 0; round < 200; ++round) {
    SearchRig steady(random_cnfopt(random));
    SearchRig hesitant(steady.problem);
    TreeSearch steady_tree = plain_tree(steady);
    TreeSearch hesitant_tree(hesitant.search, std::make_unique<HesitantRule>(hesitant.problem));
    while (steady_tree.run(1) != 0) continue;
    while (hesitant_tree.run(1) != 0) continue;
    ASSERT_TRUE(hesitant.bounds.closed() && hesitant.bounds.upper() == steady.bounds.upper());
    ASSERT_EQ(hesitant.statistics.nodes, steady.statistics.nodes);
  }
}

TEST(TreeSearch, UnitsThatArriveInMidSearchKeepTheOptimum) {
  Random random(3);
  for (int round = 0; round < 500; ++round) {
    SearchRig rig(random_cnfopt(random));
    const std::vector<Assignment> models = all_models(rig.problem);
    TreeSearch tree = plain_tree(rig);
    while (tree.run(1) != 0) {
      const Literal unit = random_clause(random, rig.problem.variable_count(), 1).front();
      const auto allows = [&](const Assignment& model) {
        return holds(model, unit) || rig.problem.cost(model) >= rig.bounds.upper();
      };
      if (std::ranges::all_of(models, allows)) rig.store.add(Clause{unit}, Validity::kImproving);
    }
    ASSERT_TRUE(rig.bounds.closed() && rig.bounds.upper() == brute_force_optimum(rig.problem)) << round;
  }
}

TEST(TreeSearch, SubtreesGivenAwayCoverTheSpaceAndLeaveTheLowerBoundToTheOwner) {
  Random random(4);
  for (int round = 0; round < 500; ++round) {
    SearchRig rig(random_cnfopt(random));
    const Cost optimum = brute_force_optimum(rig.problem);
    TreeSearch tree = plain_tree(rig);
    std::vector<Subtree> open(1);
    while (!open.empty()) {
      tree.adopt(open.back());
      open.pop_back();
      while (tree.run(1) != 0) {
        if (auto subtree = random.coin() ? tree.give_away() : std::nullopt) open.push_back(*subtree);
        Cost least = std::min(tree.lower_bound(), rig.bounds.upper());
        for (const Subtree& subtree : open) least = std::min(least, subtree.bound);
        ASSERT_TRUE(least <= optimum);
      }
    }
    ASSERT_TRUE(rig.bounds.upper() == optimum) << round;
    ASSERT_TRUE(rig.bounds.lower() == rig.problem.offset);
  }
}

TEST(TreeSearch, DoesNothingOnceToldToStop) {
  Random random(5);
  SearchRig rig(random_cnfopt(random));
  TreeSearch tree = plain_tree(rig);
  rig.stop.request();
  EXPECT_EQ(tree.run(kUnlimitedWork), 0);
}

}  // namespace
}  // namespace clausecut::testing
