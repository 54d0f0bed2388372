#include "search/search.h"

namespace clausecut {

Extensions with_bounds_shown(Extensions extensions, const std::function<double(double)>& shown) {
  const auto convert = [&]<typename Report>(std::function<void(const Report&)>& observer) {
    if (!observer) return;
    observer = [shown, inner = observer](Report report) {
      report.bound = shown(report.bound);
      inner(report);
    };
  };
  convert(extensions.on_round);
  convert(extensions.on_node);
  return extensions;
}

void add_effort(Statistics& total, const Statistics& more) {
  for (const auto counter :
       {&Statistics::nodes, &Statistics::feasible_nodes, &Statistics::cuts, &Statistics::cut_literals,
        &Statistics::cores, &Statistics::conflicts, &Statistics::lp_iterations}) {
    total.*counter += more.*counter;
  }
  for (const EngineStatistics& engine : more.engines) {
    const std::size_t position = account_of(total.engines, engine.name);
    EngineStatistics& sum = total.engines[position];
    sum = {engine.name, sum.work + engine.work, sum.seconds + engine.seconds, sum.solutions + engine.solutions,
           sum.bound_gain + engine.bound_gain};
  }
  for (const auto& [name, calls, cuts, seconds, bound_gain] : more.separators) {
    const std::size_t position = account_of(total.separators, name);
    SeparatorStatistics& sum = total.separators[position];
    sum = {name, sum.calls + calls, sum.cuts + cuts, sum.seconds + seconds, sum.bound_gain + bound_gain};
  }
}

}  // namespace clausecut
