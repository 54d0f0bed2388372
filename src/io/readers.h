#pragma once

#include "io/read.h"
#include "io/scanner.h"

namespace clausecut::io {

/// Reads WCNF in either dialect, or CNF, each with or without PySAT's constraints.
Input read_dimacs(Scanner& scanner, const ReadOptions& options);
/// Reads OPB or WBO.
Input read_opb(Scanner& scanner, const ReadOptions& options);
/// Reads the LP format of CPLEX, in a file that opens with such a `line`.
Input read_lp(Scanner& scanner, const ReadOptions& options);
bool opens_lp(std::string_view line);
/// Reads MPS, fixed or free, in a file that opens with such `text`.
Input read_mps(Scanner& scanner, const ReadOptions& options);
bool opens_mps(std::string_view text);

}  // namespace clausecut::io
