#pragma once

#include <optional>

#include "io/input_builder.h"
#include "io/scanner.h"

namespace clausecut::io {

/// What the comments at the top of an OPB file say.
struct OpbHeader {
  /// From "* #variable= 5 #constraint= 4", the only place that declares unused variables.
  std::uint64_t variables = 0;
  std::optional<DeclaredCounts> counts;
  /// Whether it counts the equations apart too, as only those do that count each as one constraint.
  bool counts_equations = false;
  /// From SCIP's "* Obj. scale : 0.01" and "* Obj. offset : 4000", unless they change nothing.
  std::optional<ObjectiveScale> scale;
  std::int64_t scale_line = 0;
};

/// Takes all comment lines before the first statement.
OpbHeader read_opb_header(Scanner& scanner);

}  // namespace clausecut::io
