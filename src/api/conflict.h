#pragma once

#include <cstdint>
#include <vector>

#include "io/read.h"
#include "search/search.h"

namespace clausecut {

/// Rules of a file that cannot all hold.
struct Conflict {
  /// One for each rule, ascending.
  std::vector<std::int64_t> lines;
  /// Whether it is proven that none can be spared.
  bool minimal = false;
};

/// For an `input` that was read with its rules, and in which a search with these `statistics` has found no solution.
Conflict find_conflict(const io::Input& input, const Statistics& statistics, const Options& options,
                       const Optimizer& optimizer, const StopToken& stop);

}  // namespace clausecut
