#pragma once

#include <algorithm>
#include <cstdint>

#include "clausecut/limits.h"

namespace clausecut::sat {

/// Alternates between a focused mode, which restarts as soon as the learned clauses get worse and suits refutation,
/// and a stable mode, which restarts rarely and suits finding models.
class RestartPolicy {
 public:
  bool stable() const { return stable_; }

  void on_conflict(unsigned glue) {
    ++conflicts_;
    ++since_restart_;
    const auto seen = static_cast<double>(conflicts_);
    recent_glue_ += (glue - recent_glue_) / std::min(seen, kRecentWindow);
    usual_glue_ += (glue - usual_glue_) / std::min(seen, kUsualWindow);
  }

  bool restart_due() const {
    if (stable_) return since_restart_ >= kLubyUnit * luby_;
    return since_restart_ >= kMinimumRun && recent_glue_ > kMargin * usual_glue_;
  }

  void on_restart() {
    since_restart_ = 0;
    if (!stable_) return;
    // Knuth's reluctant doubling, which gives the Luby sequence.
    const bool peak = (luby_round_ & -luby_round_) == luby_;
    luby_round_ += static_cast<int>(peak);
    luby_ = peak ? 1 : 2 * luby_;
  }

  bool switch_due() const { return conflicts_ >= next_switch_; }

  void switch_mode() {
    stable_ = !stable_;
    if (!stable_) ++rounds_;
    next_switch_ = conflicts_ + kModeUnit * rounds_;
    luby_round_ = luby_ = 1;
    since_restart_ = 0;
  }

 private:
  static constexpr double kRecentWindow = 32;  // conflicts, as are the next four
  static constexpr double kUsualWindow = 8192;
  static constexpr std::int64_t kMinimumRun = 4;
  static constexpr std::int64_t kLubyUnit = 512;
  static constexpr std::int64_t kModeUnit = 1000;
  static constexpr double kMargin = 1.1;  // lower restarts more

  bool stable_ = false;
  std::int64_t conflicts_ = 0;
  std::int64_t since_restart_ = 0;
  std::int64_t next_switch_ = kModeUnit;
  std::int64_t rounds_ = 1;
  std::int64_t luby_round_ = 1;
  std::int64_t luby_ = 1;
  double recent_glue_ = 0;
  double usual_glue_ = 0;
};

}  // namespace clausecut::sat
