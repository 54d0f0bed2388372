#pragma once

#include "cli/arguments.h"
#include "io/read.h"
#include "io/statement.h"

namespace clausecut::cli {

/// Decides which file the proof is about: the input, if the checker reads it as `text` and `input` have it, or else the
/// output of a `convert` command, which a warning then names.
io::Statement choose_statement(io::StatementReader text, const io::Input& input, const SolveArguments& arguments);

}  // namespace clausecut::cli
