#pragma once

#include <memory>
#include <optional>
#include <utility>

#include "cuts/case_split.h"
#include "search/relaxation/relaxation.h"
#include "search/tree/node.h"

namespace clausecut {

/// Branches as the oracle split its cases, so that the tree does not search again what the root loop has refuted.
/// Below the last split, and everywhere if there was none, the inner rule, which solves `relaxation`, also branches.
class CaseOrderRule : public NodeRule {
 public:
  CaseOrderRule(const CaseSplit& cases, const Relaxation& relaxation, std::unique_ptr<NodeRule> inner)
      : cases_(cases), relaxation_(relaxation), inner_(std::move(inner)) {}

  Verdict visit(Node& node) override {
    const Verdict verdict = inner_->visit(node);
    if (verdict.kind != Verdict::Kind::kBranch || node.pruned()) return verdict;
    const std::optional<Variable> variable =
        cases_.next_variable([&](Literal literal) { return node.trail().is_true(literal); });
    if (!variable) return verdict;
    return Verdict::branch({*variable, relaxation_.point()[*variable] > 0.5});
  }

 private:
  const CaseSplit& cases_;
  const Relaxation& relaxation_;
  std::unique_ptr<NodeRule> inner_;
};

}  // namespace clausecut
