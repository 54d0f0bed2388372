#include "search/lookahead/lookahead.h"

#include "search/lookahead/batch_search.h"
#include "search/tree/plain_rule.h"
#include "search/tree/tree_search.h"

namespace clausecut {

std::unique_ptr<SubtreeSearch> make_lookahead_search(const Search& search) {
  if (LaneFormula::fits(search.problem)) return std::make_unique<BatchSearch>(search, chosen_vector_target());
  return std::make_unique<TreeSearch>(search, std::make_unique<PlainRule>(search.problem));
}

}  // namespace clausecut
