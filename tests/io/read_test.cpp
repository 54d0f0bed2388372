#include "io/read.h"

#include <gtest/gtest.h>

#include <sstream>
#include <string>
#include <vector>

#include "base/random.h"
#include "io/readers.h"
#include "io/write.h"
#include "support/brute_force.h"

namespace clausecut::io {
namespace {

using namespace std::string_literals;

Input read_text(const std::string& text, const ReadOptions& options = {}) {
  std::istringstream stream(text);
  return read_problem(stream, "f", options).value();
}

/// One spelling for each problem.
std::string canonical(const Problem& problem, Dialect dialect = Dialect::kCurrent) {
  std::ostringstream out;
  write_wcnf(out, problem, dialect);
  for (const Inequality& row : problem.constraints()) {
    for (const Term& term : row.terms) out << term.coefficient << '*' << term.literal.dimacs() << ' ';
    out << ">= " << row.at_least << '\n';
  }
  return out.str();
}

/// The canonical text, or the message.
std::string outcome(const std::string& text) {
  try {
    return canonical(read_text(text).problem);
  } catch (const std::invalid_argument& error) {
    return error.what();
  }
}

std::string widened(const std::string& ascii, std::size_t unit, bool big_endian) {
  std::string wide;
  for (const char letter : ascii) {
    std::string bytes(unit, '\0');
    bytes[big_endian ? unit - 1 : 0] = letter;
    wide += bytes;
  }
  return wide;
}

const std::string clean_text = "h 1 -2 0\n5 2 0\n";

TEST(ReadTest, EverySpellingGivesTheSameProblem) {
  for (const std::string& text : {
           "h 1 -2 0\r\n5 2 0\r\n"s,
           "c note\rh 1 -2 0\r5 2 0"s,
           "\xef\xbb\xbfh 1 -2 0\n\xef\xbb\xbf"s + "5 2 0\n",
           "C caf\xe9\n\n\tH +1\t-002 0 c why\n+5 2 0\n\x1a"s,
           "h 1\nc within a clause\n-2 0 5 2\n0\n%\n0\n"s,
           "h\u00a01 \u22122 0\n5 2 0\n"s,
           "P WCNF 2 2 6 c note\n7 1 -2 0\n5 2 0\n"s,
           "p wcnf 2 2 1e30\n1.0E+30 1 -2 0\n5 2 0\n"s,
           "p wcnf 2 2 18446744073709551616\n18446744073709551616 1 -2 0\n5 2 0\n"s,
           "p wcnf 2 2\nh 1 -2 0\n5 2 0\n"s,
           "c " + std::string(300'000, 'x') + '\n' + clean_text,
           "\xff\xfe" + widened(clean_text, 2, false),
           "\xfe\xff" + widened(clean_text, 2, true),
           "\xff\xfe\0\0"s + widened(clean_text, 4, false),
           widened(clean_text, 2, false),
           widened(clean_text, 2, true),
           widened(clean_text, 4, true),
       }) {
    EXPECT_EQ(outcome(text), clean_text) << quote(text);
  }
}

TEST(ReadTest, WeightsAreExactHoweverTheyArePrinted) {
  for (const std::string weight : {"2.5", "2.50", "+2.5", "25e-1", ".25E+1", "2.500000000000000000e+00", "002.5"}) {
    EXPECT_EQ(outcome("3 1 0\n" + weight + " 2 0\n100. 0\n"), "3 1 0\n2.5 2 0\n100 0\n") << weight;
  }
  EXPECT_EQ(read_text("3 1 0\n-0.25 2 0\n1e2 0").problem.weights().units(),
            (std::vector<std::int64_t>{300, -25, 10000}));
  EXPECT_EQ(read_text("5.000 1 0").problem.decimals(), 0);
  EXPECT_EQ(outcome("p wcnf 1 2 2.5\n2.49 1 0\n2.5 -1 0"), "h -1 0\n2.49 1 0\n");
}

TEST(ReadTest, IntegersOfEveryLengthKeepTheirValue) {
  Random random(3);
  std::string text;
  for (std::uint64_t limit = 2; limit <= kMaxVariables; limit *= 2) {
    for (int count = 0; count < 20; ++count) {
      for (int word = 0; word < 2; ++word)
        text += (random.coin() ? "-" : "") + std::to_string(1 + random.below(limit)) + ' ';
      text += "0\n";
    }
  }
  EXPECT_EQ(outcome(text), text);
}

TEST(ReadTest, OpbNeedsNoSpacesBetweenSymbols) {
  const std::string expected = "2 -1 0\n-1 2 0\n1*1 3*-2 >= 1\n-1*2 >= -1\n1*2 >= 1\n";
  for (const std::string text : {
           "* note\nmin: +2 x1 -1 ~x2 ;\n+1 x1 +3 ~x2 >= 1 ;\n-1 x2 = -1 ;\n",
           "MIN:2*X1-~X2;1x1+3~x2>=+1;-x2=-1;",
           "min : 2.0 x1 - 1 ~x2; * why\nx1\n* within\n+ 3e0 ~x2 \u2265 1;\r\n-1 x2 = - 1;",
       }) {
    EXPECT_EQ(outcome(text), expected) << text;
  }
  EXPECT_EQ(outcome("+1 x1 +1 x2 <= 1;"), "-1*1 -1*2 >= -1\n");
  EXPECT_EQ(read_text("* #variable= 9 #constraint= 0\nmin: ;").problem.variable_count(), 9);
  EXPECT_EQ(read_text("* #variable= 9\nmin: ;").problem.variable_count(), 9);
}

TEST(ReadTest, OtherNamesAreNumberedWithoutGapsAndKeepTheirSpelling) {
  const Problem problem = read_text("min: 1 b[1,2] 2 x7 3 ~\"a; b\" 4 x0 +X7 -_c+6*x07 7 x999999999;").problem;
  EXPECT_EQ(problem.names(),
            (std::vector<std::string>{"x0", "x7", "b[1,2]", "\"a; b\"", "X7", "_c", "x07", "x999999999"}));
  EXPECT_EQ(canonical(problem), "1 -3 0\n2 -2 0\n3 4 0\n4 -1 0\n1 -5 0\n-1 -6 0\n6 -7 0\n7 -8 0\n");
  EXPECT_EQ(outcome("min: 1 x7 2 X7 3 x07;"), "1 -7 0\n2 -7 0\n3 -7 0\n");
}

TEST(ReadTest, OpbIsToldFromAnyFirstConstraint) {
  for (const std::string text :
       {"+1*v1 >= 1;", "1 cost >= 1;", "+ 1 e1\n>= 1;", "1 w >= 1;", "+h >= 1;", "1 \"p\" >= 1;"}) {
    EXPECT_EQ(outcome(text), "1*1 >= 1\n") << text;
  }
  EXPECT_EQ(outcome("5 1 0 c one; two\n"), "5 1 0\n");
}

TEST(ReadTest, ProductsInTheObjectiveAndSoftClausesNeedNoFurtherVariables) {
  EXPECT_EQ(outcome("min: -5 x1 ~x2 +2*x1*x3;"), "-5 -1 2 0\n2 -1 -3 0\n");
  EXPECT_EQ(outcome("max: 4 x1 -0.5 x2;"), "-4 -1 0\n0.5 -2 0\n");
  EXPECT_EQ(outcome("soft: 7;\n[4] 2 x1 -3 x2 >= -1;\n[2]x2=1;"), "4 1 -2 0\n2 2 0\n");
}

TEST(ReadTest, ReadsTheConstraintsOfPySat) {
  const std::string rows = "-1*1 -1*-2 >= 0\n4*1 -5*-3 >= 2\n";
  EXPECT_EQ(outcome("h 1 -2 <= 0\nh w 4*1 -5*-3 >= 2\n3 1 0"), "3 1 0\n" + rows);
  EXPECT_EQ(outcome("p wcnf+ 3 3 9\n3 1 0\n9 1 -2 <=0 c why\n9 w 4*1 -5*-3 >= 2\n"), "3 1 0\n" + rows);
  EXPECT_EQ(outcome("p cnf+ 3 3\n1 0\n1 -2 <= 0\nw 4*1 -5*-3 >= 2\n"), "1 1 0\n" + rows);
}

TEST(ReadTest, WeightsThatDoNotFitAreKeptAsWritten) {
  const std::string text =
      "0.30000000000000004 1 0\n1" + std::string(308, '0') + " 2 0\n-0." + std::string(323, '0') + "5 3 0\n";
  EXPECT_EQ(outcome("0.30000000000000004 1 0\n1e308 2 0\n-5e-324 3 0"), text);
  EXPECT_EQ(outcome(text), text);
}

TEST(ReadTest, ReadsTheRestOfOpb) {
  EXPECT_EQ(outcome("@first +1 x1 +1 x2 > 1;\n@c[2] 2 x1 < 2;"), "1*1 1*2 >= 2\n-2*1 >= -1\n");
  EXPECT_EQ(outcome("0.25 x1 +1.5 x2 >= 1.125;\n0.1 x1 > 0.05;"), "250*1 1500*2 >= 1125\n10*1 >= 6\n");
  EXPECT_EQ(outcome("h w 0.5*1 >= 0.25"), "50*1 >= 25\n");
  EXPECT_EQ(outcome("1 x1 +1 x2 != 0;"), outcome("1 x1 +1 x2 \u2260 0;"));
  EXPECT_EQ(outcome("min: -2.5 +1 x1 + 7;"), "-2.5 0\n1 -1 0\n7 0\n");
  EXPECT_EQ(outcome("max: 1 x1 +7;"), "-1 -1 0\n-7 0\n");
}

TEST(ReadTest, ScipsScaleGivesTheModelsOwnValue) {
  const Input input =
      read_text("* SCIP STATISTICS\n*   Obj. scale       : -0.01\n*   Obj. offset      : -4000\nmin: -25 x1;");
  EXPECT_EQ(input.scale.value().original({-25}).text(), "40.25");
  EXPECT_FALSE(read_text("*   Obj. scale : 1\n*   Obj. offset : 0\nmin: -25 x1;").scale);
}

TEST(ReadTest, QuotedNamesAreTheUsersText) {
  const std::vector<std::string> names = {"\"9\u20135\"",       "\"9-5\"",        "\"age \u2265 65\"",
                                          "\"a\u00a0b\ufeff\"", "\"\U0001f352\"", "\"\U0001f347\""};
  std::string text = "* it's 5\" long\nmin:";
  for (const std::string& name : names) text += " \u22121\u00a0" + name;
  EXPECT_EQ(read_text(text + ';').problem.names(), names);

  const std::u16string wide = u"\ufeffmin: 1 \"\U0001f352\" +1 \"\U0001f347\";";
  EXPECT_EQ(read_text({reinterpret_cast<const char*>(wide.data()), 2 * wide.size()}).problem.names(),
            std::vector(names.end() - 2, names.end()));
}

TEST(ReadTest, UnquotedNamesAdmitNoStrayCharacter) {
  for (const std::string name :
       {"gr\u00f6\u00dfe", "gr\xf6\xdf", "\u6771\u4eac", "x_(1,_'a')", "v[0][eq0]", "t.b#2", "y{3}^4"}) {
    EXPECT_EQ(read_text("min: 1 " + name + ';').problem.names(), std::vector{name});
  }
  for (const std::string name :
       {"x1,", "a,b", "x1.", "x1.5", "x1^2", "a/2", "a..b", "a)", "a[1", "a[1)", "\u20143", "x1\u202f", "x1\xa0",
        "a\u2009b", "a\uff0c", "a\u00d7b", "\u201ca\u201d", "a[\u2014]"}) {
    EXPECT_NE(outcome("min: 1 x2\n+1 " + name + " +1 x3;").find("f:2: " + quote(name) + " is no name"),
              std::string::npos)
        << name;
  }
}

TEST(ReadTest, ErrorsNameLineAndCause) {
  const std::vector<std::array<std::string, 3>> cases = {
      {"h 1 0\r\nh 1 x2 0", "f:2:", "'x2'"},
      {"h 1 0\r\r\nh 1 2.0 0", "f:2:", "'2.0'"},
      {"h 1 0\r\r4 -2\n\n", "f:3:", "cut off"},
      {"h 1 2\nh 3 0", "f:2:", "lacks its 0"},
      {"h 1 -0 0", "f:1:", "count from 1"},
      {"1 000 -1 0", "f:1:", "'000'"},
      {"h 1 c 2 0\n3 0", "f:1:", "'c'"},
      {"1,5 1 0", "f:1:", "point"},
      {"nan 1 0", "f:1:", "'nan'"},
      {"1e 1 0", "f:1:", "'1e'"},
      {"h 268435457 0", "f:1:", "268435456"},
      {"h 18446744073709551617 0", "f:1:", "268435456"},
      {"p wcnf 268435457 1", "f:1:", "268435456"},
      {"p wcnf 3\n1 1 0", "f:1:", "end of the line"},
      {"p cnf 1 1 5\n", "f:1:", "'5'"},
      {"p edge 3 3", "f:1:", "'edge'"},
      {"p cnf 1 1\n1 0\np cnf 1 1\n", "f:3:", "second"},
      {"1 1 0\np wcnf 1 1", "f:2:", "before"},
      {"% a comment\nh 1 0", "f:2:", "'%'"},
      {"1e400 1 0", "f:1:", "1e400"},
      {"1e999999999999 1 0", "f:1:", "1e400"},
      {"9e399 1 0\n9e399 2 0", "f:2:", "1e400"},
      {"0.5 1 0\n1e-401 1 0", "f:2:", "400 decimal places"},
      {"p wcnf 2 3\n1 1 0\n1 2 0", "f:1:", "count is 3, but the file has 2"},
      {"* #variable= 2 #constraint= 4\n1 x1 = 1;\n1 x2 = 1;\n1 x2 = 1;", "f:1:", "count is 4, but the file has 3"},
      {"* #variable= 2 #constraint= 2 #equal= 2\n1 x1 = 1;", "f:1:", "count is 2, but the file has 1"},
      {"* by a tool\n* #constraint= 2\n1 x1 >= 1;", "f:2:", "count is 2, but the file has 1"},
      {"min: 1 " + std::string(1001, 'a') + ';', "f:1:", "1000 bytes"},
      {"@last", "f:1:", "after its label"},
      {"5 1 2 <= 1", "f:1:", "must be hard"},
      {"p wcnf+ 2 1 9\n5 1 2 <= 1", "f:2:", "must be hard"},
      {"h 1 2 <= 1 0\n3 1 0", "f:1:", "ends with its bound"},
      {"h 1 2\n3 4 <= 1", "f:2:", "one line"},
      {"h 1 2 < 1", "f:1:", "'<'"},
      {"h 1 2 <=", "f:1:", "cut off"},
      {"h w 2*1", "f:1:", "cut off"},
      {"h w 2*1 3 >= 1", "f:1:", "3*-7"},
      {"h w 2*0 >= 1", "f:1:", "'2*0'"},
      {"h " + std::string(2000, '1'), "f:1:", "longer than 1024"},
      {"c note\0h 1 0\n"s + clean_text, "f:1:", "binary"},
      {"h 1 0\n\x1b[0m", "f:2:", "colour"},
      {"<html>", "f:1:", "web page"},
      {"PK\x03\x04", "f:1:", "zip"},
      {"\x1f\x8b\x08", "f:1:", "cut off"},
      {widened(clean_text, 2, false) + "h", "f:3:", "UTF-16"},
      {"max: 1 x1;\n[2] 1 x1 >= 1;", "f:2:", "'max:'"},
      {"soft: 5;\nsoft: 6;", "f:2:", "second"},
      {"soft: ;\n[2 1 x1 >= 1;", "f:2:", "']'"},
      {"soft: ;\n[4e399] 1 a >= 1;\n[4e399] 1 b >= 1;\n[4e399] 1 c >= 1;\n1 a >= 1;", "f:4:", "1e400"},
      {"min: 1 x1 * first item\n+2 x2;", "f:1:", "product or a comment"},
      {"min 1 x1;", "f:1:", "':'"},
      {"min: 1 a;\nSubject to\n+1 a >= 1;", "f:2:", "'Subject'"},
      {"min: 1 a-b;", "f:1:", "quote the name"},
      {"min: 1 \"a;\n1 b\" >= 1;", "f:1:", "closing quote"},
      {"min: 1 a +nan b;", "f:1:", "'nan'"},
      {"min: 1 a inf b;", "f:1:", "'inf'"},
      {"min: 1O a;", "f:1:", "'1O'"},
      {"* #variable= 268435456\n1 x1 x2 >= 1;", "f:2:", "268435456"},
      {"min: 1 x1;\nmin: 1 x2;", "f:2:", "second"},
      {"min: 1 x1 5 2 x2;", "f:1:", "literal"},
      {"1 x1 => 1;", "f:1:", "'=>'"},
      {"1 x1 >= 1", "f:1:", "cut off"},
      {"1 x1 >= 1\n1 x2 >= 1;", "f:2:", "';'"},
      {"1e400 x1 >= 1;", "f:1:", "1e400"},
  };
  for (const auto& [text, place, cause] : cases) {
    const std::string message = outcome(text);
    if (cause != "cut off" && cause != "UTF-16") {
      EXPECT_EQ(outcome(text + std::string(20, ' ')), message) << "the fast path needs room after a word";
    }
    EXPECT_TRUE(message.starts_with(place) && message.find(cause) != std::string::npos) << quote(text) << message;
  }
}

TEST(ReadTest, AHeaderThatPromisesTooLittleGivesAWarning) {
  std::vector<std::string> warnings;
  ReadOptions options;
  options.on_warning = [&](const std::string& warning) { warnings.push_back(warning); };
  read_text("p wcnf 2 1\n1 2 0", options);
  read_text("* #variable= 1 #constraint= 1\n1 x1 = 1;", options);
  read_text("* #variable= 1 #constraint= 3\n1 x1 = 1;\n1 x1 >= 0;", options);
  EXPECT_TRUE(warnings.empty());
  read_text("c\np wcnf 1 0\n1 2 0", options);
  ASSERT_EQ(warnings.size(), 2);
  EXPECT_TRUE(warnings[1].starts_with("f:2: warning"));
}

TEST(ReadTest, CnfIsSoftUnlessAskedOtherwise) {
  ReadOptions options;
  options.hard_cnf = true;
  EXPECT_EQ(outcome("p cnf 2 1\n1 2 0"), "1 1 2 0\n");
  EXPECT_EQ(canonical(read_text("p cnf 2 1\n1 2 0", options).problem), "h 1 2 0\n");
  EXPECT_EQ(canonical(read_text(clean_text, options).problem), clean_text);
}

TEST(ReadTest, StopsWhenTold) {
  StopToken stop;
  stop.request();
  ReadOptions options;
  options.stop = &stop;
  std::istringstream stream(clean_text);
  EXPECT_FALSE(read_problem(stream, "f", options));
}

TEST(ReadTest, WhatWasWrittenIsReadBackWhereverTheChunksEnd) {
  Random random(1);
  for (int round = 0; round < 30; ++round) {
    Problem problem;
    problem.set_places(static_cast<int>(random.below(4)));
    for (auto count = random.below(3000); count > 0; --count) {
      const Clause clause = testing::random_clause(random, 12, random.below(6));
      if (random.coin()) {
        problem.add_hard(clause);
      } else {
        problem.add_soft(clause, static_cast<std::int64_t>(random.below(20000)) - 500);
      }
    }
    std::string text;
    for (const char letter : canonical(problem, random.coin() ? Dialect::kOld : Dialect::kCurrent)) {
      text += letter == '\n' ? "\r\nc \u00e9\r\n" : letter == '-' ? "\u2212" : std::string(1, letter);
    }
    text += "oops";
    const auto lines = std::ranges::count(text, '\n');
    for (const bool broken : {false, true}) {
      std::string_view rest = std::string_view(text).substr(0, text.size() - (broken ? 0 : 4));
      const auto trickle = [&](std::span<char> buffer) {
        const std::size_t count = rest.copy(buffer.data(), std::min<std::size_t>(buffer.size(), 1 + random.below(40)));
        rest.remove_prefix(count);
        return count;
      };
      Scanner scanner(trickle, "f", nullptr);
      try {
        EXPECT_EQ(canonical(read_dimacs(scanner, {}).problem), canonical(problem));
        EXPECT_FALSE(broken);
      } catch (const std::invalid_argument&) {
        EXPECT_TRUE(broken);
        EXPECT_EQ(scanner.line(), lines + 1);
      }
    }
  }
}

}  // namespace
}  // namespace clausecut::io
