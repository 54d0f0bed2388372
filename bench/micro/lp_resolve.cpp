// The LP after one more cut: from the last basis, or from nothing.
#include <benchmark/benchmark.h>

#include <optional>

#include "search/relaxation/relaxation.h"
#include "workload.h"

namespace clausecut::micro {
namespace {

/// A cold solve is slow, so only the first cuts of each loop are replayed.
constexpr std::size_t kReplayedCuts = 30;

void lp_after_cut(benchmark::State& state, bool warm) {
  const std::vector<Recording>& recorded = recordings();
  double solves = 0;
  double pivots = 0;
  for ([[maybe_unused]] auto iteration : state) {
    for (std::size_t i = 0; i < recorded.size(); ++i) {
      const std::vector<Inequality>& cuts = recorded[i].cuts;
      state.PauseTiming();
      std::optional<Relaxation> relaxation(instances()[i]);
      relaxation->solve();
      state.ResumeTiming();
      for (std::size_t newest = 0; newest < std::min(cuts.size(), kReplayedCuts); ++newest) {
        if (!warm) relaxation.emplace(instances()[i]);
        for (std::size_t cut = warm ? newest : 0; cut <= newest; ++cut) relaxation->add(cuts[cut]);
        const std::int64_t before = relaxation->iterations();
        relaxation->solve();
        pivots += static_cast<double>(relaxation->iterations() - before);
        ++solves;
      }
    }
  }
  state.counters["pivots"] = pivots / solves;
  state.counters["per_solve"] = {solves, benchmark::Counter::kIsRate | benchmark::Counter::kInvert};
}

BENCHMARK_CAPTURE(lp_after_cut, warm, true)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(lp_after_cut, cold, false)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace clausecut::micro
