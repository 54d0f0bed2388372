#include "search/search.h"

namespace clausecut {

void add_effort(Statistics& total, const Statistics& more) {
  for (const auto counter :
       {&Statistics::nodes, &Statistics::feasible_nodes, &Statistics::cuts, &Statistics::cut_literals,
        &Statistics::cores, &Statistics::conflicts, &Statistics::lp_iterations}) {
    total.*counter += more.*counter;
  }
}

}  // namespace clausecut
