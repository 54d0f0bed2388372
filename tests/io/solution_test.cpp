#include "io/solution.h"

#include <gtest/gtest.h>

#include <sstream>

#include "base/random.h"

namespace clausecut::io {
namespace {

Notation notation_of(const std::string& problem) {
  std::istringstream stream(problem);
  return Notation(read_problem(stream, "f").value());
}

ClaimedSolution claim(const std::string& text, const Notation& notation = notation_of("h 3 0")) {
  std::istringstream stream(text);
  return read_solution(open_stream(stream), "f", notation);
}

std::string line_of(const Assignment& model, const Notation& notation) {
  std::ostringstream out;
  write_model(out, {.model = model}, notation);
  return out.str();
}

TEST(SolutionTest, ReadsTheStylesOfOtherSolvers) {
  for (const std::string text :
       {"o 9\no 7\nv 101\n", "c hi\r\no 7\r\ns OPTIMUM FOUND\r\nv 10\r\nv 1", "v 1 -2\nv 3 0\no 7",
        "o 7.0\nv x3 -x2 x1", "o 7\nv 1 0 1", "v 0 0\no 7\nv 1\nv 0 1"}) {
    const ClaimedSolution solution = claim(text);
    EXPECT_EQ(solution.model, (Assignment{true, false, true})) << text;
    EXPECT_FALSE(solution.first_missing);
    EXPECT_TRUE(solution.cost.value().in_units(0) == 7);
  }
  EXPECT_EQ(claim("v 1 -3").first_missing, 1);
  EXPECT_EQ(claim("v 1 0", notation_of("h 1 0")).model, Assignment{true});
  EXPECT_EQ(claim("v 1 0", notation_of("h 2 0")).model, (Assignment{true, false}));
}

TEST(SolutionTest, UsesTheNamesOfTheInput) {
  const Notation notation = notation_of("min: 1 x0 1 \"a b\" 1 c;");
  EXPECT_EQ(line_of({true, false, true}, notation), "v x0 -\"a b\" c\n");
  EXPECT_EQ(claim("v c ~\"a b\" other\nv x0", notation).model, (Assignment{true, false, true}));
  EXPECT_EQ(claim("v x0 c", notation).first_missing, 1);
}

TEST(SolutionTest, LeavesOutUnusedVariablesOnlyIfThereAreMillions) {
  EXPECT_EQ(line_of({false, false, true}, notation_of("min: 1 x3;")), "v -x1 -x2 x3\n");
  const Notation sparse = notation_of("min: 1 x2000000 1 x2;");
  EXPECT_EQ(line_of(Assignment(2'000'000), sparse), "v -x2 -x2000000\n");
  EXPECT_FALSE(claim("v -x2 -x2000000", sparse).first_missing);
  EXPECT_EQ(claim("v -x2", sparse).first_missing, 1'999'999);
}

TEST(SolutionTest, RefusesWhatIsNoModel) {
  for (const std::string text : {"", "s UNSATISFIABLE", "v 1 -1", "v 1 0 2 3", "v 01\nv 2", "v one two", "h 1 0"}) {
    EXPECT_THROW(claim(text), std::invalid_argument) << text;
  }
}

TEST(SolutionTest, ReadsBackModelsOfAnyLength) {
  Random random(2);
  for (const std::size_t size : {0, 1, 2, 1024, 1025, 1026, 2050, 200'000}) {
    Assignment model;
    while (model.size() < size) model.push_back(random.coin());
    for (const std::string& header :
         {"p wcnf " + std::to_string(size) + " 0", "* #variable= " + std::to_string(size)}) {
      const Notation notation = notation_of(header);
      EXPECT_EQ(claim(line_of(model, notation), notation).model, model) << size;
    }
  }
}

}  // namespace
}  // namespace clausecut::io
