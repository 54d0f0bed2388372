#include "engines/clause_cuts/lookahead_decider.h"

#include <algorithm>
#include <memory>
#include <optional>

#include "base/technique.h"
#include "engines/special/lookahead/batch_search.h"

namespace clausecut {
namespace {

/// What one case may take before it is split instead, and between two looks for a model.
constexpr Work kMostCaseWork = 300'000'000;
constexpr Work kCaseSlice = 100'000;

/// A search of the clauses alone that no model ends.
class CaseLookahead {
 public:
  CaseLookahead(CnfOpt problem, const Options& options) : clauses_(std::move(problem)), options_(options) {
    std::ranges::fill(clauses_.weights, 0);
  }

  SatResult decide(ClauseView cube, const SatSolver::ModelListener& on_model, const StopToken& stop, Work& work) {
    model_.reset();
    tree_.adopt({{cube.begin(), cube.end()}});
    for (const Work limit = work + kMostCaseWork; !model_ && !tree_.exhausted(); work += tree_.run(kCaseSlice)) {
      if (work > limit || stop.requested()) return SatResult::kUnknown;
    }
    if (!model_) return SatResult::kUnsatisfiable;
    on_model(*model_);
    return SatResult::kSatisfiable;
  }

 private:
  CnfOpt clauses_;
  const Options& options_;
  Extensions extensions_;
  std::optional<Assignment> model_;
  Bounds bounds_{clauses_, [this](const Assignment& model) {
                   model_ = model;
                   return kInfiniteCost;
                 }};
  ClauseStore store_;
  Statistics statistics_;
  StopToken never_;
  BatchSearch tree_{{clauses_, options_, extensions_, bounds_, store_, statistics_, never_}, chosen_vector_target()};
};

}  // namespace

CaseSplit::Decider make_lookahead_decider(const Search& search) {
  const CnfOpt& problem = search.problem;
  if (!problem.rows.empty() || !LaneFormula::fits(problem) || search.proof != nullptr ||
      !uses(search.options, Technique::kLookahead)) {
    return {};
  }
  return [lookahead = std::make_shared<CaseLookahead>(problem, search.options)](
             ClauseView cube, const SatSolver::ModelListener& on_model, const StopToken& stop, Work& work) {
    return lookahead->decide(cube, on_model, stop, work);
  };
}

}  // namespace clausecut
