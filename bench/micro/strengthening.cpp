// The knock-out loop as the paper prints it, against ours, on the same cores.
#include <benchmark/benchmark.h>

#include "cuts/strengthen.h"
#include "workload.h"

namespace clausecut::micro {
namespace {

Clause knock_out_literally(SatSolver& sat, Clause core) {
  for (const Literal literal : Clause(core)) {
    Clause rest = core;
    std::erase(rest, literal);
    if (sat.solve(rest) == SatResult::kUnsatisfiable) core = std::move(rest);
  }
  return core;
}

void strengthening(benchmark::State& state, bool accelerated) {
  const std::vector<Recording>& recorded = recordings();
  const StopToken stop;
  double cores = 0;
  for ([[maybe_unused]] auto iteration : state) {
    for (std::size_t i = 0; i < recorded.size(); ++i) {
      SatSolver sat = solver_of(instances()[i]);
      ModelCache models(sat.variable_count());
      if (accelerated) sat.on_model([&](const Assignment& model) { models.add(model); });
      sat.solve();
      for (const Clause& core : recorded[i].cores) {
        sat.solve(core);
        const Clause minimal = accelerated ? Strengthener(sat, models, nullptr, stop).minimize(sat.failed_assumptions())
                                           : knock_out_literally(sat, core);
        state.counters["length_before"].value += static_cast<double>(core.size());
        state.counters["length_after"].value += static_cast<double>(minimal.size());
        ++cores;
      }
      state.counters["sat_calls"].value += static_cast<double>(sat.statistics().calls);
      state.counters["conflicts"].value += static_cast<double>(sat.statistics().conflicts);
    }
  }
  for (auto& [name, counter] : state.counters) counter.value /= cores;
}

BENCHMARK_CAPTURE(strengthening, literal, false)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(strengthening, accelerated, true)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace clausecut::micro
