#pragma once

#include "search/effort.h"

namespace clausecut {

/// A search that advances in slices, so that a scheduler can share one thread among several. It reports through the
/// Bounds and the ClauseStore that it was built on. Building one is cheap: set-up belongs to the first slice.
class Engine {
 public:
  Engine() = default;
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;
  virtual ~Engine() = default;

  /// Spends about `budget`, or less if the search is over, and returns what it spent. 0 says that it has nothing to do.
  virtual Work run(Work budget) = 0;
  /// After the last slice under a proof: derives the lower bound that it has reported, if it has put that off.
  virtual void prove_bound() {}
};

}  // namespace clausecut
