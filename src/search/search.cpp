#include "search/search.h"

#include "search/core/core_search.h"
#include "search/root/clause_cut_method.h"

namespace clausecut {

void optimize(const Search& search) {
  CoreSearch engine(search, search.options.seed);
  while (!search.over()) engine.run(10'000'000);
}

}  // namespace clausecut
