#include "model/weights.h"

#include <gtest/gtest.h>

#include <vector>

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

TEST(Weights, TakeTheFinestUnitThatFits) {
  const Decimal printed{30'000'000'000'000'004, -17};
  const Weights exact = weights_of(std::vector(614, printed));
  EXPECT_EQ(exact.decimals(), 17);
  EXPECT_EQ(exact.rounding_warning(), "");
  const Weights rounded = weights_of(std::vector(615, printed));
  EXPECT_EQ(rounded.units(), Units(615, 3'000'000'000'000'000));
  EXPECT_NEAR(rounded.rounding_error(), 615 * 4e-17, 1e-25);
  EXPECT_TRUE(rounded.rounding_warning().ends_with(" 2.5e-14"));
}

TEST(Weights, AreRoundedOnceFromTheirExactValues) {
  // By way of 0.45 and 0.5, the first would become 1.
  const Weights weights = weights_of({{449, -3}, {-25, -1}, {5, 16}, {5, 17}, {5, 18}});
  EXPECT_EQ(weights.decimals(), 0);
  EXPECT_EQ(weights.units()[0], 0);
  EXPECT_EQ(weights.units()[1], -3);
  EXPECT_DOUBLE_EQ(weights.rounding_error(), 0.949);
}

TEST(Weights, AreExactAgainOnceThereIsRoom) {
  Weights weights = weights_of({{125, -3}, {5, 18}});
  weights.set(1, Decimal{2, 0});
  EXPECT_EQ(weights.units(), (Units{125, 2000}));
  EXPECT_EQ(weights.rounding_error(), 0);
}

TEST(Weights, StayAsTheyWereIfEvenIntegersDoNotFit) {
  Weights weights = weights_of({{125, -3}, {1, 0}});
  EXPECT_THROW(weights.set(1, Decimal{1, 19}), std::overflow_error);
  EXPECT_EQ(weights.units(), (Units{125, 1000}));
}

}  // namespace
}  // namespace clausecut
