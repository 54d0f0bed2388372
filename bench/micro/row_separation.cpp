// One call of each separator for rows, at the first LP point of a knapsack problem.
#include <benchmark/benchmark.h>

#include <algorithm>

#include "cuts/cover_separator.h"
#include "cuts/rounding_cuts.h"
#include "search/relaxation/relaxation.h"
#include "workload.h"

namespace clausecut::micro {
namespace {

constexpr int kKnapsackRows = 10;

CoverSeparator covers(const CnfOpt& problem, Relaxation& /*relaxation*/) { return CoverSeparator(problem.rows); }
MirSeparator mir(const CnfOpt& problem, Relaxation& /*relaxation*/) { return MirSeparator(problem.rows); }
GomorySeparator gomory(const CnfOpt& /*problem*/, Relaxation& relaxation) {
  return GomorySeparator(relaxation.simplex());
}

template <typename Factory>
void row_separation(benchmark::State& state, Factory make) {
  const CnfOpt problem = knapsack_instance(static_cast<Variable>(state.range(0)), kKnapsackRows);
  Relaxation relaxation(problem);
  relaxation.solve();
  auto separator = make(problem, relaxation);
  std::vector<Inequality> cuts;
  for ([[maybe_unused]] auto iteration : state) cuts = separator.find(relaxation.point(), kUnlimitedWork);
  const auto cuts_off = [&](const Inequality& cut) { return efficacy(cut, relaxation.point()) > 0; };
  state.counters["cuts"] = static_cast<double>(std::ranges::count_if(cuts, cuts_off));
}

BENCHMARK_CAPTURE(row_separation, covers, covers)->Arg(30)->Arg(300)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(row_separation, mir, mir)->Arg(30)->Arg(300)->Unit(benchmark::kMicrosecond);
BENCHMARK_CAPTURE(row_separation, gomory, gomory)->Arg(30)->Arg(300)->Unit(benchmark::kMicrosecond);

}  // namespace
}  // namespace clausecut::micro
