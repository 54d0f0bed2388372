#pragma once

#include <vector>

#include "search/tree/node.h"

namespace clausecut {

/// Look-ahead for formulas of any size: it probes a few preselected variables on the trail, one literal at a time.
class ProbingRule : public NodeRule {
 public:
  explicit ProbingRule(const CnfOpt& problem) : problem_(problem) {}

  Verdict visit(Node& node) override;

 private:
  void rank_variables(Node& node);

  const CnfOpt& problem_;
  /// Those that occur most often in both signs come first.
  std::vector<Variable> ranking_;
  /// By depth: no variable before this place in the ranking is free.
  std::vector<std::size_t> first_free_;
};

}  // namespace clausecut
