#pragma once

#include <algorithm>
#include <cstddef>

#include "clausecut/limits.h"
#include "proof/branches.h"
#include "search/bounds.h"
#include "search/tree/trail.h"

namespace clausecut {

/// One node of the tree, as a NodeRule sees it. Its literals are propagated and hold no conflict.
///
/// Nodes come in depth-first order: a node of depth d > 0 is a child of the last node visited at depth d - 1, and its
/// trail extends the trail on which that one branched. A node of depth 0 owes nothing to any earlier node.
class Node {
 public:
  Node(Trail& trail, Bounds& bounds, std::size_t depth, Literal decision, Cost bound, Work budget,
       proof::Branches* branches = nullptr, proof::Branches::Node branch = 0)
      : trail_(trail),
        bounds_(bounds),
        depth_(depth),
        decision_(decision),
        bound_(bound),
        upper_(bounds.upper()),
        budget_(budget),
        branches_(branches),
        branch_(branch) {}

  const Trail& trail() const { return trail_; }
  std::size_t depth() const { return depth_; }
  /// The literal by which the parent led here. Not for depth 0.
  Literal decision() const { return decision_; }

  /// No solution in this subtree costs less than the smaller of bound() and upper().
  Cost bound() const { return std::max(bound_, trail_.cost()); }
  /// Only solutions that cost strictly less are of interest.
  Cost upper() const { return upper_; }
  /// Whether the subtree holds nothing of interest. The tree drops such a node whatever the verdict.
  bool pruned() const { return bound() >= upper_; }

  /// `bound` must be exact. The children inherit it. Under a proof it counts only if it prunes the node.
  void raise_bound(Cost bound) {
    if (branches_ == nullptr || bound >= upper_) bound_ = std::max(bound_, bound);
  }
  void prune() { bound_ = kInfiniteCost; }

  /// Makes `literal` true in this subtree, and propagates. The rule must know that, if the subtree holds a solution
  /// of interest, a cheapest one has the literal. Returns false if the node is now pruned: then leave the trail unread.
  bool fix(Literal literal) {
    if (!pruned() && !trail_.assign(literal)) prune();
    return !pruned();
  }

  /// Fixes the negation of a literal under which propagation meets a conflict, or a cost of upper().
  bool rule_out(Literal literal) {
    if (branches_ != nullptr) branches_->imply(branch_, Clause{~literal});
    return fix(~literal);
  }

  /// Null without a proof. With one, propagation over what the rule relies on must find all that it fixes and prunes.
  proof::Log* proof() const { return branches_ != nullptr ? &branches_->log() : nullptr; }
  /// For this subtree.
  void rely_on(proof::Lemma lemma) {
    if (branches_ != nullptr) branches_->keep(branch_, std::move(lemma));
  }

  struct Probe {
    /// How many literals became true.
    std::size_t implied;
    /// Of the trail with them; kInfiniteCost on a conflict.
    Cost cost;
  };
  /// Propagates `literal` and takes it back.
  Probe probe(Literal literal) {
    const std::size_t size = trail_.size();
    const bool consistent = trail_.assign(literal);
    const Probe result{trail_.size() - size, consistent ? trail_.cost() : kInfiniteCost};
    trail_.backtrack(size);
    return result;
  }

  /// `model` need not lie in this subtree.
  void offer(const Assignment& model) {
    bounds_.offer(model);
    upper_ = bounds_.upper();
  }

  /// Counts the rule's own effort. The tree counts that of propagation.
  void charge(Work work) { spent_ += work; }
  Work spent() const { return spent_; }
  /// What is left of the slice. A rule that would need far more can pause.
  Work budget() const { return budget_ - spent_; }

 private:
  Trail& trail_;
  Bounds& bounds_;
  std::size_t depth_;
  Literal decision_;
  Cost bound_;
  Cost upper_;
  Work budget_;
  proof::Branches* branches_;
  proof::Branches::Node branch_;
  Work spent_ = 0;
};

/// How a visit to a node ends.
struct Verdict {
  enum class Kind {
    kPrune,   ///< The subtree holds nothing better than the incumbent.
    kBranch,  ///< Search `first`, which must be free, and then its negation.
    kAgain,   ///< Visit this node again, with its fixed literals and its bound.
    kPause,   ///< The same, but in the next slice.
  };

  static Verdict prune() { return {Kind::kPrune, {}}; }
  static Verdict again() { return {Kind::kAgain, {}}; }
  static Verdict pause() { return {Kind::kPause, {}}; }
  static Verdict branch(Literal first) { return {Kind::kBranch, first}; }

  Kind kind;
  Literal first;
  /// Exact bounds of the two children, where the rule knows more than the node's own.
  Cost first_bound = -kInfiniteCost;
  Cost second_bound = -kInfiniteCost;
};

/// What happens at a node: it may fix literals, raise the bound and offer solutions, and then gives its verdict.
/// The tree itself deals with a node whose variables are all assigned.
class NodeRule {
 public:
  NodeRule() = default;
  NodeRule(const NodeRule&) = delete;
  NodeRule& operator=(const NodeRule&) = delete;
  virtual ~NodeRule() = default;

  virtual Verdict visit(Node& node) = 0;
};

}  // namespace clausecut
