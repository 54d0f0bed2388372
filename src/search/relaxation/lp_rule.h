#pragma once

#include <functional>
#include <vector>

#include "search/relaxation/branching.h"
#include "search/relaxation/lp_bound.h"

namespace clausecut {

/// LP-based branch-and-bound: the LP bound at every node, and reliability branching.
class LpRule : public NodeRule {
 public:
  /// Sees a node that is still open after its LP is solved, and returns cuts that hold in the whole tree. If there are
  /// any, they are added as disposable, the LP is solved again, and so on; `round` counts the calls at one node from 0.
  using Hook = std::function<std::vector<Inequality>(Node& node, int round)>;

  /// `relaxation` must outlive the rule, which takes charge of its fixings.
  LpRule(const Search& search, Relaxation& relaxation, Hook hook = {});

  Verdict visit(Node& node) override;

 private:
  bool add_cuts(Node& node);
  /// For a node whose LP says nothing: the cheaper literal of the heaviest free variable.
  Literal heaviest(const Trail& trail) const;

  const CnfOpt& problem_;
  Relaxation& relaxation_;
  Hook hook_;
  LpBound bound_;
  ReliabilityBranching branching_;
  /// Of the node in hand; they outlast a pause.
  bool paused_ = false;
  bool observed_ = false;
  bool separating_ = false;
  int round_ = 0;
};

}  // namespace clausecut
