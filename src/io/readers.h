#pragma once

#include <cstdint>
#include <string_view>

#include "io/number.h"
#include "io/read.h"
#include "io/scanner.h"

namespace clausecut::io {

/// Reads WCNF in either dialect, or CNF.
Input read_dimacs(Scanner& scanner, const ReadOptions& options);
Input read_opb(Scanner& scanner, const ReadOptions& options);

/// What a header line promised.
struct DeclaredCounts {
  std::int64_t line = 0;
  std::uint64_t variables = 0;
  std::uint64_t entries = 0;
};

/// Warns where the body disagrees with the header. `entry` is "clause" or "constraint".
void check_counts(const Scanner& scanner, const ReadOptions& options, const DeclaredCounts& declared,
                  const Problem& problem, std::uint64_t entries, std::string_view entry);

/// Adds `clause` as a soft one, or fails with the cause.
void add_weighted(const Scanner& scanner, Problem& problem, ClauseView clause, const Decimal& weight);

}  // namespace clausecut::io
