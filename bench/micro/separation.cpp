// One call of each separator, averaged over whole cut loops and split into its parts.
#include <benchmark/benchmark.h>

#include <memory>

#include "base/stopwatch.h"
#include "cuts/clause_separators.h"
#include "cuts/short_clause_separator.h"
#include "workload.h"

namespace clausecut::micro {
namespace {

using SeparatorFactory = std::unique_ptr<Separator> (*)(const CnfOpt&, SatOracle&);

/// Harvesting takes too little time for a clock to see at each conflict, so it is replayed in one piece.
double harvest_seconds(const ClausePool& pool) {
  const ClauseList clauses = pool.clauses();
  ClausePool replay;
  const Stopwatch watch;
  for (const ClauseView clause : clauses) replay.add(clause);
  return watch.seconds();
}

void separation(benchmark::State& state, SeparatorFactory make) {
  const std::vector<CnfOpt>& problems = instances();
  double calls = 0;
  auto& counters = state.counters;
  for ([[maybe_unused]] auto iteration : state) {
    for (const CnfOpt& problem : problems) {
      const StopToken stop;
      SatOracle oracle(problem, stop);
      oracle.solve({});
      const OracleEffort before = oracle.effort();
      const double initial_harvest = harvest_seconds(oracle.pool());
      const std::unique_ptr<Separator> separator = make(problem, oracle);
      cut_loop(problem, [&](Point point) {
        const Stopwatch watch;
        std::vector<Inequality> cuts = separator->separate({point, problem.names, oracle, stop});
        counters["call_us"].value += 1e6 * watch.seconds();
        counters["cuts"].value += static_cast<double>(cuts.size());
        ++calls;
        return cuts;
      });
      const OracleEffort after = oracle.effort();
      counters["sat_us"].value += 1e6 * (after.sat_seconds - before.sat_seconds);
      counters["scan_us"].value += 1e6 * after.scan_seconds;
      counters["strengthen_us"].value += 1e6 * after.strengthen_seconds;
      if (after.sat.conflicts > before.sat.conflicts) {
        counters["harvest_us"].value += 1e6 * (harvest_seconds(oracle.pool()) - initial_harvest);
      }
    }
  }
  for (auto& [name, counter] : counters) counter.value /= calls;
}

template <typename Plain>
std::unique_ptr<Separator> make_plain(const CnfOpt& /*problem*/, SatOracle& /*oracle*/) {
  return std::make_unique<Plain>();
}

std::unique_ptr<Separator> make_lcca(const CnfOpt& /*problem*/, SatOracle& oracle) {
  return std::make_unique<LearnedClauseSeparator>(oracle);
}

BENCHMARK_CAPTURE(separation, icca, make_plain<IntegralClauseSeparator>)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(separation, lcca, make_lcca)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(separation, short_clauses, make_plain<ShortClauseSeparator>)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace clausecut::micro
