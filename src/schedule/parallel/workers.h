#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "schedule/parallel/shared_tree.h"
#include "search/search.h"

namespace clausecut {

/// One thread's part in a search.
class Worker {
 public:
  /// Without `pools` it works alone.
  Worker(const Search& search, int index, SubtreePools* pools) : search_(search), index_(index), pools_(pools) {}

  /// Has the statistics and the stop token that this thread must use.
  const Search& search() const { return search_; }
  /// Counts from 0 over all threads of all processes.
  int index() const { return index_; }
  /// Whether there is no other thread or process.
  bool alone() const { return pools_ == nullptr; }

  /// Makes a fresh `tree` one with those that the other workers share at the same call, counted from the first.
  /// The result must outlive `repeat`.
  std::unique_ptr<SubtreeSearch> share(std::unique_ptr<SubtreeSearch> tree,
                                       SharedTree::Role role = SharedTree::Role::kPeer);
  /// Calls `step`, which returns the work that it found to do, until the search is over or its effort spent.
  void repeat(const std::function<Work()>& step);

 private:
  Search search_;
  int index_;
  SubtreePools* pools_;
  std::vector<SharedTree*> trees_;
};

using WorkerTask = std::function<void(Worker&)>;

/// Options::threads, with 0 made the number of cores that this process may use.
int thread_count(const Options& options);

/// Runs `task` on as many threads as the options ask for, worker 0 on the caller's. When one returns or throws, the
/// others are stopped; the first exception reaches the caller once they have ended. Observers are called one at a time.
void run_workers(const Search& search, const WorkerTask& task);

/// What joins the workers of one process to those of others.
struct Network {
  SubtreePools& pools;
  int first_index = 0;
  /// Runs on the caller's thread beside the workers, and must return once the search that it is given is over.
  std::function<void(const Search&)> link;
};
void run_workers(const Search& search, const WorkerTask& task, const Network& network);

}  // namespace clausecut
