#include "engines/cores/lasting_cores.h"

#include <algorithm>

#include "engines/cores/lasting_oll.h"
#include "search/effort.h"
#include "search/turn.h"

namespace clausecut {
namespace {

/// Past this many literals the cores are forgotten, and past this multiple of the variables the solver is renewed.
constexpr std::size_t kMaxLastingLiterals = std::size_t{1} << 17;
constexpr std::size_t kMaxCounterGrowth = 3;
/// With each failure in a row, the number of turns that it sits out grows by this factor.
constexpr std::size_t kPauseGrowth = 3;

}  // namespace

void LastingCores::run(const Search& search, Work budget) {
  if (++turns_ < period_) return;
  turns_ = 0;
  Turn turn(search, Technique::kCores);
  const CnfOpt& problem = search.problem;
  if (!load(problem, search.options.seed, search.stop)) return;
  SatSolver& sat = sat_.value();
  const SatStatistics before = sat.statistics();
  sat.set_stop(&search.stop);
  sat.on_model([&](const Assignment& model) { search.bounds.offer(model); });
  LastingOll oll(problem, sat);
  // The old cores are clauses of the solver, which finds again those that suit the new weights. Relaxing them all at
  // the start splits the weights badly.
  oll.on_core = [&](const Clause& core) {
    ++search.statistics.cores;
    if (std::ranges::all_of(core, [&](Literal literal) { return literal.variable() < variables_; })) cores_.add(core);
  };
  oll.run([&] { return search.bounds.upper(); }, before.work + std::max(budget, kPollWork));
  search.bounds.raise_lower(oll.objective().lower());
  search.statistics.conflicts += sat.statistics().conflicts - before.conflicts;
  turn.spend(sat.statistics().work - before.work);
  period_ = search.bounds.closed() ? 0 : std::max<std::size_t>(1, kPauseGrowth * period_);
}

// The counters of earlier objectives only slow the solver down, and they lie where new variables would go.
bool LastingCores::load(const CnfOpt& problem, std::uint64_t seed, const StopToken& stop) {
  if (cores_.literals().size() > kMaxLastingLiterals) cores_.truncate(0);
  if (!sat_ || variables_ != problem.variable_count() || sat_->variable_count() > kMaxCounterGrowth * variables_) {
    variables_ = problem.variable_count();
    clauses_ = rows_ = 0;
    sat_.emplace(variables_, seed);
    for (const ClauseView core : cores_) sat_->add_clause(core);
  }
  for (; clauses_ < problem.clauses.size(); ++clauses_) {
    if (clauses_ % kClausesPerPoll == 0 && stop.requested()) return false;
    sat_->add_clause(problem.clauses[clauses_]);
  }
  for (; rows_ < problem.rows.size(); ++rows_) sat_->add_row(problem.rows[rows_]);
  return true;
}

}  // namespace clausecut
