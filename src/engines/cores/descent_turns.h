#pragma once

#include <algorithm>

#include "clausecut/cost.h"
#include "search/pace.h"

namespace clausecut {

/// Says when a core-guided search gives way to a Descent: the more, the less its bound promises to close the gap.
class DescentTurns {
 public:
  /// The descent gets up to `share` of the work of the cores, in turns of at least `shortest`.
  explicit DescentTurns(double share, Work shortest = kShortestTurn) : share_(share), shortest_(shortest) {}

  void after_cores(Work spent, Cost lower, Cost upper) {
    bound_.record(spent, static_cast<double>(lower));
    if (upper == kInfiniteCost || upper <= lower) return;
    const double promise = kPromisingGains * bound_.recent_gain() / static_cast<double>(upper - lower);
    credit_ += static_cast<Work>(static_cast<double>(spent) * share_ / std::max(1.0, promise * promise));
  }
  void after_descent(Work spent) { credit_ -= spent; }

  bool due() const { return credit_ > std::max(shortest_, bound_.work() / kTurnsPerRun); }
  bool over() const { return credit_ < 0; }

 private:
  /// The share falls once this many times the recent gain of the bound would close the gap.
  static constexpr double kPromisingGains = 3;
  /// Each side upsets the activities and the learned clauses of the other, so turns are long.
  static constexpr Work kShortestTurn = 100'000'000;
  static constexpr Work kTurnsPerRun = 8;

  double share_;
  Work shortest_;
  Pace bound_;
  Work credit_ = 0;
};

}  // namespace clausecut
