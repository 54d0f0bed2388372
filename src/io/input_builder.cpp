#include "io/input_builder.h"

#include <fmt/format.h>

#include <utility>

namespace clausecut::io {

void InputBuilder::add_soft(std::int64_t line, ClauseView clause, const Decimal& weight) {
  at_line(line, [&] { problem().add_soft(clause, weight); });
  if (options_.keep_lines) input_.soft_lines.push_back(line);
}

void InputBuilder::warn(std::int64_t line, std::string_view cause) const {
  if (options_.on_warning) options_.on_warning(scanner_.located(line, fmt::format("warning: {}", cause)));
}

void InputBuilder::check_counts(const DeclaredCounts& declared, std::uint64_t entries, std::uint64_t equations,
                                std::string_view entry) const {
  const bool agrees = declared.entries == entries || declared.entries == entries + equations;
  const std::string counts =
      fmt::format("the header's {} count is {}, but the file has {}", entry, declared.entries, entries);
  if (!agrees && entries < declared.entries) {
    throw std::invalid_argument(
        scanner_.located(declared.line, counts + ": it may be cut off. If it is whole, correct the header"));
  }
  if (const Variable count = input_.problem.user_variable_count(); declared.variables && count > *declared.variables) {
    const std::string found = input_.problem.names().empty() ? fmt::format("variable {} is used", count)
                                                             : fmt::format("the file names {}", count);
    warn(declared.line, fmt::format("the header's variable count is {}, but {}", *declared.variables, found));
  }
  if (!agrees) warn(declared.line, counts);
}

Input InputBuilder::finish(Format format) && {
  input_.format = format;
  return std::move(input_);
}

}  // namespace clausecut::io
