#pragma once

#include <functional>
#include <thread>

#include "clausecut/limits.h"

namespace clausecut::cli {

/// Turns the time limit, SIGTERM and SIGINT into a request to stop, and makes sure of an answer: if it still exists
/// `grace_seconds` after that, it calls `answer` on its own thread and ends the process with the code that this
/// returns. That covers what cannot poll, such as one huge allocation or the freeing of millions of clauses. If it
/// cannot have a thread, it still makes the request. A process can have one at a time.
class Watchdog {
 public:
  Watchdog(double time_limit, double grace_seconds, std::function<int()> answer);
  Watchdog(const Watchdog&) = delete;
  Watchdog& operator=(const Watchdog&) = delete;
  ~Watchdog();

  const StopToken& stop() const { return stop_; }

 private:
  void watch(double time_limit, double grace_seconds);

  StopToken stop_;
  std::function<int()> answer_;
  std::thread thread_;
};

}  // namespace clausecut::cli
