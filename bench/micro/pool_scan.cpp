// The scan of the known clauses, on pools of clauses as long as those learned on the paper's instances.
#include <benchmark/benchmark.h>

#include <limits>

#include "base/random.h"
#include "cuts/clause_pool.h"

namespace clausecut::micro {
namespace {

constexpr Variable kScanVariables = 250;

void pool_scan(benchmark::State& state, std::size_t limit) {
  Random random(1);
  ClausePool pool;
  for (auto count = state.range(0); count > 0; --count) {
    Clause clause(5 + random.below(20));
    for (Literal& literal : clause) literal = Literal::from_index(random.below(2 * kScanVariables));
    pool.add(clause);
  }
  std::vector<double> point(kScanVariables);
  for (double& value : point) value = random.coin() ? random.fraction() : static_cast<double>(random.coin());

  for ([[maybe_unused]] auto iteration : state) benchmark::DoNotOptimize(pool.violated(point, limit));
  state.counters["violated"] = static_cast<double>(pool.violated(point).size());
}

BENCHMARK_CAPTURE(pool_scan, all, std::numeric_limits<std::size_t>::max())
    ->RangeMultiplier(10)
    ->Range(1000, 1'000'000)
    ->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(pool_scan, first_shortest, 1)
    ->RangeMultiplier(10)
    ->Range(1000, 1'000'000)
    ->Unit(benchmark::kMicrosecond);

}  // namespace
}  // namespace clausecut::micro
