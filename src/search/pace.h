#pragma once

#include <algorithm>
#include <vector>

#include "clausecut/limits.h"

namespace clausecut {

/// How a measure of one engine's success has grown with the work that it was given.
class Pace {
 public:
  void record(Work spent, double value) {
    work_ += spent;
    if (history_.empty() || value > history_.back().value) history_.push_back({work_, value});
  }

  /// For a measure that starts at 0.
  void add(Work spent, double gain) {
    if (history_.empty()) record(0, 0);
    record(spent, value() + gain);
  }

  Work work() const { return work_; }
  double value() const { return history_.empty() ? 0 : history_.back().value; }

  /// The work after which it last grew.
  Work work_at_last_gain() const { return history_.empty() ? 0 : history_.back().work; }

  /// The growth over the later half of its work.
  double recent_gain() const {
    if (history_.empty()) return 0;
    const auto later = std::ranges::upper_bound(history_, work_ / 2, {}, &Sample::work);
    return value() - (later == history_.begin() ? later : later - 1)->value;
  }
  /// The same for each unit of work.
  double recent_rate() const { return recent_gain() / (static_cast<double>(work_ + 1) / 2); }

 private:
  struct Sample {
    Work work;
    double value;
  };

  Work work_ = 0;
  std::vector<Sample> history_;
};

}  // namespace clausecut
