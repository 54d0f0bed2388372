// Unit propagation within the CDCL search, and probing.
#include <benchmark/benchmark.h>

#include "workload.h"

namespace clausecut::micro {
namespace {

constexpr Variable kRateVariables = 250;

benchmark::Counter per_second(std::int64_t count) { return {static_cast<double>(count), benchmark::Counter::kIsRate}; }

void cdcl_search(benchmark::State& state) {
  const CnfOpt problem = random_instance(kRateVariables, 1);
  SatStatistics total;
  for ([[maybe_unused]] auto iteration : state) {
    SatSolver sat = solver_of(problem);
    sat.solve({}, {.conflicts = 20'000});
    total.propagations += sat.statistics().propagations;
    total.conflicts += sat.statistics().conflicts;
  }
  state.counters["propagations"] = per_second(total.propagations);
  state.counters["conflicts"] = per_second(total.conflicts);
}

BENCHMARK(cdcl_search)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace clausecut::micro
