#pragma once

#include <optional>
#include <vector>

#include "api/query.h"

namespace clausecut {

/// Optimises as many objectives at once as a Stack takes, on a copy of `problem`, and then holds each at its optimum
/// by a constraint. `start`,
/// `assumptions` and `callbacks` are the user's, and so is the sense of `result`, which is true at every moment.
void optimize_in_order(const Problem& problem, const std::vector<Objective>& objectives,
                       const std::vector<int>& assumptions, const std::optional<Assignment>& start,
                       const Settings& settings, const Callbacks& callbacks, LexicographicResult& result);

}  // namespace clausecut
