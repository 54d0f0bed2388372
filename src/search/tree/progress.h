#pragma once

#include <algorithm>

namespace clausecut {

/// How much of a tree is done, where each child counts for half of its parent.
class Progress {
 public:
  void finish(double share) { done_ += share; }
  void give_away(double share) { given_ += share; }

  double fraction() const { return done_ == 0 ? 0 : done_ / std::max(done_, 1 - given_); }

 private:
  double done_ = 0;
  double given_ = 0;
};

}  // namespace clausecut
