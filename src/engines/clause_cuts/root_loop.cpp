#include "engines/clause_cuts/root_loop.h"

#include <algorithm>
#include <cmath>

#include "base/parameter.h"
#include "base/stopwatch.h"
#include "engines/clause_cuts/lp_rule.h"
#include "search/effort.h"
#include "search/tree/tree_search.h"
#include "search/turn.h"

namespace clausecut {
namespace {

/// Where the tree wins the race for a first model, the oracle is the weaker tool, and the loop gives it this many turns
/// more.
constexpr Work kTurnsAfterLosing = 8;

/// Unlike seconds, work ends the loop at the same place in every run.
Work work_limit(const Options& options) {
  return std::isinf(options.cut_seconds) ? parameter<Work>(options, "cut-loop-work") : kUnlimitedWork;
}

/// Lends the oracle a stop token for one scope.
class OracleDeadline {
 public:
  OracleDeadline(const Search& search, const Relaxation& relaxation, CutGenerator& generator)
      : search_(search),
        oracle_(generator.oracle()),
        token_(search.options.cut_seconds, [this, &relaxation, &generator, most = work_limit(search.options)] {
          return search_.over() || oracle_.work() > most_work_ || relaxation.work() + generator.work() > most;
        }) {
    oracle_.set_stop(token_);
  }
  OracleDeadline(const OracleDeadline&) = delete;
  OracleDeadline& operator=(const OracleDeadline&) = delete;
  ~OracleDeadline() { oracle_.set_stop(search_.stop); }

  const StopToken& token() const { return token_; }
  void allow(Work more) { most_work_ = oracle_.work() + more; }

 private:
  const Search& search_;
  SatOracle& oracle_;
  Work most_work_ = kUnlimitedWork;
  StopToken token_;
};

/// False if the hard clauses have no model. It takes turns with the case split, and with a tree, as the LP may know
/// a model at once.
bool make_initial_sat_call(const Search& search, SatOracle& oracle, OracleDeadline& deadline) {
  const Stopwatch watch;
  std::size_t cursor = 0;
  for (const DerivedClause& known : search.store.read(cursor)) {
    if (known.validity == Validity::kImplied) oracle.add_implied(known.literals);
  }
  Statistics uncounted;
  const Extensions unobserved;
  const Search scout{search.problem, search.options, unobserved,      search.bounds,
                     search.store,   uncounted,      deadline.token()};
  std::optional<Relaxation> relaxation;
  std::optional<TreeSearch> tree;
  SatResult result = SatResult::kUnknown;
  for (Work turn = kTrialWork; !deadline.token().requested(); turn *= 2) {
    result = oracle.ask({}, {}, turn);
    if (result != SatResult::kUnknown) break;
    oracle.split_cases(4 * turn);
    if (!oracle.models().empty()) break;
    // As a part, it leaves the lower bound alone.
    if (!tree) tree.emplace(scout, std::make_unique<LpRule>(scout, relaxation.emplace(search.problem))).adopt({});
    const Cost before = search.bounds.upper();
    tree->run(turn / 2);
    if (search.bounds.upper() == before) continue;
    deadline.allow(kTurnsAfterLosing * turn);
    break;
  }
  search.statistics.initial_sat_seconds = watch.seconds();
  return result != SatResult::kUnsatisfiable;
}

/// Whether the LP has an optimal point.
bool solve_root_lp(const Search& search, Relaxation& relaxation) {
  const LpStatus status = relaxation.solve({.stop = &search.stop});
  search.statistics.lp_iterations += relaxation.take_iterations();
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
  OracleDeadline deadline(search, relaxation, generator);
  const auto max_cuts = static_cast<std::size_t>(std::max(search.options.max_cuts, 0));
  std::vector<Inequality> cuts;
  Turn turn(search, Technique::kClauseCuts);
  const Work begin = relaxation.work();
  for (bool first = true; !search.stop.requested(); first = false) {
    const Stopwatch watch;
    if (!solve_root_lp(search, relaxation)) break;
    const double lp_seconds = watch.seconds();
    generator.credit();
    // After the LP, which may have settled everything.
    if (first && search.options.method != Method::kMilp &&
        !make_initial_sat_call(search, generator.oracle(), deadline)) {
      search.bounds.raise_lower(kInfiniteCost);
      break;
    }
    const std::vector<Inequality> found = generator.separate(0, deadline.token(), lp_seconds, max_cuts - cuts.size());
    if (found.empty()) break;
    for (const Inequality& cut : found) relaxation.add(cut);
    cuts.insert(cuts.end(), found.begin(), found.end());
  }
  turn.spend(relaxation.work() - begin + generator.work());
  return cuts;
}

}  // namespace clausecut
