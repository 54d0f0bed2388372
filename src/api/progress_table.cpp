#include "api/progress_table.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "search/turn.h"

namespace clausecut {
namespace {

constexpr double kProgressGrowth = 1.5;
constexpr double kLeastProgressSeconds = 0.1;
constexpr double kMostProgressSeconds = 10;

}  // namespace

std::string ProgressTable::header() const {
  return fmt::format("| {:>8} {:>20} {:>20} {:>7} {:>10}  found by", "seconds",
                     maximizes_ ? "upper bound" : "lower bound", maximizes_ ? "best value" : "best cost", "gap",
                     "open nodes");
}

std::string ProgressTable::row(double seconds, Cost lower, Cost cost) {
  due_ = std::clamp(seconds * kProgressGrowth, seconds + kLeastProgressSeconds, seconds + kMostProgressSeconds);
  const auto is_known = [](Cost value) { return value > -kInfiniteCost && value < kInfiniteCost; };
  const auto cell = [&](Cost value) {
    return is_known(value) ? to_string(maximizes_ ? -value : value, decimals_) : "-";
  };
  std::string gap = "-";
  if (is_known(lower) && is_known(cost)) {
    const auto from = static_cast<double>(lower);
    const auto to = static_cast<double>(cost);
    gap = fmt::format("{:.1f}%", 100 * (to - from) / std::max({std::abs(from), std::abs(to), 1.0}));
  }
  return fmt::format("| {:8.2f} {:>20} {:>20} {:>7} {:>10}", seconds, cell(lower), cell(cost), gap,
                     Turn::waiting_nodes());
}

std::string ProgressTable::solution_row(double seconds, Cost lower, Cost cost) {
  const std::string_view finder = Turn::engine();
  return row(seconds, lower, cost) + (finder.empty() ? "" : "  ") + std::string(finder);
}

std::vector<std::string> ProgressTable::summary(const Statistics& statistics) const {
  if (statistics.engines.empty()) return {};
  std::vector lines{
      fmt::format("{:<16} {:>14} {:>8} {:>9} {:>12}", "engine", "work", "seconds", "solutions", "bound gain")};
  for (const auto& [name, work, seconds, solutions, bound_gain] : statistics.engines) {
    lines.push_back(fmt::format("{:<16} {:>14} {:>8.3f} {:>9} {:>12.6g}", name, work, seconds, solutions,
                                bound_gain / std::pow(10.0, decimals_)));
  }
  for (const auto& [name, calls, cuts, seconds, bound_gain] : statistics.separators) {
    if (lines.size() == 1 + statistics.engines.size()) {
      lines.push_back(
          fmt::format("{:<16} {:>14} {:>8} {:>9} {:>12}", "separator", "calls", "seconds", "cuts", "bound gain"));
    }
    lines.push_back(fmt::format("{:<16} {:>14} {:>8.3f} {:>9} {:>12.6g}", name, calls, seconds, cuts,
                                bound_gain / std::pow(10.0, decimals_)));
  }
  return lines;
}

}  // namespace clausecut
