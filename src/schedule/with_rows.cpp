#include "schedule/with_rows.h"

#include <limits>
#include <optional>
#include <utility>

#include "presolve/encodings/recover.h"
#include "schedule/stand_in.h"
#include "search/turn.h"

namespace clausecut {
namespace {

void run_on_rows(const Search& search, const RecoveredRows& recovered, const Optimizer& run) {
  std::optional<Assignment> start = search.bounds.incumbent();
  if (start) start = recovered.from_original(*start);
  const auto restore = [&](const Assignment& model) { return recovered.to_original(model); };
  run_on_stand_in(search, recovered.problem, recovered.goal ? &recovered.goal->log() : nullptr, start, restore, run);
}

}  // namespace

void run_with_recovered_rows(const Search& search, const std::function<void(const Search&, const Optimizer&)>& simplify,
                             const Optimizer& run_portfolios) {
  if (!uses(search.options, Technique::kRows) || search.over()) return simplify(search, run_portfolios);
  const Optimizer with_closer_look = [&](const Search& whole) {
    std::optional<RecoveredRows> found;
    StopToken stop(std::numeric_limits<double>::infinity(), [&] { return whole.stop.requested(); });
    bool looked = false;
    const std::function<Work()> look = [&] {
      Work work = 0;
      if (!std::exchange(looked, true))
        found = recover_rows(whole.problem, Recovery::kThorough, stop, work, whole.proof);
      if (found) stop.request();
      return work;
    };
    simplify({whole.problem, whole.options, whole.extensions, whole.bounds, whole.store, whole.statistics, stop,
              whole.effort, whole.proof, whole.nodes},
             [&](Search piece) {
               piece.look_for_rows = &look;
               run_portfolios(piece);
             });
    if (found && !whole.over()) run_on_rows(whole, *found, [&](const Search& rows) { simplify(rows, run_portfolios); });
  };
  Work work = 0;
  std::optional<Turn> turn(std::in_place, search, Technique::kRows);
  const std::optional<RecoveredRows> recovered =
      recover_rows(search.problem, Recovery::kQuick, search.stop, work, search.proof);
  turn->spend(work);
  turn.reset();
  recovered ? run_on_rows(search, *recovered, with_closer_look) : with_closer_look(search);
}

}  // namespace clausecut
