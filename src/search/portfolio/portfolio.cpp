#include "search/portfolio/portfolio.h"

#include "base/technique.h"
#include "base/tune.h"
#include "search/core/core_lp.h"
#include "search/local/local_search.h"
#include "search/lookahead/lookahead.h"
#include "search/portfolio/improvement.h"

namespace clausecut {

Portfolio::Portfolio(const Search& search, int worker, const TreeWrapper& wrap) {
  if (const int only = tune("ONLY", 0)) {
    if (only & 1) engines_.push_back(std::make_unique<CoreSearch>(search, 0));
    if (only & 2) engines_.push_back(std::make_unique<CoreLp>(search, 0));
    if (only & 4) engines_.push_back(std::make_unique<Improvement>(search, 0));
    if (only & 8) engines_.push_back(std::make_unique<LocalSearch>(search, 0));
    return;
  }
  const bool tree = search.options.method == Method::kAuto && uses(search.options, Technique::kTree);
  if (!tree || uses(search.options, Technique::kCores))
    engines_.push_back(std::make_unique<CoreSearch>(search, search.options.seed + worker));
  if (tree) engines_.push_back(wrap ? wrap(make_lookahead_search(search)) : make_lookahead_search(search));
}

Work Portfolio::step() { return engines_[turn_++ % engines_.size()]->run(2'000'000); }

}  // namespace clausecut
