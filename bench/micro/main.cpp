// With problem files as arguments, each built-in separator is timed on each file, and nothing else is run.
#include <benchmark/benchmark.h>

#include <exception>
#include <iostream>
#include <span>
#include <string>

#include "clausecut/solver.h"
#include "search/relaxation/separators.h"

namespace clausecut::micro {
namespace {

constexpr double kLoopWork = 2e9;

/// One iteration is a root loop with this separator alone, so it meets the file's own LP points. Only its calls count.
void cut_root_of(benchmark::State& state, const std::string& path, std::string_view name) {
  SeparatorStatistics total;
  for ([[maybe_unused]] auto iteration : state) {
    Solver solver = Solver::from_file(path);
    solver.options() = {
        .method = Method::kMilp, .without = {}, .parameters = {{"cut-loop-work", kLoopWork}}, .node_limit = 1};
    solver.extensions().separators = {built_in_separator(name)};
    const Statistics statistics = solver.solve().statistics;
    if (!statistics.separators.empty()) total = statistics.separators.front();
    state.SetIterationTime(total.seconds);
  }
  state.counters["calls"] = static_cast<double>(total.calls);
  state.counters["cuts"] = static_cast<double>(total.cuts);
  state.counters["bound_gain"] = total.bound_gain;
  if (total.calls > 0) state.counters["call_us"] = 1e6 * total.seconds / static_cast<double>(total.calls);
  if (total.cuts > 0) state.counters["cut_us"] = 1e6 * total.seconds / static_cast<double>(total.cuts);
}

void register_file(const std::string& path) {
  for (const std::string_view name : kSeparatorNames) {
    const std::string title = path + "/" + std::string(name);
    benchmark::RegisterBenchmark(title.c_str(), cut_root_of, path, name)  // NOLINT(*-redundant-string-cstr)
        ->UseManualTime()
        ->Iterations(1)
        ->Unit(benchmark::kMillisecond);
  }
}

}  // namespace
}  // namespace clausecut::micro

int main(int argc, char** argv) try {
  benchmark::Initialize(&argc, argv);
  if (argc > 1) benchmark::ClearRegisteredBenchmarks();
  for (const char* path : std::span(argv + 1, argv + argc)) clausecut::micro::register_file(path);
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
