#pragma once

#include <optional>

#include "base/random.h"
#include "search/engine.h"
#include "search/linked_sat.h"

namespace clausecut {

/// Local search with the SAT solver as its neighbourhood, for formulas too tight to walk through flip by flip.
/// A move forbids one costly literal of the current solution, and keeps those false that weigh as much or more. Its
/// decisions spare every costly literal, and otherwise follow the current solution (after Nadel 2019).
class Improvement : public Engine {
 public:
  Improvement(const Search& search, std::uint64_t seed);

  Work run(Work budget) override;

 private:
  Work work() const { return work_ + sat_->work(); }
  void move_to(Assignment model);
  void try_to_forbid(Literal target);

  Search search_;
  Random random_;
  std::optional<LinkedSat> sat_;
  /// The literals with a weight.
  Clause terms_;
  Assignment current_;
  Cost current_cost_ = kInfiniteCost;
  /// The incumbent's cost when it was last taken up.
  Cost adopted_cost_ = kInfiniteCost;
  /// The true terms that this pass has yet to try, the next one last.
  Clause targets_;
  Work work_ = 0;
};

}  // namespace clausecut
