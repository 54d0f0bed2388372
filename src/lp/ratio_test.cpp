#include "lp/ratio_test.h"

#include <algorithm>
#include <limits>

namespace clausecut {
namespace {

/// The step is cut short if that gives a pivot this many times as large: progress against stability.
constexpr double kPivotPreference = 20;
constexpr double kStepGrowth = 4;

/// The longest step that leaves no reduced cost of `breakpoints` wrong by more than the tolerance.
double tolerated_step(std::span<const Breakpoint> breakpoints, double tolerance) {
  double step = std::numeric_limits<double>::infinity();
  for (const Breakpoint& point : breakpoints) {
    if (point.step < step) step = std::min(step, point.step + tolerance / point.pivot);
  }
  return step;
}

/// Moves to the front a few nearest breakpoints that together relieve the infeasibility, so that only those need
/// sorting. Returns their number.
std::size_t gather_nearest(std::span<Breakpoint> breakpoints, double infeasibility, double tolerance) {
  std::size_t count = 0;
  while (infeasibility > 0 && count < breakpoints.size()) {
    const double tolerated = tolerated_step(breakpoints.subspan(count), tolerance);
    const double reach = count == 0 ? tolerated : kStepGrowth * tolerated;
    for (std::size_t i = count; i < breakpoints.size(); ++i) {
      if (breakpoints[i].step > reach) continue;
      infeasibility -= breakpoints[i].relief;
      std::swap(breakpoints[i], breakpoints[count++]);
    }
  }
  return count;
}

}  // namespace

RatioTestResult ratio_test(std::span<Breakpoint> breakpoints, double infeasibility, double dual_tolerance) {
  breakpoints = breakpoints.first(gather_nearest(breakpoints, infeasibility, dual_tolerance));
  std::ranges::sort(breakpoints, {}, &Breakpoint::step);

  std::size_t passed = 0;
  double largest_passed = 0;
  for (; passed < breakpoints.size() && infeasibility > breakpoints[passed].relief; ++passed) {
    infeasibility -= breakpoints[passed].relief;
    largest_passed = std::max(largest_passed, breakpoints[passed].pivot);
  }
  if (passed == breakpoints.size()) return {};

  const double reach = tolerated_step(breakpoints.subspan(passed), dual_tolerance);
  std::size_t chosen = passed;
  for (std::size_t i = passed + 1; i < breakpoints.size() && breakpoints[i].step <= reach; ++i) {
    if (breakpoints[i].pivot > breakpoints[chosen].pivot) chosen = i;
  }
  const double acceptable = std::min(largest_passed, 1.0) / kPivotPreference;
  while (breakpoints[chosen].pivot < acceptable) chosen = --passed;
  return {passed, &breakpoints[chosen]};
}

}  // namespace clausecut
