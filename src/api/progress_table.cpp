#include "api/progress_table.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace clausecut {
namespace {

constexpr double kProgressGrowth = 1.5;
constexpr double kLeastProgressSeconds = 0.1;

}  // namespace

std::string ProgressTable::header() const {
  return fmt::format("| {:>8} {:>20} {:>20} {:>7}", "seconds", maximizes_ ? "upper bound" : "lower bound",
                     maximizes_ ? "best value" : "best cost", "gap");
}

std::string ProgressTable::row(double seconds, Cost lower, Cost cost) {
  due_ = std::max(seconds * kProgressGrowth, seconds + kLeastProgressSeconds);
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
  return fmt::format("| {:8.2f} {:>20} {:>20} {:>7}", seconds, cell(lower), cell(cost), gap);
}

}  // namespace clausecut
