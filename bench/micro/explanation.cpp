// One explanation by each propagator, on a knapsack problem in which decisions have been made until it had to act.
#include <benchmark/benchmark.h>

#include <numeric>

#include "base/random.h"
#include "sat/propagate.h"
#include "search/relaxation/lp_reasons.h"
#include "workload.h"

namespace clausecut::micro {
namespace {

constexpr int kExplainedRows = 10;
/// The incumbent costs this much more than the root LP.
constexpr Cost kRootGap = 2000;

template <typename Explain>
void time_explanation(benchmark::State& state, const sat::Trail& trail, Explain explain) {
  std::size_t length = 0;
  for ([[maybe_unused]] auto iteration : state) benchmark::DoNotOptimize(length = explain());
  state.counters["decisions"] = trail.level();
  state.counters["causes"] = static_cast<double>(length);
}

void row_explanation(benchmark::State& state) {
  const CnfOpt problem = knapsack_instance(static_cast<Variable>(state.range(0)), 1);
  sat::Trail trail;
  trail.grow(problem.variable_count());
  sat::Rows rows(trail);
  const sat::RowId row = rows.add(problem.rows.front(), 0);
  Random random(1);
  for (Variable item = 0; trail.size() == trail.level(); ++item) {
    trail.decide(Literal(item, random.below(4) != 0));
    rows.propagate();
  }
  Clause causes;
  time_explanation(state, trail, [&] {
    causes.clear();
    rows.explain(row, trail[trail.level()], causes);
    return causes.size();
  });
}

/// From the exact sum of rows on, which the node needs for its bound anyway.
void lp_explanation(benchmark::State& state) {
  const CnfOpt problem = knapsack_instance(static_cast<Variable>(state.range(0)), kExplainedRows);
  Relaxation relaxation(problem);
  relaxation.solve();
  const Cost cutoff = relaxation.lower_bound() + kRootGap;
  sat::Trail trail;
  trail.grow(problem.variable_count());
  // Most decisions follow the LP, as in a search.
  Random random(1);
  const auto mistakes = static_cast<std::uint64_t>(state.range(0)) / 30;
  for (Variable item = 0; relaxation.certificate(cutoff).excess <= 0; ++item) {
    if (item == problem.variable_count()) return state.SkipWithError("the LP prunes no node");
    const Literal decision(item, (relaxation.point()[item] > 0.5) == (random.below(mistakes) != 0));
    trail.decide(decision);
    relaxation.fix(decision);
    relaxation.solve();
  }
  LpReasons reasons(trail, true);
  const Relaxation::Certificate certificate = relaxation.certificate(cutoff);
  time_explanation(state, trail, [&] { return reasons.explain_pruning(certificate).size(); });
}

BENCHMARK(row_explanation)->Arg(100)->Arg(1000);
BENCHMARK(lp_explanation)->Arg(100)->Arg(1000);

}  // namespace
}  // namespace clausecut::micro
