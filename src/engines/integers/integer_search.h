#pragma once

#include <array>
#include <optional>

#include "engines/branch_and_cut/node_queue.h"
#include "engines/integers/integer_lp.h"
#include "engines/integers/integer_view.h"

namespace clausecut {

/// Clause learning over Booleans and the bounds of integers, until nothing beats the incumbent.
///
/// With the LP it is branch-and-cut over a queue of nodes. A dive is then a plunge by other decisions, of which only
/// what it has learned is kept. Without the LP it restarts, follows the incumbent, and halves the range of an integer
/// only when all Booleans have values.
class IntegerSearch final : public Engine, private Propagator {
 public:
  /// `form` is that of `view`, or that with narrower bounds. Only in the first case does it raise the lower bound.
  IntegerSearch(const Search& search, const IntegerView& view, const IntegerForm& form, bool has_lp,
                std::uint64_t seed);

  Work run(Work budget) override;

  bool exhausted() const { return exhausted_; }
  /// What it has itself proved of the solutions that beat the incumbent.
  Cost lower() const { return lower_; }
  /// The same by propagation alone.
  Cost propagated_lower() const { return propagated_lower_; }
  /// Null without an LP, and before its set-up.
  const IntegerLp* lp() const { return lp_ ? &*lp_ : nullptr; }
  std::size_t waiting_nodes() const { return queue_.size(); }

 private:
  bool propagate(PartialAssignment& assignment) override;
  Clause explain(Literal implied) override { return bounds_.value().explain(implied); }
  void backtrack(std::size_t size) override;
  std::optional<Literal> decide() override { return std::exchange(decision_, std::nullopt); }

  Work work() const { return work_ + solver_.statistics().work; }
  bool root_is_stale() const { return root_upper_ > search_.bounds.upper() || lp_.value().wants_cuts(); }
  bool load(Work budget);
  bool visit(PartialAssignment& assignment);
  bool try_cheapest_values();
  std::optional<BoundTrail::Bound> halving() const;
  void offer(const Values& values);
  void follow_incumbent();
  void steer(bool node_is_done);
  void leave_plunge();
  void enter(NodeQueue::Node node);

  /// The problem of the first is the form's Booleans.
  Search search_;
  const IntegerView& view_;
  const IntegerForm& form_;
  bool has_lp_;
  sat::Cdcl solver_;
  std::size_t loaded_ = 0;
  std::optional<BoundTrail> bounds_;
  std::optional<IntegerLp> lp_;
  std::optional<Literal> decision_;
  Cost upper_ = kInfiniteCost;
  Values incumbent_;
  Cost lower_;
  Cost propagated_lower_;
  bool exhausted_ = false;

  NodeQueue queue_;
  Subtree node_;
  std::int64_t conflicts_before_plunge_ = 0;
  /// The incumbent's cost when level 0 was last visited.
  Cost root_upper_ = kInfiniteCost;
  struct OpenDive {
    IntegerLp::Dive rule;
    Work start;
    std::int64_t conflicts;
    Cost upper;
  };
  std::optional<OpenDive> dive_;
  Share diving_;
  std::array<Share, IntegerLp::kDiveCount> dive_rules_;

  std::int64_t counted_conflicts_ = 0;
  Work charged_ = 0;
  Work work_ = 0;
};

}  // namespace clausecut
