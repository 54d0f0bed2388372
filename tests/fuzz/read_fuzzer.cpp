// Any bytes give a problem or a message that names a line, and a problem survives being written and read again.

#include <cstdint>
#include <cstdlib>
#include <sstream>
#include <string>

#include "io/read.h"
#include "io/solution.h"
#include "io/write.h"

namespace {

using namespace clausecut;

void insist(bool condition) {
  if (!condition) std::abort();
}

std::string written(const Problem& problem, io::Dialect dialect) {
  std::ostringstream out;
  io::write_wcnf(out, problem, dialect);
  return out.str();
}

template <typename Read>
void expect_result_or_message(const std::string& bytes, Read read) {
  std::istringstream stream(bytes);
  try {
    read(stream);
  } catch (const std::invalid_argument& error) {
    const std::string message = error.what();
    insist(message.starts_with("input:") && io::is_digit(message[6]));
    for (const char letter : message) insist(letter >= ' ' && letter <= '~');
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(data, data + size);
  expect_result_or_message(bytes, [](std::istream& in) { io::read_solution(io::open_stream(in), "input"); });

  std::optional<io::Input> input;
  io::ReadOptions options;
  options.on_warning = options.on_note = [](const std::string&) {};
  expect_result_or_message(bytes, [&](std::istream& in) { input = io::read_problem(in, "input", options); });
  if (!input || !input->problem.constraints().empty()) return 0;

  std::istringstream copy(written(input->problem, size % 2 == 0 ? io::Dialect::kOld : io::Dialect::kCurrent));
  const Problem again = io::read_problem(copy, "copy").value().problem;
  insist(written(again, io::Dialect::kCurrent) == written(input->problem, io::Dialect::kCurrent));
  return 0;
}
