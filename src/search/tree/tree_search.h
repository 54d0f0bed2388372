#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "search/search.h"
#include "search/tree/node.h"
#include "search/tree/progress.h"
#include "search/tree/subtree_search.h"
#include "search/tree/trail.h"

namespace clausecut {

/// Depth-first branch-and-bound. The rule decides what happens at each node.
class TreeSearch : public SubtreeSearch {
 public:
  TreeSearch(const Search& search, std::unique_ptr<NodeRule> rule);

  Work run(Work budget) override;
  bool exhausted() const override { return exhausted_; }
  Cost lower_bound() const override;
  double progress() const override { return exhausted_ ? 1 : progress_.fraction(); }
  std::optional<Subtree> give_away() override;
  void adopt(Subtree subtree) override;

 private:
  /// A node on the path from the root, at which the search has branched.
  struct Fork {
    std::size_t trail_size;
    std::size_t units_assigned;
    /// The child that the path goes through.
    Literal decision;
    /// Of the other child; kInfiniteCost if that is done or given away.
    Cost sibling_bound;
    double child_share;
    /// Under a proof: the first child.
    proof::Branches::Node branch;
  };

  Work load(Work budget);
  void import_units();
  void enter_root();
  bool assign_units();
  Verdict::Kind visit(Work budget, Work& spent);
  void descend(const Verdict& verdict);
  void backtrack();

  Search search_;
  std::unique_ptr<NodeRule> rule_;
  std::optional<Trail> trail_;
  std::size_t loaded_ = 0;
  /// How much of the trail follows from the clauses alone.
  std::size_t base_size_ = 0;

  std::size_t store_cursor_ = 0;
  /// Units from the store hold everywhere, but arrive in mid-search: each node assigns those that its parent lacked.
  std::vector<Literal> units_;
  std::size_t units_assigned_ = 0;

  Subtree root_;
  bool whole_space_ = true;
  bool entered_ = false;
  bool exhausted_ = false;
  std::vector<Fork> path_;
  /// Of the node at the end of the path; kInfiniteCost after a conflict.
  Cost bound_ = -kInfiniteCost;
  bool revisiting_ = false;

  /// Of the root's subtree.
  Progress progress_;
  /// Under a proof, which knows no bound of the tree until it is exhausted.
  std::optional<proof::Branches> branches_;
  proof::Branches::Node branch_ = proof::Branches::kRoot;
};

}  // namespace clausecut
