#pragma once

#include <algorithm>

#include "clausecut/limits.h"

namespace clausecut {

/// How much of a tree is done, where each child counts for half of its parent, and what that has cost.
class Progress {
 public:
  void spend(Work work) { work_ += work; }
  void finish(double share) { done_ += share; }
  void give_away(double share) { given_ += share; }

  double fraction() const { return done_ == 0 ? 0 : done_ / std::max(done_, 1 - given_); }

  Work remaining_work() const {
    const double done = fraction();
    const double rest = static_cast<double>(work_) * (1 - done);
    return rest >= done * static_cast<double>(kUnlimitedWork) ? kUnlimitedWork : static_cast<Work>(rest / done);
  }

 private:
  Work work_ = 0;
  double done_ = 0;
  double given_ = 0;
};

}  // namespace clausecut
