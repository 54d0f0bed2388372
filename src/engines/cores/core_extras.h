#pragma once

#include <algorithm>
#include <optional>

#include "search/pace.h"
#include "search/search.h"
#include "search/share.h"

namespace clausecut {

/// A side of core-guided search that takes turns with OLL, on the same solver. Each upsets the activities and the
/// learned clauses of the other, so turns are long, and grow with the run.
class CoreSide {
 public:
  /// A turn has at least `shortest`. The first waits for `delay` more of OLL.
  explicit CoreSide(Work shortest = 0, double delay = 0) : shortest_(shortest), share_(delay) {}

  /// From now on it gets more than OLL, as befits a search that is after solutions more than a proof.
  void lead() { part_ = kLeadingPart; }
  /// What it may spend now, where OLL has spent `oll` and it `earns` this multiple of its usual part. 0 unless that is
  /// `least` or more, and enough for a turn.
  Work budget(Work oll, double earns, Work least = 0) {
    earned_ = part_ * earns;
    const Work credit = share_.credit(oll, earned_);
    return credit > std::max({shortest_, least, gains_.work() / kTurnsPerRun}) ? credit : 0;
  }
  void after_turn(Work granted, Work spent, Cost gain) {
    share_.spend(std::max(granted, spent), earned_);
    gains_.add(spent, static_cast<double>(gain));
  }
  const Pace& gains() const { return gains_; }

 private:
  static constexpr double kUsualPart = 0.3;
  static constexpr double kLeadingPart = 3;
  static constexpr Work kTurnsPerRun = 4;

  Work shortest_;
  Share share_;
  double part_ = kUsualPart;
  double earned_ = kUsualPart;
  Pace gains_;
};

/// What a core-guided search does beside OLL.
struct CoreExtras {
  /// All that the options allow and the problem suits, each with its delay.
  static CoreExtras suited_to(const Search& search);

  std::optional<CoreSide> lp = {};
  std::optional<CoreSide> descent = {};
  /// It looks for symmetries once it has spent this much, and then spends as much again at most.
  Work symmetry_delay = kUnlimitedWork;
  /// A SAT call abbreviates its assumptions after this much work, if its learned clauses have this many of their
  /// literals. The core would be huge anyway, so it matters little that it gets larger.
  Work long_call = 100'000'000;
  double long_clause = 100;
};

}  // namespace clausecut
