#include "io/solution.h"

#include <gtest/gtest.h>

#include <sstream>

#include "base/random.h"

namespace clausecut::io {
namespace {

ClaimedSolution claim(const std::string& text) {
  std::istringstream stream(text);
  return read_solution(open_stream(stream), "f");
}

TEST(SolutionTest, ReadsTheStylesOfOtherSolvers) {
  for (const std::string text : {"o 9\no 7\nv 101\n", "c hi\r\no 7\r\ns OPTIMUM FOUND\r\nv 10\r\nv 1",
                                 "v 1 -2\nv 3 0\no 7", "o 7.0\nv x3 -x2 x1"}) {
    const ClaimedSolution solution = claim(text);
    EXPECT_EQ(solution.model, (Assignment{true, false, true})) << text;
    EXPECT_EQ(solution.first_missing, 3);
    EXPECT_TRUE(solution.cost.value().in_units(0) == 7);
  }
  EXPECT_EQ(claim("v 1 -3").first_missing, 1);
}

TEST(SolutionTest, RefusesWhatIsNoModel) {
  for (const std::string text : {"", "s UNSATISFIABLE", "v 1 -1", "v 1 0 1 1", "v 01\nv 2", "v one two", "h 1 0"}) {
    EXPECT_THROW(claim(text), std::invalid_argument) << text;
  }
}

TEST(SolutionTest, ReadsBackModelsOfAnyLength) {
  Random random(2);
  for (const std::size_t size : {0, 1, 2, 1024, 1025, 1026, 2050, 200'000}) {
    Assignment model;
    while (model.size() < size) model.push_back(random.coin());
    for (const Format format : {Format::kWcnf, Format::kOpb}) {
      std::ostringstream out;
      write_model(out, model, format);
      EXPECT_EQ(claim(out.str()).model, model) << size;
    }
  }
}

}  // namespace
}  // namespace clausecut::io
