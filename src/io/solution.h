#pragma once

#include <cstddef>
#include <iosfwd>
#include <optional>
#include <string>

#include "clausecut/literal.h"
#include "io/number.h"
#include "io/read.h"

namespace clausecut::io {

/// The `v` line: a 0/1 string, or literals such as `x1 -x2` for OPB. Allocates nothing.
void write_model(std::ostream& out, const Assignment& model, Format format);

/// What the output of a solver claims.
struct ClaimedSolution {
  /// Up to the largest variable that has a value.
  Assignment model;
  /// The first variable that has none.
  Variable first_missing = 0;
  /// From the last `o` line.
  std::optional<Decimal> cost;
};

/// Reads `v` lines of 0/1 strings, DIMACS literals or OPB literals, among `c`, `o` and `s` lines.
/// Throws as read_problem does.
ClaimedSolution read_solution(ByteSource source, const std::string& name);

}  // namespace clausecut::io
