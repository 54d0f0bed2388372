#pragma once

#include "clausecut/limits.h"

namespace clausecut {

/// The work that one attempt may take.
class Allowance {
 public:
  /// `total` gains what is spent.
  Allowance(Work& total, Work most, const StopToken& stop) : total_(total), limit_(total + most), stop_(stop) {}

  void spend(Work work) { total_ += work; }
  /// Nothing, once a stop has been noticed.
  Work left() {
    constexpr Work kBetweenPolls = 1'000'000;
    if (total_ - polled_ > kBetweenPolls) {
      polled_ = total_;
      if (stop_.requested()) limit_ = 0;
    }
    return limit_ - total_;
  }
  const StopToken& stop() const { return stop_; }

 private:
  Work& total_;
  Work limit_;
  Work polled_ = total_;
  const StopToken& stop_;
};

}  // namespace clausecut
