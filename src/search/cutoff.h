#pragma once

#include <functional>
#include <vector>

#include "clausecut/cost.h"
#include "sat/cdcl.h"

namespace clausecut {

/// The constraint "the true terms weigh less than a limit", as a row of a SAT solver. If the weights do not fit into a
/// row they are rounded, and some assignments that weigh too much then satisfy it.
class Cutoff {
 public:
  /// The solver has at most one at a time.
  Cutoff(sat::Cdcl& solver, Clause terms, const std::function<Cost(Literal)>& weight);

  /// The limit may only fall. Under a proof, `reason` says that the terms weigh less. 0 stands for the goal's cutoff.
  /// Returns the row, which is the exact one divided by divisor().
  const Inequality& tighten(Cost limit, ConstraintId reason = 0);
  Cost divisor() const { return divisor_; }
  /// If the solver's model weighs too much after all, rules out every assignment that has its true terms.
  void check_model();

 private:
  sat::Cdcl& solver_;
  Inequality row_;
  /// Of the negation of each literal of the row.
  std::vector<Cost> weights_;
  Cost total_ = 0;
  Cost divisor_ = 0;
  Cost limit_ = kInfiniteCost;
};

}  // namespace clausecut
