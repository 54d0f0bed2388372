#pragma once

#include <optional>

#include "engines/clause_cuts/cut_generator.h"
#include "search/relaxation/branching.h"
#include "search/relaxation/rounding.h"
#include "search/share.h"
#include "search/tree/node.h"

namespace clausecut {

/// The branch-and-bound of the paper's methods: probing and the LP bound at every node, and reliability branching.
/// Unlike BranchAndCut it learns nothing, so that its nodes show what the cuts have earned.
class LpRule : public NodeRule {
 public:
  /// It takes charge of the fixings of `relaxation`. It branches as the `cases` were split, so as not to search again
  /// what the root loop has refuted, and the `generator` cuts at the nodes. Both may be null.
  LpRule(const Search& search, Relaxation& relaxation, const CaseSplit* cases = nullptr,
         CutGenerator* generator = nullptr);

  Verdict visit(Node& node) override;
  /// Tells Extensions::on_node of a node whose LP is solved, and counts the feasible ones of the paper's Section 4.7.
  void observe(std::size_t depth);

 private:
  Verdict solve_and_branch(Node& node);
  void rule_out_failed_literals(Node& node);
  LpStatus tighten(Node& node);
  void follow(const Trail& trail);
  void offer_point(Node& node);
  bool add_cuts(Node& node);
  std::optional<ReliabilityBranching::Choice> choose(const Node& node, bool solved);
  Work work() const { return work_ + relaxation_.work() + rounding_.work() + branching_.work(); }

  Search search_;
  Relaxation& relaxation_;
  const CaseSplit* cases_;
  CutGenerator* generator_;
  Rounding rounding_;
  ReliabilityBranching branching_;
  /// Not the separators' oracle, and its models are not offered: counting must not change the search.
  SatOracle counter_;
  /// The trail as it was last passed to the relaxation.
  Clause fixed_;
  std::optional<Share> probing_;
  Variable last_probed_ = 0;
  /// Of the node in hand; they outlast a pause.
  bool paused_ = false;
  bool solved_ = false;
  int cut_rounds_ = 0;
  Work work_ = 0;
};

}  // namespace clausecut
