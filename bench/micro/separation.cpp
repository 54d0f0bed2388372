// One call of each separator, averaged over whole cut loops and split into its parts.
#include <benchmark/benchmark.h>

#include <memory>

#include "base/random.h"
#include "base/stopwatch.h"
#include "cuts/clause_separators.h"
#include "cuts/clique_separator.h"
#include "cuts/short_clause_separator.h"
#include "cuts/zero_half.h"
#include "search/relaxation/relaxation.h"
#include "workload.h"

namespace clausecut::micro {
namespace {

using Workload = const std::vector<CnfOpt>& (*)();
using SeparatorFactory = std::unique_ptr<Separator> (*)(const CnfOpt&, SatOracle&);

/// Harvesting takes too little time for a clock to see at each conflict, so it is replayed in one piece.
double harvest_seconds(const ClausePool& pool) {
  const ClauseList clauses = pool.clauses();
  ClausePool replay;
  const Stopwatch watch;
  for (const ClauseView clause : clauses) replay.add(clause);
  return watch.seconds();
}

void separation(benchmark::State& state, SeparatorFactory make, Workload workload = instances) {
  const std::vector<CnfOpt>& problems = workload();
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
      cut_loop(problem, [&](Point point, const SearchState& lp) {
        const Stopwatch watch;
        std::vector<Inequality> cuts = separator->separate({point, problem.names, oracle, stop, lp});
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

std::unique_ptr<Separator> make_cliques(const CnfOpt& problem, SatOracle& /*oracle*/) {
  return std::make_unique<CliqueSeparator>(problem);
}

/// Cliques need binary clauses, which 3-CNF lacks: these are weighted stable-set problems on random graphs.
const std::vector<CnfOpt>& stable_set_instances() {
  static const std::vector<CnfOpt> problems = [] {
    constexpr Variable kVertices = 100;
    Random random(1);
    CnfOpt problem;
    for (Variable vertex = 0; vertex < kVertices; ++vertex) {
      problem.add_variable(static_cast<int>(vertex) + 1);
      problem.weights[Literal(vertex, false).index()] = 1 + random.below(10);
      for (Variable other = 0; other < vertex; ++other) {
        if (random.below(5) == 0) problem.clauses.add({Literal(vertex, false), Literal(other, false)});
      }
    }
    return std::vector{problem};
  }();
  return problems;
}

/// Zero-half cuts come from the LP's tight rows and not from the oracle, so they are timed at the first LP point.
void zero_half_separation(benchmark::State& state) {
  Relaxation relaxation(stable_set_instances().front());
  relaxation.solve();
  const std::vector<Inequality> rows = relaxation.tight_rows(1);
  Work work = 0;
  for ([[maybe_unused]] auto iteration : state) {
    state.counters["cuts"] = static_cast<double>(zero_half_cuts(rows, relaxation.point(), kUnlimitedWork, work).size());
  }
}

BENCHMARK_CAPTURE(separation, icca, make_plain<IntegralClauseSeparator>)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(separation, lcca, make_lcca)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(separation, short_clauses, make_plain<ShortClauseSeparator>)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(separation, cliques, make_cliques, stable_set_instances)->Unit(benchmark::kMillisecond);
BENCHMARK(zero_half_separation)->Unit(benchmark::kMicrosecond);

}  // namespace
}  // namespace clausecut::micro
