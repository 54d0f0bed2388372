#pragma once

#include <cstdint>
#include <optional>

namespace clausecut {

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

  double mean_cut_length() const {
    return cuts == 0 ? 0 : static_cast<double>(cut_literals) / static_cast<double>(cuts);
  }
};

}  // namespace clausecut
