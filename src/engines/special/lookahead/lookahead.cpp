#include "engines/special/lookahead/lookahead.h"

#include <utility>

#include "base/technique.h"
#include "engines/special/colouring_rule.h"
#include "engines/special/lookahead/batch_search.h"
#include "engines/special/lookahead/probing_rule.h"
#include "engines/special/quadratic_rule.h"
#include "search/effort.h"
#include "search/tree/repeated_tree.h"
#include "search/tree/tree_search.h"

namespace clausecut {
namespace {

/// Nothing, unless the problem has a form for which a far stronger bound than the clause LP is known.
std::unique_ptr<NodeRule> rule_for_structure(const CnfOpt& problem, const Options& options, bool provable) {
  if (problem.literal_count() + problem.variable_count() > kMostUnpolledLiterals) return nullptr;
  if (uses(options, Technique::kColouring) && ColouringRule::suits(problem))
    return std::make_unique<ColouringRule>(problem);
  if (!uses(options, Technique::kSemidefinite) || provable) return nullptr;
  const PairCosts pairs(problem);
  return QuadraticRule::suits(pairs) ? std::make_unique<QuadraticRule>(problem, pairs, options.seed) : nullptr;
}

std::unique_ptr<SubtreeSearch> make_tree(const Search& search, bool provable) {
  std::unique_ptr<NodeRule> rule = rule_for_structure(search.problem, search.options, provable);
  if (!rule && LaneFormula::fits(search.problem)) return std::make_unique<BatchSearch>(search, chosen_vector_target());
  return std::make_unique<TreeSearch>(search, rule ? std::move(rule) : std::make_unique<ProbingRule>(search.problem));
}

}  // namespace

std::unique_ptr<SubtreeSearch> make_lookahead_search(const Search& search) {
  if (search.proof == nullptr) return make_tree(search, false);
  return std::make_unique<RepeatedTree>(search, [](const Search& pass) { return make_tree(pass, true); });
}

}  // namespace clausecut
