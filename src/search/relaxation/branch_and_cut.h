#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "search/engine.h"
#include "search/relaxation/cut_source.h"
#include "search/relaxation/lp_rule.h"
#include "search/tree/tree_search.h"

namespace clausecut {

/// The LP side of the default method: the root LP, rounds of cuts, dives, and then LP-based branch-and-bound. When
/// better solutions let the root's reduced costs fix many variables, it starts again from the root without them.
class BranchAndCut : public Engine {
 public:
  explicit BranchAndCut(const Search& search) : search_(search), lower_(search.problem.offset) {}

  Work run(Work budget) override;

  /// The best bound that this engine has itself proved, on the solutions that beat the incumbent.
  Cost lower() const { return lower_; }
  /// As in TreeSearch. A restart takes it back to 0.
  double progress() const { return tree_ ? tree_->progress() : 0; }

 private:
  class Rule;

  void start();
  void restart();
  Verdict visit(Node& node);
  void advance_root(Node& node);
  bool cut_root(Node& node);
  void finish_root(Node& node);
  void adopt_root_fixings(const Trail& trail);
  void fix_by_root_penalties();
  void add_unit(Literal literal);
  std::vector<Inequality> cut_node(Node& node, int round);

  Search search_;
  Cost lower_;
  bool exchange_ = false;
  std::optional<Relaxation> relaxation_;
  std::optional<CutSource> cuts_;
  std::optional<LpRule> rule_;
  std::optional<TreeSearch> tree_;

  /// The LP value in each round of cuts at this root.
  std::vector<double> root_values_;
  bool cutting_ = true;
  bool root_done_ = false;
  /// From the last root's reduced costs, the highest bound last.
  std::vector<Relaxation::Penalty> penalties_;
  /// What holds in every better solution, as a list and by variable.
  std::vector<Literal> units_;
  std::vector<bool> is_unit_;
  /// How many of them the root has, and how many the LP has dropped from its rows.
  std::size_t root_units_ = 0;
  std::size_t frozen_units_ = 0;
  Work tree_cut_work_ = 0;
};

}  // namespace clausecut
