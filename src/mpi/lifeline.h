#pragma once

#include <atomic>
#include <memory>
#include <thread>

#include "mpi/transport.h"

namespace clausecut::mpi {

/// Ends all ranks at once, from any thread. Merely exiting would leave the others waiting under some launchers.
[[noreturn]] void end_job(int exit_code);

/// Ties rank 0 to each other rank, on a thread and a channel of their own, whatever the ranks are busy with. MPI waits
/// for a dead rank for ever, and not every launcher ends the job, so they exchange heartbeats.
///
/// If another rank is `signalled` or falls silent, rank 0 gets SIGTERM. If rank 0 falls silent, the others end the job.
class Lifeline {
 public:
  /// All ranks must make theirs at the same point.
  Lifeline(const Transport& transport, const std::atomic<bool>& signalled);
  Lifeline(const Lifeline&) = delete;
  Lifeline& operator=(const Lifeline&) = delete;
  /// Waits until all ranks have finished, so that MPI can end. If one is lost, or this one has not finished, ends the
  /// job.
  ~Lifeline();

  /// This rank has no more work. `exit_code` is for the case that the process cannot end in good order.
  void finish(int exit_code) { exit_code_ = exit_code; }

 private:
  static constexpr int kUnfinished = -1;
  class Channel;

  void watch_followers();
  void watch_hub(const std::atomic<bool>& signalled);

  int size_;
  std::unique_ptr<Channel> channel_;
  std::atomic<int> exit_code_ = kUnfinished;
  std::thread thread_;
};

}  // namespace clausecut::mpi
