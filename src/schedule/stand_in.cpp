#include "schedule/stand_in.h"

namespace clausecut {

void run_on_stand_in(const Search& search, const CnfOpt& problem, proof::Log* proof,
                     const std::optional<Assignment>& start,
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
  run({problem, search.options, extensions, bounds, store, search.statistics, search.stop, search.effort, proof,
       search.nodes});
}

}  // namespace clausecut
