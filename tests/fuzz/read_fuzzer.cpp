// Any bytes give a problem or a message that names a line. A problem and a model of it survive being written and read
// again, and the definitions of auxiliary variables satisfy the clauses that stand for them.

#include <cstdint>
#include <cstdlib>
#include <sstream>
#include <string>

#include "io/read.h"
#include "io/solution.h"
#include "io/write.h"
#include "model/box.h"

namespace {

using namespace clausecut;

/// Models of more variables would slow the fuzzer down.
constexpr Variable kMostModelVariables = 2000;

void insist(bool condition) {
  if (!condition) std::abort();
}

std::string written(const Problem& problem, io::Dialect dialect) {
  std::ostringstream out;
  io::write_wcnf(out, problem, dialect);
  return out.str();
}

void expect_place_and_cause(const std::string& message) {
  insist(message.starts_with("input:") && io::is_digit(message[6]) && !message.ends_with(' '));
  for (const char letter : message) insist(letter >= ' ' && letter <= '~');
}

template <typename Read>
void expect_result_or_message(const std::string& bytes, Read read) {
  std::istringstream stream(bytes);
  try {
    read(stream);
  } catch (const std::invalid_argument& error) {
    expect_place_and_cause(error.what());
  }
}

void check_clauses(const Problem& problem, io::Dialect dialect) {
  std::istringstream copy(written(problem, dialect));
  const Problem again = io::read_problem(copy, "copy").value().problem;
  insist(written(again, io::Dialect::kCurrent) == written(problem, io::Dialect::kCurrent));
}

void check_model(const io::Input& input, const std::string& bytes) {
  const Problem& problem = input.problem;
  const io::Notation notation(input);
  Assignment model(notation.variable_count());
  for (std::size_t index = 0; index < model.size(); ++index) model[index] = (bytes[index % bytes.size()] & 1) != 0;
  std::stringstream line;
  io::write_model(line, {.model = model}, notation);
  insist(io::read_solution(io::open_stream(line), "line", notation).model == model);

  problem.auxiliaries().insert_into(model);
  insist(model.size() == problem.variable_count());
  if (input.format != io::Format::kOpb) return;
  for (const ClauseView clause : problem.hard()) insist(satisfies(model, clause));
}

/// A program keeps its size in both formats, and its names in a `v` line.
void check_program(const io::Input& input) {
  const Integers& integers = input.problem.integers();
  for (const bool lp : {true, false}) {
    std::stringstream text;
    try {
      lp ? io::write_lp(text, input.problem) : io::write_mps(text, input.problem);
      insist(io::read_problem(text, "copy").value().problem.integers().columns.size() == integers.columns.size());
    } catch (const io::PastLimit&) {  // NOLINT(bugprone-empty-catch): numbers grow when they are written out
    }
  }
  const io::Notation notation(input);
  const Solution solution{.model = {}, .integers = std::vector<std::int64_t>(integers.columns.size(), -7)};
  std::stringstream line;
  io::write_model(line, solution, notation);
  if (line.str().size() > io::Scanner::kLongestWord) return;
  insist(!io::read_solution(io::open_stream(line), "line", notation).first_missing);
  BoxFinder(input.problem, Kept::kAnOptimum).sufficient_bits();
}

const io::Notation& named_notation() {
  static const io::Notation notation = [] {
    std::istringstream text("min: 1 x0 1 a 1 \"b c\";");
    return io::Notation(io::read_problem(text, "names").value());
  }();
  return notation;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(data, data + size);
  const io::Notation notation = size % 2 == 0 ? named_notation() : io::Notation();
  expect_result_or_message(bytes, [&](std::istream& in) { io::read_solution(io::open_stream(in), "input", notation); });

  std::optional<io::Input> input;
  const io::ReadOptions options{false, nullptr, expect_place_and_cause, [](const std::string&) {}, true};
  expect_result_or_message(bytes, [&](std::istream& in) { input = io::read_problem(in, "input", options); });
  if (!input) return 0;
  if (input->has_columns()) {
    check_program(*input);
    return 0;
  }
  const Problem& problem = input->problem;
  insist(input->soft_lines.size() == problem.soft().size());
  insist(input->constraint_lines.size() == problem.constraints().size());
  if (problem.constraints().empty()) check_clauses(problem, size % 2 == 0 ? io::Dialect::kOld : io::Dialect::kCurrent);
  if (problem.variable_count() <= kMostModelVariables) check_model(*input, bytes);
  return 0;
}
