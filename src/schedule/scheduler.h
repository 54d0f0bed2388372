#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "search/engine.h"

namespace clausecut {

/// Shares one thread among engines by stride scheduling: each has a clock that runs at its work divided by its share,
/// and the one whose clock is earliest gets the next slice.
class Scheduler {
 public:
  /// Told what each slice of its engine spent; returns the engine's share from then on, which is positive.
  using Appraiser = std::function<double(Work spent)>;

  /// The engine's clock starts at `delay`, so that what is easy for the others ends before its set-up is paid for.
  /// It is dropped once it is `obsolete`; some engine must stay.
  void add(std::unique_ptr<Engine> engine, Work delay, Appraiser appraise, std::function<bool()> obsolete = {});
  /// Runs one slice, and returns the work spent.
  Work step();
  /// After the last step, under a proof.
  void prove_bounds() {
    for (const Entry& entry : entries_) entry.engine->prove_bound();
  }
  /// Of all slices.
  Work work() const { return work_; }

 private:
  struct Entry {
    std::unique_ptr<Engine> engine;
    Appraiser appraise;
    std::function<bool()> obsolete;
    double clock;
  };

  std::vector<Entry> entries_;
  Work work_ = 0;
};

}  // namespace clausecut
