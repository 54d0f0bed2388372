#pragma once

#include <cstdint>

#include "search/tree/node.h"

namespace clausecut {

/// Probing at the nodes of an LP-based tree, as MILP solvers do: it rules out the literals from which propagation
/// reaches a conflict or the cutoff. A pass over all of them costs less than one small LP.
class FailedLiterals {
 public:
  explicit FailedLiterals(Variable variables) : variables_(variables) {}

  /// Until none fails, or it has used up its part of `lp_work`, the LP's effort so far.
  void rule_out(Node& node, Work lp_work);

 private:
  Variable variables_;
  /// Where the last node left off.
  Variable next_ = 0;
  std::int64_t nodes_ = 0;
  /// Those at which a literal has failed.
  std::int64_t successes_ = 0;
  Work work_ = 0;
};

}  // namespace clausecut
