#pragma once

#include <atomic>
#include <exception>
#include <utility>

#include "clausecut/limits.h"
#include "clausecut/solver.h"

namespace clausecut {

/// Stands between one call of the solver and its user: the stop token and the callbacks. What a callback throws becomes
/// a stop and is held back, so that the search unwinds in good order on every thread.
class Supervisor {
 public:
  Supervisor(Callbacks callbacks, double time_limit, const std::atomic<bool>& interrupted)
      : callbacks_(std::move(callbacks)),
        stop_(time_limit, [this, &interrupted] { return interrupted.load() || user_wants_stop(); }) {}

  const StopToken& stop() const { return stop_; }

  /// For the limits that the search itself keeps.
  StopToken& stop_source() { return stop_; }

  void report(const Solution& solution) {
    if (callbacks_.on_solution) shield([&] { callbacks_.on_solution(solution); });
  }
  void report_lower_bound(Cost bound) {
    if (callbacks_.on_lower_bound) shield([&] { callbacks_.on_lower_bound(bound); });
  }

  bool has_lazy_constraints() const { return callbacks_.lazy_constraints != nullptr; }
  /// Hands those of `candidate` to `take`. False if either has thrown, now or earlier.
  template <typename Take>
  bool ask_lazy_constraints(const Solution& candidate, Take take) {
    shield([&] { take(callbacks_.lazy_constraints(candidate)); });
    return !failed_;
  }

  /// For when no search is running.
  void rethrow() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  bool user_wants_stop() {
    bool wanted = false;
    if (callbacks_.should_stop) shield([&] { wanted = callbacks_.should_stop(); });
    return wanted || failed_;
  }

  template <typename Call>
  void shield(Call call) {
    if (failed_) return;
    try {
      call();
    } catch (...) {
      if (!failed_.exchange(true)) failure_ = std::current_exception();
    }
  }

  Callbacks callbacks_;
  StopToken stop_;
  std::atomic<bool> failed_ = false;
  std::exception_ptr failure_;
};

}  // namespace clausecut
