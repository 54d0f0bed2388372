#include "io/readers.h"

#include <fmt/core.h>

#include <algorithm>

namespace clausecut::io {

void check_counts(const Scanner& scanner, const ReadOptions& options, const DeclaredCounts& declared,
                  const Problem& problem, std::uint64_t entries, std::string_view entry) {
  if (!options.on_warning) return;
  if (problem.variable_count() > declared.variables) {
    options.on_warning(scanner.located(
        declared.line, fmt::format("warning: the header's variable count is {}, but variable {} is used",
                                   declared.variables, problem.variable_count())));
  }
  if (entries != declared.entries) {
    options.on_warning(scanner.located(
        declared.line,
        fmt::format("warning: the header's {} count is {}, but the file has {}{}", entry, declared.entries, entries,
                    entries < declared.entries ? ": it may be cut off" : "")));
  }
}

void add_weighted(const Scanner& scanner, Problem& problem, ClauseView clause, const Decimal& weight) {
  try {
    problem.add_soft(clause, weight_in(problem, weight));
  } catch (const std::overflow_error& error) {
    const int decimals = std::max(problem.decimals(), -weight.exponent);
    if (decimals == 0) scanner.fail(error.what());
    scanner.fail(fmt::format("{} (weights count in units of 1e-{} here: round them to fewer decimal places)",
                             error.what(), decimals));
  }
}

}  // namespace clausecut::io
