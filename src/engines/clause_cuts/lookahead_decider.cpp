#include "engines/clause_cuts/lookahead_decider.h"

#include <algorithm>
#include <memory>
#include <optional>

#include "base/technique.h"
#include "engines/special/lookahead/batch_search.h"

namespace clausecut {
namespace {

/// A search of the constraints alone that no model ends.
class CaseLookahead final : public CaseSplit::Decider {
 public:
  CaseLookahead(CnfOpt problem, const Options& options) : clauses_(std::move(problem)), options_(options) {
    std::ranges::fill(clauses_.weights, 0);
  }

  SatResult decide(ClauseView cube, const SatSolver::ModelListener& on_model, Work& budget) override {
    if (!open_ || !std::ranges::equal(cube, *open_)) tree_.adopt({open_.emplace(cube.begin(), cube.end())});
    model_.reset();
    while (budget > 0 && !model_ && !tree_.exhausted()) budget -= tree_.run(1);
    if (!model_ && !tree_.exhausted()) return SatResult::kUnknown;
    open_.reset();
    if (!model_) return SatResult::kUnsatisfiable;
    on_model(*model_);
    return SatResult::kSatisfiable;
  }
  double progress() const override { return tree_.progress(); }

 private:
  /// The cube that it has begun.
  std::optional<Clause> open_;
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

std::unique_ptr<CaseSplit::Decider> make_lookahead_decider(const Search& search) {
  if (!LaneFormula::fits(search.problem) || search.proof != nullptr || !uses(search.options, Technique::kLookahead)) {
    return nullptr;
  }
  return std::make_unique<CaseLookahead>(search.problem, search.options);
}

}  // namespace clausecut
