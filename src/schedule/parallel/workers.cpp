#include "schedule/parallel/workers.h"

#include <algorithm>
#include <chrono>
#include <exception>
#include <limits>
#include <system_error>
#include <thread>

#ifdef __linux__
#include <sched.h>
#endif

namespace clausecut {
namespace {

using ThreadJob = std::function<void(const Search&)>;

template <typename... Arguments>
void serialize_calls(std::function<void(Arguments...)>& observer, std::mutex& mutex) {
  if (!observer) return;
  observer = [&mutex, inner = observer](Arguments... arguments) {
    const std::scoped_lock lock(mutex);
    inner(arguments...);
  };
}

/// Runs the first job on this thread, and each other on one of its own. Those after the first `needed` are left out if
/// the system has no more threads to give.
void run_side_by_side(const Search& search, const std::vector<ThreadJob>& jobs, std::size_t needed) {
  std::mutex mutex;
  Extensions extensions = search.extensions;
  serialize_calls(extensions.on_cut, mutex);
  serialize_calls(extensions.on_round, mutex);
  serialize_calls(extensions.on_node, mutex);

  StopToken stop(std::numeric_limits<double>::infinity(), [&] { return search.over(); });
  std::exception_ptr failure;
  const auto guarded = [&](const auto& action) noexcept {
    try {
      action();
    } catch (...) {
      const std::scoped_lock lock(mutex);
      if (!failure) failure = std::current_exception();
    }
    stop.request();
  };
  const auto run = [&](const ThreadJob& job) {
    Statistics own;
    guarded([&] {
      job({search.problem, search.options, extensions, search.bounds, search.store, own, stop, search.effort, nullptr,
           nullptr, search.integers, search.look_for_rows});
    });
    const std::scoped_lock lock(mutex);
    Statistics& total = search.statistics;
    add_effort(total, own);
    total.root_lp_bound = std::max(total.root_lp_bound, own.root_lp_bound);
    total.root_bound = std::max(total.root_bound, own.root_bound);
    total.initial_sat_seconds = std::max(total.initial_sat_seconds, own.initial_sat_seconds);
  };

  std::vector<std::thread> threads;
  guarded([&] {
    try {
      for (std::size_t i = 1; i < jobs.size(); ++i) threads.emplace_back(run, std::cref(jobs[i]));
    } catch (const std::system_error&) {
      if (1 + threads.size() < needed) throw;
    }
    run(jobs[0]);
  });
  for (std::thread& thread : threads) thread.join();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace

std::unique_ptr<SubtreeSearch> Worker::share(std::unique_ptr<SubtreeSearch> tree, SharedTree::Role role) {
  if (pools_ == nullptr) return tree;
  auto shared = std::make_unique<SharedTree>(std::move(tree), (*pools_)[trees_.size()], role);
  trees_.push_back(shared.get());
  return shared;
}

void Worker::repeat(const std::function<Work()>& step) {
  constexpr std::chrono::microseconds kNap{200};
  for (Work left = search_.effort; left > 0 && !search_.over() && !search_.store.wants_restart();) {
    Work spent = step();
    // This worker's schedule may have little time for a tree that another is waiting to work on. That gets up to half.
    const Work most = 2 * spent;
    for (SharedTree* tree : trees_) {
      while (spent <= most && tree->awaited() && !search_.over()) spent += tree->run(2 * kPollWork) + 1;
    }
    left -= spent;
    if (spent == 0 && pools_ != nullptr) std::this_thread::sleep_for(kNap);
  }
}

int thread_count(const Options& options) {
  if (options.threads > 0) return options.threads;
#ifdef __linux__
  // A batch system or a container grants fewer cores than the machine has.
  if (cpu_set_t cores; sched_getaffinity(0, sizeof cores, &cores) == 0) return CPU_COUNT(&cores);
#endif
  return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

void run_workers(const Search& search, const WorkerTask& task) {
  const int threads = thread_count(search.options);
  if (threads == 1) {
    Worker worker(search, 0, nullptr);
    return task(worker);
  }
  SubtreePools pools(&search.bounds, threads);
  run_workers(search, task, {pools, 0, {}});
}

void run_workers(const Search& search, const WorkerTask& task, const Network& network) {
  std::vector<ThreadJob> jobs;
  if (network.link) jobs.push_back(network.link);
  for (int thread = 0, threads = thread_count(search.options); thread < threads; ++thread) {
    jobs.emplace_back([&, thread](const Search& own) {
      Worker worker(own, network.first_index + thread, &network.pools);
      task(worker);
    });
  }
  run_side_by_side(search, jobs, network.link ? 2 : 1);
}

}  // namespace clausecut
