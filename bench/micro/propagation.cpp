// Unit propagation within the CDCL search, and probing.
#include <benchmark/benchmark.h>

#include "base/random.h"
#include "engines/special/lookahead/kernel.h"
#include "workload.h"

namespace clausecut::micro {
namespace {

constexpr Variable kRateVariables = 250;

benchmark::Counter per_second(std::int64_t count) { return {static_cast<double>(count), benchmark::Counter::kIsRate}; }

void cdcl_search(benchmark::State& state) {
  const CnfOpt problem = random_instance(kRateVariables, 1, kUnsatisfiableRatio);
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

/// The decisions of a node at which a search of such a formula spends its time.
Clause random_node(Random& random) {
  constexpr Variable kDepth = 14;
  Clause decisions;
  for (Variable variable = 0; variable < kDepth; ++variable) decisions.emplace_back(variable, random.coin());
  return decisions;
}

void probing_one_by_one(benchmark::State& state) {
  SatSolver sat = solver_of(random_instance(kRateVariables, 1));
  Random random(1);
  Clause assumptions = random_node(random);
  while (!sat.propagate(assumptions)) assumptions = random_node(random);
  assumptions.emplace_back();
  for ([[maybe_unused]] auto iteration : state) {
    for (std::uint32_t index = 0; index < 2 * kRateVariables; ++index) {
      assumptions.back() = Literal::from_index(index);
      benchmark::DoNotOptimize(sat.propagate(assumptions));
    }
  }
  state.counters["probes"] = per_second(state.iterations() * 2 * kRateVariables);
}

/// The default method's kernel, on the best instruction set that CLAUSECUT_SIMD allows.
void probing_in_vectors(benchmark::State& state) {
  constexpr int kScorePasses = 3;
  constexpr int kSweeps = 8;
  const LaneFormula formula(random_instance(kRateVariables, 1));
  const std::unique_ptr<Kernel> kernel = make_kernel(formula, chosen_vector_target());
  Random random(1);
  Batch batch(formula.variable_count());
  for (std::size_t slot = 0; slot < kSlots; ++slot) {
    for (const Literal literal : random_node(random)) batch.truth.insert(slot, formula.inward[literal.index()]);
  }
  kernel->choose(batch, kScorePasses, false);
  const SlotSets nodes = batch.truth;
  for ([[maybe_unused]] auto iteration : state) {
    batch.truth = nodes;
    kernel->probe(batch, kSweeps);
  }
  state.counters["probes"] = per_second(state.iterations() * static_cast<std::int64_t>(kSlots * kProbes));
}

BENCHMARK(cdcl_search)->Unit(benchmark::kMillisecond);
BENCHMARK(probing_one_by_one)->Unit(benchmark::kMicrosecond);
BENCHMARK(probing_in_vectors)->Unit(benchmark::kMicrosecond);

}  // namespace
}  // namespace clausecut::micro
