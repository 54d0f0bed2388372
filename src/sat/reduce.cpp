#include "sat/reduce.h"

#include <algorithm>
#include <utility>
#include <vector>

namespace clausecut::sat {
namespace {

constexpr double kReducedShare = 0.75;  // of the clauses whose grace is over: propagation speed against relearning

}  // namespace

void reduce(Arena& arena) {
  std::vector<std::pair<std::uint64_t, ClauseRef>> candidates;
  for (ClauseRef ref = 0; ref != arena.end(); ref = arena.next(ref)) {
    StoredClause& clause = arena[ref];
    if (clause.learned == 0 || clause.garbage != 0) continue;
    if (clause.grace > 0) {
      --clause.grace;
    } else {
      candidates.emplace_back(std::uint64_t{clause.glue} << 32 | clause.size, ref);
    }
  }
  const auto kept = candidates.begin() + static_cast<std::ptrdiff_t>((1 - kReducedShare) * candidates.size());
  std::nth_element(candidates.begin(), kept, candidates.end());
  for (auto candidate = kept; candidate != candidates.end(); ++candidate) arena[candidate->second].garbage = 1;
}

}  // namespace clausecut::sat
