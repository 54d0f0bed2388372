#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "engines/clause_cuts/cut_generator.h"
#include "engines/clause_cuts/failed_literals.h"
#include "search/relaxation/lp_rule.h"

namespace clausecut {

/// Tells Extensions::on_node about nodes, and counts the feasible ones of the paper's Section 4.7.
class NodeObserver {
 public:
  explicit NodeObserver(const Search& search) : search_(search), oracle_(search.problem, search.stop) {}

  /// `relaxation` holds the node's optimal LP solution.
  void observe(std::size_t depth, const Relaxation& relaxation);

 private:
  Search search_;
  /// Not the separators' oracle, and its models are not offered: counting must not change the search.
  SatOracle oracle_;
};

/// LpRule, with probing, an observer of its nodes, and cuts in the tree.
class ObservedLpRule : public NodeRule {
 public:
  /// With a null `generator` there are no cuts in the tree.
  ObservedLpRule(const Search& search, Relaxation& relaxation, CutGenerator* generator);

  Verdict visit(Node& node) override;

 private:
  std::vector<Inequality> after_lp(Node& node, int round);

  Search search_;
  const Relaxation& relaxation_;
  CutGenerator* generator_;
  NodeObserver observer_;
  LpRule rule_;
  std::optional<FailedLiterals> probing_;
  bool paused_ = false;
  /// Of the node in hand; it outlasts a pause.
  bool observed_ = false;
};

}  // namespace clausecut
