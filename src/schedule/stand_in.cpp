#include "schedule/stand_in.h"

#include "presolve/encodings/recover.h"
#include "search/turn.h"

namespace clausecut {

void run_on_stand_in(const Search& search, const CnfOpt& problem, const std::optional<Assignment>& start,
                     const std::function<Assignment(const Assignment&)>& restore, const Optimizer& run) {
  const auto judge = [&](const Assignment& model) {
    search.bounds.offer(restore(model));
    return search.bounds.upper();
  };
  Bounds bounds(problem, judge, [&](Cost lower) { search.bounds.raise_lower(lower); });
  if (start && problem.is_model(*start)) bounds.offer(*start);
  bounds.lower_upper(search.bounds.upper());
  bounds.raise_lower(search.bounds.lower());
  Extensions extensions = search.extensions;
  extensions.on_cut = nullptr;
  ClauseStore store;
  run({problem, search.options, extensions, bounds, store, search.statistics, search.stop, search.effort, nullptr,
       search.nodes});
}

void run_with_recovered_rows(const Search& search, const Optimizer& run) {
  std::optional<RecoveredRows> recovered;
  if (uses(search.options, Technique::kRows) && search.proof == nullptr && !search.over()) {
    Turn turn(search, Technique::kRows);
    Work work = 0;
    recovered = recover_rows(search.problem, search.stop, work);
    turn.spend(work);
  }
  if (!recovered) return run(search);
  std::optional<Assignment> start = search.bounds.incumbent();
  if (start) start = recovered->from_original(*start);
  run_on_stand_in(
      search, recovered->problem, start, [&](const Assignment& model) { return recovered->to_original(model); }, run);
}

}  // namespace clausecut
