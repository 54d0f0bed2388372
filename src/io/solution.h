#pragma once

#include <cstddef>
#include <iosfwd>
#include <optional>
#include <stdexcept>
#include <string>

#include "clausecut/literal.h"
#include "io/notation.h"
#include "io/number.h"

namespace clausecut::io {

/// The `v` line: a 0/1 string, or literals such as `x1 -x2` for OPB. Allocates nothing.
void write_model(std::ostream& out, const Assignment& model, const Notation& notation);

/// What the output of a solver claims.
struct ClaimedSolution {
  /// Up to the largest variable that has a value.
  Assignment model;
  /// The first that the notation lists and that has none.
  std::optional<Variable> first_missing;
  /// From the last `o` line, or the line that announces a listed solution.
  std::optional<Decimal> cost;
};

/// A file that is not the output of a solver at all.
struct ForeignFile : std::invalid_argument {
  using std::invalid_argument::invalid_argument;
};
/// One that surely is, but has no model: it is empty, cut off or damaged, or the solver has found none.
struct DamagedSolution : std::invalid_argument {
  using std::invalid_argument::invalid_argument;
};

/// Reads `v` lines of bits, DIMACS literals or OPB literals, among `c`, `o` and `s` lines. Of several models the last
/// counts. Variables that the problem does not have mean nothing. Throws as read_problem does.
ClaimedSolution read_solution(ByteSource source, const std::string& name, const Notation& notation);

}  // namespace clausecut::io
