#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <vector>

#include "cuts/sat_oracle.h"
#include "search/cut_reporter.h"
#include "search/search.h"

namespace clausecut {

/// A point to cut off, and what the trace says about it.
struct LpSolution {
  Point point;
  double objective = 0;
  double seconds = 0;
};

/// The method's separator and the user's, with their oracle. Each cut that leaves it is well formed, violated, counted,
/// reported, and checked if the options ask for that; a Clause Cut is also in the store.
class CutGenerator {
 public:
  explicit CutGenerator(const Search& search);

  SatOracle& oracle() { return oracle_; }

  /// One round: calls each separator once, until there are `limit` cuts.
  std::vector<Inequality> separate(const LpSolution& solution, const StopToken& stop,
                                   std::size_t limit = std::numeric_limits<std::size_t>::max());

 private:
  Search search_;
  SatOracle oracle_;
  std::vector<std::shared_ptr<Separator>> separators_;
  CutReporter reporter_;
  std::int64_t rounds_ = 0;
};

}  // namespace clausecut
