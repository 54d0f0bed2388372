#include "io/opb_header.h"

#include <fmt/format.h>

#include <algorithm>

#include "io/number.h"

namespace clausecut::io {
namespace {

/// The word after `key`, which is in lower case, and its `=` or `:`. Empty if `line` lacks the key.
std::string_view word_after(std::string_view line, std::string_view key) {
  while (!line.empty() && !equals_ignoring_case(line.substr(0, key.size()), key)) line.remove_prefix(1);
  line.remove_prefix(std::min(line.find_first_not_of("=: \t", key.size()), line.size()));
  return line.substr(0, line.find_first_of(" \t"));
}

void read_counts(const Scanner& scanner, std::string_view line, OpbHeader& header) {
  const auto variables = parse_count(word_after(line, "#variable"));
  if (variables > kMaxVariables) {
    throw PastLimit(scanner.located(scanner.next_line(),
                                    fmt::format("the number of variables is past the limit of {}", kMaxVariables)));
  }
  header.variables = std::max(header.variables, variables.value_or(0));
  if (const auto constraints = parse_count(word_after(line, "#constraint"))) {
    header.counts = {scanner.next_line(), variables, *constraints};
    header.counts_equations = parse_count(word_after(line, "#equal")).has_value();
  }
}

}  // namespace

OpbHeader read_opb_header(Scanner& scanner) {
  OpbHeader header;
  ObjectiveScale scale;
  for (bool is_first = true; scanner.peek() == '*'; scanner.skip_line(), is_first = false) {
    const std::string_view line = scanner.preview_line();
    const bool opens_with_count = line.find('#') == line.find_first_not_of("* \t");
    if (!header.counts && (is_first || opens_with_count)) read_counts(scanner, line, header);
    for (const auto& [key, number] :
         {std::pair("obj. scale", &scale.factor), std::pair("obj. offset", &scale.offset)}) {
      const std::string_view word = word_after(line, key);
      if (!parse_decimal(word)) continue;
      *number = expect_decimal(scanner, word, "a number");
      header.scale_line = scanner.next_line();
    }
  }
  if (scale.factor.compare({1}) != 0 || scale.offset.digits != 0) header.scale = scale;
  return header;
}

}  // namespace clausecut::io
