#include <gtest/gtest.h>

#include "base/clause_list.h"
#include "base/random.h"
#include "clausecut/cost.h"
#include "clausecut/limits.h"

namespace clausecut {
namespace {

TEST(Literal, RoundTripsThroughDimacs) {
  for (const int number : {1, -1, 7, -268435456}) {
    EXPECT_EQ(Literal::from_dimacs(number).dimacs(), number);
    EXPECT_EQ((~Literal::from_dimacs(number)).dimacs(), -number);
  }
}

TEST(Cost, PrintsExactlyWithDecimals) {
  EXPECT_EQ(to_string(Cost{1} << 64), "18446744073709551616");
  EXPECT_EQ(to_string(-30, 2), "-0.3");
  EXPECT_EQ(to_string(1000, 2), "10");
  EXPECT_EQ(to_string(0, 3), "0");
}

TEST(Random, GivesThePublishedSplitMixSequence) { EXPECT_EQ(Random(0).next(), 0xe220a8397b1dcdafU); }

TEST(StopToken, StopsOnRequestDeadlineOrPoll) {
  StopToken token;
  EXPECT_FALSE(token.requested());
  token.request();
  EXPECT_TRUE(token.requested());
  EXPECT_TRUE(StopToken(0).requested());
  EXPECT_TRUE(StopToken(1e9, [] { return true; }).requested());
}

TEST(ClauseList, KeepsEmptyClausesAndTruncates) {
  ClauseList list;
  list.add({Literal(0, true), Literal(1, false)});
  list.add(Clause{});
  list.add({Literal(2, true)});
  EXPECT_TRUE(list[1].empty());
  list.truncate(2);
  EXPECT_EQ(list.size(), 2U);
  EXPECT_EQ(list.literals().size(), 2U);
}

}  // namespace
}  // namespace clausecut
