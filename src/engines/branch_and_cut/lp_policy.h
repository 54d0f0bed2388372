#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "base/parameter.h"
#include "clausecut/cost.h"
#include "search/effort.h"

// What branch-and-cut does in the same way for Booleans and for integers.
namespace clausecut {

/// When to cut the root. Most problems are easy, so the first period is short. Each time that the search has grown
/// several times as long, a longer and more patient one follows.
class RootCutting {
 public:
  /// Before each round: whether it is worth it. `work` is the LP's so far, and no cost is below `floor`.
  bool goes_on(const Options& options, double value, Cost floor, Cost upper, Work work) {
    values_.push_back(value);
    next_ = std::max(kFirstReturn, kGrowth * work);
    // Cuts make every later node dearer, so they get effort in proportion to the first LP's.
    if (end_ == 0)
      end_ =
          work + static_cast<Work>(parameter(options, "cut-effort") * static_cast<double>(std::max(kShortTurn, work)));
    if (work >= end_ || values_.size() <= kStallRounds) return work < end_;
    const double plausible_gap =
        std::max(value - values_.front(), kPlausibleGapShare * (value - static_cast<double>(floor)));
    const double gap = std::min(static_cast<double>(upper) - value, plausible_gap);
    return value - values_[values_.size() - 1 - kStallRounds] >
           parameter(options, "cut-stall") / (is_first_ ? 1 : kPatience) * gap + 1e-6;
  }
  bool is_first_round() const { return is_first_ && values_.size() == 1; }
  bool is_due_again(Work work) const { return work >= next_; }
  void begin_again(Work work) {
    values_.clear();
    end_ = work + std::max(work / 2, kEasyWork);
    next_ = kUnlimitedWork;
    is_first_ = false;
  }

 private:
  /// Cutting ends when this many rounds together have closed little of the gap.
  static constexpr std::size_t kStallRounds = 3;
  /// A poor incumbent overstates the gap. It counts as at most this part of the LP value, or what the cuts have gained.
  static constexpr double kPlausibleGapShare = 0.1;

  static constexpr Work kFirstReturn = kEasyWork;
  static constexpr Work kGrowth = 4;
  static constexpr double kPatience = 5;

  std::vector<double> values_;
  Work end_ = 0;
  Work next_ = kUnlimitedWork;
  bool is_first_ = true;
};

/// Cuts make every pivot dearer. In a tree that has reached so many solves, they go if they have closed little of the
/// gap.
inline constexpr std::int64_t kSolvesBeforeJudgingCuts = 1000;
inline bool cuts_have_paid(const Options& options, std::pair<double, double> root_bounds, Cost upper) {
  const auto [before, after] = root_bounds;
  return after - before >= parameter(options, "cut-worth") * (static_cast<double>(upper) - before);
}

/// The LP's bounds as they rise along the trail.
class PathBounds {
 public:
  /// `bound` rests on the first `size` literals of the trail.
  void raise(std::size_t size, Cost bound) {
    if (bound > at(size)) bounds_.emplace_back(size, bound);
  }
  Cost at(std::size_t size) const {
    const auto later = std::ranges::upper_bound(bounds_, size, {}, &std::pair<std::size_t, Cost>::first);
    return later == bounds_.begin() ? -kInfiniteCost : (later - 1)->second;
  }
  void backtrack(std::size_t size) {
    while (!bounds_.empty() && bounds_.back().first > size) bounds_.pop_back();
  }

 private:
  std::vector<std::pair<std::size_t, Cost>> bounds_;
};

}  // namespace clausecut
