#pragma once

#include "api/driver.h"

namespace clausecut::cli {

/// The whole program; returns its exit code. `optimizer` runs each search. If that is slow to answer a time limit or a
/// signal, the process prints its best solution and ends without returning.
int run(int argc, const char* const* argv, const Optimizer& optimizer = optimize) noexcept;

}  // namespace clausecut::cli
