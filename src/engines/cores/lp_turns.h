#pragma once

#include <algorithm>
#include <optional>

#include "engines/cores/reformulation.h"
#include "search/pace.h"

namespace clausecut {

/// Divides the work of core-guided search between OLL and the LP, by how fast each has lately raised the bound.
class LpTurns {
 public:
  /// The first turn waits until the LP has earned `wait` more than it needs.
  explicit LpTurns(Work wait = 0) : credit_(-wait) {}

  /// Nothing if the problem has few weights, as a new split only crumbles them.
  static std::optional<LpTurns> suited_to(const CnfOpt& problem) {
    return has_few_weights(problem) ? std::nullopt : std::optional(LpTurns(kHeadStart));
  }

  void after_oll(Work spent, Cost gain) {
    oll_.add(spent, static_cast<double>(gain));
    const double advantage = lp_.work() == 0 ? 1 : lp_.recent_rate() / (oll_.recent_rate() + 1e-30);
    credit_ += static_cast<Work>(static_cast<double>(spent) * std::clamp(kEvenShare * advantage, kLeast, kMost));
  }

  void after_lp(Work spent, Cost gain) {
    lp_.add(spent, static_cast<double>(gain));
    credit_ = std::min<Work>(credit_ - spent, 0);
  }

  /// What the LP may spend now, if that is enough for a turn, or else 0. Turns grow longer as the run does.
  Work budget(Work least, bool interrupting) const {
    return credit_ > std::max(least, lp_.work() / (interrupting ? kInterruptionDivisor : kTurnDivisor)) ? credit_ : 0;
  }

 private:
  /// What OLL proves this soon needs no LP.
  static constexpr Work kHeadStart = 200'000'000;
  /// The LP's work for each unit of OLL's: when both gain equally fast, and the limits.
  static constexpr double kEvenShare = 0.3;
  static constexpr double kLeast = 0.05;
  static constexpr double kMost = 2;
  /// A turn has at least this part of the LP's work so far, and more if it breaks into a SAT call of OLL.
  static constexpr Work kTurnDivisor = 10;
  static constexpr Work kInterruptionDivisor = 3;

  Pace oll_;
  Pace lp_;
  Work credit_;
};

}  // namespace clausecut
