#pragma once

#include <functional>

#include "api/driver.h"
#include "schedule/optimize.h"

namespace clausecut::cli {

/// The whole program; returns its exit code. `optimizer` runs each search. If that is slow to answer a time limit or a
/// signal, the process prints its best solution hands the exit code to `before_exit` on another
/// thread, and ends without returning.
int run(int argc, const char* const* argv, const Optimizer& optimizer = optimize,
        const std::function<void(int)>& before_exit = {}) noexcept;

}  // namespace clausecut::cli
