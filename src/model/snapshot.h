#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "model/problem.h"

namespace clausecut {

/// All of a problem as numbers: unlike a file, with its auxiliaries, its unit and the order of its clauses.
std::vector<std::int64_t> take_snapshot(const Problem& problem);
/// Throws std::invalid_argument or std::overflow_error if the numbers are no snapshot.
Problem restore_snapshot(std::span<const std::int64_t> numbers);

}  // namespace clausecut
