#include "engines/clause_cuts/root_loop.h"

#include <algorithm>

#include "base/stopwatch.h"

namespace clausecut {
namespace {

/// Lends the oracle a stop token for one scope.
class OracleDeadline {
 public:
  OracleDeadline(const Search& search, SatOracle& oracle)
      : search_(search), oracle_(oracle), token_(search.options.cut_seconds, [&search] { return search.over(); }) {
    oracle_.set_stop(token_);
  }
  OracleDeadline(const OracleDeadline&) = delete;
  OracleDeadline& operator=(const OracleDeadline&) = delete;
  ~OracleDeadline() { oracle_.set_stop(search_.stop); }

  const StopToken& token() const { return token_; }

 private:
  const Search& search_;
  SatOracle& oracle_;
  StopToken token_;
};

/// False if the hard clauses have no model.
bool make_initial_sat_call(const Search& search, SatOracle& oracle) {
  const Stopwatch watch;
  std::size_t cursor = 0;
  for (const DerivedClause& known : search.store.read(cursor)) {
    if (known.validity == Validity::kImplied) oracle.add_implied(known.literals);
  }
  const SatResult result = oracle.solve({});
  search.statistics.initial_sat_seconds = watch.seconds();
  return result != SatResult::kUnsatisfiable;
}

/// Whether the LP has an optimal point.
bool solve_root_lp(const Search& search, Relaxation& relaxation) {
  const std::int64_t iterations = relaxation.iterations();
  const LpStatus status = relaxation.solve({.stop = &search.stop});
  search.statistics.lp_iterations += relaxation.iterations() - iterations;
  relaxation.prove_lower_bound();
  search.bounds.raise_lower(relaxation.lower_bound());
  if (status != LpStatus::kOptimal) return false;

  Statistics& statistics = search.statistics;
  statistics.root_bound = relaxation.objective();
  if (!statistics.root_lp_bound) statistics.root_lp_bound = statistics.root_bound;
  const Point point = relaxation.point();
  statistics.integral_root = integral_literals(point).size() == point.size();
  if (statistics.integral_root) {
    Assignment rounded(point.size());
    std::transform(point.begin(), point.end(), rounded.begin(), [](double value) { return value > 0.5; });
    if (search.problem.is_model(rounded)) search.bounds.offer(rounded);
  }
  return true;
}

}  // namespace

std::vector<Inequality> run_root_loop(const Search& search, Relaxation& relaxation, CutGenerator& generator) {
  const OracleDeadline deadline(search, generator.oracle());
  if (search.options.method != Method::kMilp && !make_initial_sat_call(search, generator.oracle())) {
    search.bounds.raise_lower(kInfiniteCost);
    return {};
  }
  const auto max_cuts = static_cast<std::size_t>(std::max(search.options.max_cuts, 0));
  std::vector<Inequality> cuts;
  while (!search.stop.requested()) {
    const Stopwatch watch;
    if (!solve_root_lp(search, relaxation)) break;
    const LpSolution solution{relaxation.point(), relaxation.objective(), watch.seconds()};
    const std::vector<Inequality> found = generator.separate(solution, deadline.token(), max_cuts - cuts.size());
    if (found.empty()) break;
    for (const Inequality& cut : found) relaxation.add(cut);
    cuts.insert(cuts.end(), found.begin(), found.end());
  }
  return cuts;
}

}  // namespace clausecut
