#pragma once

#include "clausecut/limits.h"

namespace clausecut {

/// One party's place where work is shared: among engines, separators, heuristics, or the sides of one engine.
///
/// This is stride scheduling. A party's clock runs at its work divided by the part that it has earned, and the
/// earliest clock has the next turn. Where a party serves a host, the host's work is the other clock.
class Share {
 public:
  /// The part that a helper keeps while it has no success.
  static constexpr double kLeast = 0.04;

  /// What is easy for the others within `delay` ends before this party's set-up is paid for.
  Share() = default;
  explicit Share(double delay) : clock_(delay) {}

  double clock() const { return clock_; }
  void spend(Work work, double part) { clock_ += static_cast<double>(work) / part; }
  bool due(Work host) const { return clock_ <= static_cast<double>(host); }
  /// What it could spend before its clock passes the host's.
  Work credit(Work host, double part) const { return static_cast<Work>((static_cast<double>(host) - clock_) * part); }

  /// For a party that earns by how often its turns succeed. It starts as if one had.
  void note_turn(bool success) {
    ++turns_;
    successes_ += success ? 1 : 0;
  }
  double success_rate() const { return successes_ / turns_; }

 private:
  double clock_ = 0;
  double turns_ = 1;
  double successes_ = 1;
};

}  // namespace clausecut
