#pragma once

#include <array>
#include <optional>
#include <vector>

#include "search/relaxation/relaxation.h"
#include "search/search.h"
#include "search/share.h"
#include "search/tree/trail.h"

namespace clausecut {

/// Turns LP points into models that beat the incumbent, where it can.
class Rounding {
 public:
  explicit Rounding(const Search& search) : search_(search) {}

  /// Rounds the variables in the order of their distance from 1/2, the farthest first, with unit propagation.
  std::optional<Assignment> round(const Relaxation& relaxation);
  /// The same if the point is integral, or if rounding has not had its small part of the LP's effort.
  std::optional<Assignment> round_if_due(const Relaxation& relaxation);
  /// Fixes a few fractional variables, propagates and solves again, until the point is integral or `budget` is spent.
  /// The fixings of `relaxation` are as before afterwards, but its solution is not.
  /// `node` has those fixings. The rules by which it picks the variables take turns by their success.
  std::optional<Assignment> dive(Relaxation& relaxation, ClauseView node, Work budget);
  /// Its own, without that of the relaxation.
  Work work() const { return work_; }

 private:
  enum Rule : std::uint8_t {
    kNearest,   ///< The values that are nearest to 0 or 1 go there.
    kLargest,   ///< The largest values become 1, which suits choices among many.
    kCheapest,  ///< Costly literals become true, by least cost for each constraint that they are in.
    kGuided,    ///< The values that are nearest to the incumbent's go there.
    kRuleCount,
  };

  Clause next_fixings(const Relaxation& relaxation, Rule rule, const Assignment& incumbent);
  std::optional<Assignment> descend(Relaxation& relaxation, Rule rule, Work end, std::vector<Variable>& fixed);
  bool prepare();
  bool assign_either(Literal literal);
  std::vector<Literal> rounded_literals(const Relaxation& relaxation);

  Search search_;
  /// Between calls it holds what the clauses alone imply.
  std::optional<Trail> trail_;
  bool usable_ = true;
  std::array<Share, kRuleCount> rules_;
  /// By variable: in how many constraints it occurs.
  std::vector<std::uint32_t> degrees_;
  Work work_ = 0;
};

}  // namespace clausecut
