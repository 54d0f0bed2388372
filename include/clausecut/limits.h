#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <limits>
#include <utility>

namespace clausecut {

/// Effort, counted in operations so that it is the same in every run. One unit is roughly a nanosecond.
using Work = std::int64_t;
inline constexpr Work kUnlimitedWork = std::numeric_limits<Work>::max() / 4;

/// Tells a running computation to end. Once it has said so, it keeps saying so.
class StopToken {
 public:
  StopToken() = default;
  /// Also stops after `seconds`, and as soon as `poll` returns true. `poll` may be called from any worker thread.
  explicit StopToken(double seconds, std::function<bool()> poll = {}) : seconds_(seconds), poll_(std::move(poll)) {}

  /// Safe from any thread and from a signal handler.
  void request() { stopped_.store(true, std::memory_order_relaxed); }

  /// Reads the clock: ask about once a millisecond, not in an inner loop.
  bool requested() const {
    if (stopped_.load(std::memory_order_relaxed)) return true;
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start_;
    if (elapsed.count() < seconds_ && !(poll_ && poll_())) return false;
    stopped_.store(true, std::memory_order_relaxed);
    return true;
  }

 private:
  mutable std::atomic<bool> stopped_ = false;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double seconds_ = std::numeric_limits<double>::infinity();
  std::function<bool()> poll_;
};

}  // namespace clausecut
