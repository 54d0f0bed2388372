#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace clausecut {

/// What one engine or heuristic did in a solve, on all threads.
struct EngineStatistics {
  /// As in Options::without.
  std::string name;
  /// One unit is roughly a nanosecond, and a seed gives the same count in every run.
  std::int64_t work = 0;
  double seconds = 0;
  /// The better solutions that it found, and by how much it raised the proven bound, in the unit of Solution::cost.
  std::int64_t solutions = 0;
  double bound_gain = 0;
};

/// What one separator did in a solve. Its seconds are part of those of the engine that called it.
struct SeparatorStatistics {
  std::string name;
  std::int64_t calls = 0;
  /// Those that were added to an LP.
  std::int64_t cuts = 0;
  double seconds = 0;
  /// The rise of the LP's value at the root. That of each round is shared out by the number of cuts.
  double bound_gain = 0;
};

/// What one solve did.
struct Statistics {
  double seconds = 0;
  /// The SAT call without assumptions that opens the root loop.
  double initial_sat_seconds = 0;
  std::int64_t nodes = 0;
  /// Counted only under Options::count_feasible_nodes.
  std::int64_t feasible_nodes = 0;
  /// Clause Cuts added to the LP, and their total length.
  std::int64_t cuts = 0;
  std::int64_t cut_literals = 0;
  std::int64_t cores = 0;
  std::int64_t conflicts = 0;
  std::int64_t lp_iterations = 0;
  /// The value of the root LP before and after cuts, where it was solved.
  std::optional<double> root_lp_bound;
  std::optional<double> root_bound;
  /// Whether the root loop ended at an integral LP solution.
  bool integral_root = false;
  /// Those that ran, in the order of their first turns.
  std::vector<EngineStatistics> engines;
  /// In the order in which they are called.
  std::vector<SeparatorStatistics> separators;

  double mean_cut_length() const {
    return cuts == 0 ? 0 : static_cast<double>(cut_literals) / static_cast<double>(cuts);
  }
};

}  // namespace clausecut
