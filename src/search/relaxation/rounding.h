#pragma once

#include <optional>
#include <vector>

#include "search/relaxation/relaxation.h"
#include "search/search.h"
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
  std::optional<Assignment> dive(Relaxation& relaxation, Work budget);
  /// Its own, without that of the relaxation.
  Work work() const { return work_; }

 private:
  bool prepare();
  bool assign_either(Literal literal);
  std::vector<Literal> rounded_literals(const Relaxation& relaxation);

  Search search_;
  /// Between calls it holds what the clauses alone imply.
  std::optional<Trail> trail_;
  bool usable_ = true;
  Work work_ = 0;
};

}  // namespace clausecut
