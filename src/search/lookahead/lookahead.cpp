#include "search/lookahead/lookahead.h"

#include <utility>

#include "base/technique.h"
#include "search/lookahead/batch_search.h"
#include "search/lookahead/probing_rule.h"
#include "search/structure/colouring_rule.h"
#include "search/structure/quadratic_rule.h"
#include "search/tree/tree_search.h"

namespace clausecut {
namespace {

/// Looking for structure is not interrupted, and no larger formula has a tree that those bounds could finish.
constexpr std::size_t kMostStructuredLiterals = 1'000'000;

/// Nothing, unless the problem has a form for which a far stronger bound than the clause LP is known.
std::unique_ptr<NodeRule> rule_for_structure(const CnfOpt& problem, const Options& options) {
  if (problem.clauses.literals().size() + problem.variable_count() > kMostStructuredLiterals) return nullptr;
  if (uses(options, Technique::kColouring) && ColouringRule::suits(problem))
    return std::make_unique<ColouringRule>(problem);
  if (!uses(options, Technique::kSemidefinite)) return nullptr;
  SoftForm form(problem);
  if (!QuadraticRule::suits(problem, form)) return nullptr;
  return std::make_unique<QuadraticRule>(problem, std::move(form), options.seed);
}

}  // namespace

std::unique_ptr<SubtreeSearch> make_lookahead_search(const Search& search) {
  std::unique_ptr<NodeRule> rule = rule_for_structure(search.problem, search.options);
  if (!rule && LaneFormula::fits(search.problem)) return std::make_unique<BatchSearch>(search, chosen_vector_target());
  return std::make_unique<TreeSearch>(search, rule ? std::move(rule) : std::make_unique<ProbingRule>(search.problem));
}

}  // namespace clausecut
