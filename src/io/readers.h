#pragma once

#include "io/read.h"
#include "io/scanner.h"

namespace clausecut::io {

/// Reads WCNF in either dialect, or CNF, each with or without PySAT's constraints.
Input read_dimacs(Scanner& scanner, const ReadOptions& options);
/// Reads OPB or WBO.
Input read_opb(Scanner& scanner, const ReadOptions& options);

}  // namespace clausecut::io
