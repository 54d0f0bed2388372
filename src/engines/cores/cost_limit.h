#pragma once

#include <vector>

#include "engines/cores/reformulation.h"
#include "sat/trail.h"

namespace clausecut {

/// The constraint "the true terms of a rewritten objective weigh less than a limit". Unlike a row, it takes weights of
/// any size, and can be replaced.
class CostLimit : public Propagator {
 public:
  /// Copies the weights. It must join the solver on level 0.
  CostLimit(const Reformulation& objective, const sat::Trail& trail);

  /// The limit may only fall.
  void set_limit(Cost limit) { limit_ = limit; }

  bool propagate(PartialAssignment& assignment) override;
  Clause explain(Literal implied) override;
  void backtrack(std::size_t size) override;

 private:
  Cost weight(Literal literal) const { return weights_[literal.index()]; }
  Clause paid_before(std::size_t position, Cost needed);

  const sat::Trail& trail_;
  Cost limit_ = kInfiniteCost;
  /// The heaviest first. So many of them are known to be assigned.
  Clause terms_;
  std::size_t assigned_ = 0;
  /// By Literal::index.
  std::vector<Cost> weights_;
  /// The true terms among the first `counted_` literals of the trail, and the weight of each prefix of them.
  Clause paid_;
  std::vector<Cost> costs_{0};
  std::size_t counted_ = 0;
  Work work_ = 0;
};

}  // namespace clausecut
