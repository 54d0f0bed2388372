#pragma once

#include <cstddef>
#include <deque>
#include <mutex>
#include <optional>
#include <vector>

#include "search/bounds.h"
#include "search/tree/subtree_search.h"

namespace clausecut {

/// The open parts of one tree that several members search together: threads, or links to other processes.
///
/// Every open part either waits here or is on some member's account, and moves between the two in one step. So the
/// least bound on the books is a true lower bound at any moment, also when a member never reports again.
class SubtreePool {
 public:
  using Member = std::size_t;

  /// What is open: its least bound, and its part of the whole tree. The default is nothing.
  struct Account {
    Cost bound = kInfiniteCost;
    double share = 0;
    /// All the work spent so far.
    Work work = 0;
  };
  /// Of the whole tree.
  struct Forecast {
    double progress = 0;
    /// For each worker.
    Work remaining = kUnlimitedWork;
    Cost bound = -kInfiniteCost;
  };

  /// With `bounds`, it starts with the whole space and raises their lower bound. Without, it starts empty and holds
  /// what another process lends it. `workers` counts all that draw on it, directly or not.
  SubtreePool(Bounds* bounds, int workers);

  Member join();
  /// `account` covers all that the member has taken, less what it has finished or given back, now or earlier.
  void report(Member member, const Account& account, std::vector<Subtree> given = {});
  /// The largest waiting subtree, which goes on the member's account.
  std::optional<Subtree> take(Member member);

  /// How many more subtrees should wait, so that members should give them.
  int shortfall() const;
  /// Whether some member has found it empty, and nothing has come since.
  bool starved() const;
  Account total() const;
  Forecast forecast() const;
  /// For a pool that sees only a part of the tree.
  void set_forecast(const Forecast& forecast);

 private:
  Bounds* const bounds_;
  const int workers_;
  mutable std::mutex mutex_;
  std::vector<Subtree> waiting_;
  std::vector<Account> accounts_;
  bool starved_ = false;
  Forecast forecast_;
};

/// One pool for each of the trees that the workers run, made on first use.
class SubtreePools {
 public:
  SubtreePools(Bounds* bounds, int workers) : bounds_(bounds), workers_(workers) {}

  SubtreePool& operator[](std::size_t tree) {
    const std::scoped_lock lock(mutex_);
    while (pools_.size() <= tree) pools_.emplace_back(bounds_, workers_);
    return pools_[tree];
  }
  std::size_t size() const {
    const std::scoped_lock lock(mutex_);
    return pools_.size();
  }

 private:
  Bounds* const bounds_;
  const int workers_;
  mutable std::mutex mutex_;
  std::deque<SubtreePool> pools_;
};

}  // namespace clausecut
