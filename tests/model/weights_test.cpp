#include "model/weights.h"

#include <gtest/gtest.h>

#include <map>
#include <vector>

#include "model/narrow_weights.h"

namespace clausecut {
namespace {

using Units = std::vector<std::int64_t>;

Weights weights_of(const std::vector<Decimal>& given) {
  Weights weights;
  for (std::size_t index = 0; index < given.size(); ++index) {
    weights.grow();
    weights.set(index, given[index]);
  }
  return weights;
}

TEST(Weights, TurnWideAt64BitsAndLoseNothing) {
  const Decimal printed{30'000'000'000'000'004, -17};
  EXPECT_FALSE(weights_of(std::vector(614, printed)).wide());
  const Weights wide = weights_of(std::vector(615, printed));
  EXPECT_TRUE(wide.wide());
  EXPECT_EQ(wide.decimals(), 17);
  EXPECT_EQ(wide.as_decimal(614).text(), "0.30000000000000004");
}

TEST(Weights, AreNarrowAgainOnceThereIsRoom) {
  Weights weights = weights_of({{125, -3}, {5, 18}});
  EXPECT_TRUE(weights.wide());
  weights.set(1, Decimal{2, 0});
  EXPECT_FALSE(weights.wide());
  EXPECT_EQ(weights.units(), (Units{125, 2000}));
}

TEST(Weights, ShowSumsInTheFinestUnitThatACostHolds) {
  const Weights weights = weights_of({{-1, -300}, {1, 300}});
  EXPECT_EQ(weights.decimals(), -271);
  EXPECT_EQ(to_string(weights.shown(weights[1]), weights.decimals()), weights.as_decimal(1).text());
  EXPECT_TRUE(weights.shown(weights[0]) == -1);
}

TEST(Weights, StayAsTheyWereAfterOnePastTheLimit) {
  Weights weights = weights_of({{125, -3}, {1, 0}});
  EXPECT_THROW(weights.set(1, Decimal{1, 400}), std::overflow_error);
  EXPECT_THROW(weights.set(1, Decimal{1, -401}), std::overflow_error);
  EXPECT_EQ(weights.units(), (Units{125, 1000}));
}

// Each has sums that tie, or nearly do.
TEST(NarrowWeights, OrderAllAssignmentsAsTheWideOnesDo) {
  const std::vector<std::vector<Decimal>> samples = {
      {{4, -11}, {1, -11}, {3, -11}, {1, 9}, {2, 9}, {1, 9}},
      {{1, 300}, {1, 0}, {2, 0}, {3, 0}, {1, -300}, {2, -300}},
      {{3333333333333333, -16},
       {6666666666666666, -16},
       {1, 0},
       {3333333333333333, -12},
       {13333333333333333, -16},
       {3332, 0}},
      {{1, -1}, {2, -1}, {30000000000000004, -17}, {7000000000000001, -16}, {1000, 0}, {9993, -1}}};
  for (const std::vector<Decimal>& sample : samples) {
    const Weights weights = weights_of(sample);
    ASSERT_TRUE(weights.wide());
    WideSum wide;
    for (Variable variable = 0; variable < sample.size(); ++variable)
      wide.terms.push_back({weights[variable], {variable, true}});
    const std::vector<Weight> narrow = weights_in_same_order(wide).value();
    std::map<BigInteger, Weight> sums;
    for (unsigned bits = 0; bits < 1U << sample.size(); ++bits) {
      Assignment assignment;
      Weight sum = 0;
      for (const Weight weight : narrow) {
        assignment.push_back(((bits >> assignment.size()) & 1U) != 0);
        sum += assignment.back() ? weight : 0;
      }
      EXPECT_EQ(sums.emplace(wide.value(assignment), sum).first->second, sum);
    }
    EXPECT_EQ(
        std::ranges::adjacent_find(sums, [](const auto& low, const auto& high) { return low.second >= high.second; }),
        sums.end());
  }
}

}  // namespace
}  // namespace clausecut
