#include "search/search.h"
#include <algorithm>

namespace clausecut {

std::size_t account_of(Statistics& statistics, std::string_view engine) {
  std::vector<EngineStatistics>& all = statistics.engines;
  const auto position = static_cast<std::size_t>(std::ranges::find(all, engine, &EngineStatistics::name) - all.begin());
  if (position == all.size()) all.push_back({std::string(engine)});
  return position;
}

void add_effort(Statistics& total, const Statistics& more) {
  for (const auto counter :
       {&Statistics::nodes, &Statistics::feasible_nodes, &Statistics::cuts, &Statistics::cut_literals,
        &Statistics::cores, &Statistics::conflicts, &Statistics::lp_iterations}) {
    total.*counter += more.*counter;
  }
  for (const EngineStatistics& engine : more.engines) {
    const std::size_t position = account_of(total, engine.name);
    EngineStatistics& sum = total.engines[position];
    sum = {engine.name, sum.work + engine.work, sum.seconds + engine.seconds, sum.solutions + engine.solutions,
           sum.bound_gain + engine.bound_gain};
  }
}

}  // namespace clausecut
