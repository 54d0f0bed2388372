#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "search/engine.h"
#include "search/search.h"
#include "search/tree/node.h"
#include "search/tree/trail.h"

namespace clausecut {

/// A part of the search space, in a form that can go to another thread or process with the same CnfOpt.
/// The default is the whole space.
struct Subtree {
  /// The decisions that lead to it, and what was fixed along the way.
  std::vector<Literal> literals;
  /// Nothing in it costs less than the smaller of this and the incumbent.
  Cost bound = -kInfiniteCost;
  /// Its estimated part of the whole tree.
  double share = 1;
};

/// Depth-first branch-and-bound. The rule decides what happens at each node.
///
/// It starts as the search of the whole space, which raises the lower bound in Bounds and closes it at the end. From
/// the first call of adopt() or give_away() on it answers for its own part only: it still offers solutions, but the
/// owner must combine the lower_bound() of all parts.
class TreeSearch : public Engine {
 public:
  TreeSearch(const Search& search, std::unique_ptr<NodeRule> rule);

  Work run(Work budget) override;

  /// Whether its part holds nothing better than the incumbent.
  bool exhausted() const { return exhausted_; }
  /// The least bound of its open nodes; kInfiniteCost once it is exhausted.
  Cost lower_bound() const;
  /// The part of its tree that is done, where each child counts for half of its parent.
  double progress() const;
  /// Extrapolated from progress(): rough, and kUnlimitedWork until the first leaf.
  Work remaining_work() const;

  /// Removes the shallowest open subtree other than the one that it is in, if there is one.
  std::optional<Subtree> give_away();
  /// Drops whatever is open, and searches `subtree` from now on.
  void adopt(Subtree subtree);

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
  std::size_t clauses_loaded_ = 0;
  /// How much of the trail follows from the clauses alone.
  std::size_t base_size_ = 0;
  bool unsatisfiable_ = false;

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
  bool paused_ = false;

  /// Since the root was entered; the shares are parts of the root's subtree.
  Work work_ = 0;
  double share_done_ = 0;
  double share_given_ = 0;
};

}  // namespace clausecut
