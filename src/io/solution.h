#pragma once

#include <cstddef>
#include <iosfwd>
#include <optional>
#include <stdexcept>
#include <string>

#include "clausecut/result.h"
#include "io/notation.h"
#include "io/number.h"

namespace clausecut::io {

/// The `v` line: a 0/1 string, literals such as `x1 -x2` for OPB, or values such as `x=3` for LP and MPS. It allocates
/// nothing but for decimals.
void write_model(std::ostream& out, const Solution& solution, const Notation& notation);

/// What the output of a solver claims.
struct ClaimedSolution {
  /// Up to the largest variable that has a value.
  Assignment model;
  /// By column, if the notation has those. One that has no value is 0.
  std::vector<Decimal> values;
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

/// Reads `v` lines of bits, DIMACS literals, OPB literals or values, among `c`, `o` and `s` lines. Of several models
/// the last counts. Variables that the problem does not have mean nothing. Throws as read_problem does.
ClaimedSolution read_solution(ByteSource source, const std::string& name, const Notation& notation);

}  // namespace clausecut::io
