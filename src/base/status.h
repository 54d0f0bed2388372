#pragma once

#include <string>
#include <string_view>

#include "clausecut/result.h"

namespace clausecut {

/// What the cost and the lower bound of a result amount to.
inline Status status_of(const Result& result) {
  if (result.cost < kInfiniteCost) return result.lower_bound >= result.cost ? Status::kOptimum : Status::kSatisfiable;
  return result.lower_bound == kInfiniteCost ? Status::kUnsatisfiable : Status::kUnknown;
}

/// The bounds of a result in decimal notation. One that is infinite is empty.
struct ExactBounds {
  std::string lower;
  std::string upper;
};

/// `result` is in the user's sense. A bound that is the cost has all of its digits, however coarse the unit.
inline ExactBounds exact_bounds(const Result& result, bool maximizes, int decimals) {
  const Cost proven = maximizes ? result.upper_bound : result.lower_bound;
  const std::string bound = proven == result.cost                               ? result.exact_cost
                            : proven > -kInfiniteCost && proven < kInfiniteCost ? to_string(proven, decimals)
                                                                                : "";
  return maximizes ? ExactBounds{result.exact_cost, bound} : ExactBounds{bound, result.exact_cost};
}

/// As on the `s` line.
inline std::string_view status_name(Status status) {
  switch (status) {
    case Status::kOptimum:
      return "OPTIMUM FOUND";
    case Status::kUnsatisfiable:
      return "UNSATISFIABLE";
    case Status::kSatisfiable:
      return "SATISFIABLE";
    case Status::kUnbounded:
      return "UNBOUNDED";
    case Status::kUnknown:
      break;
  }
  return "UNKNOWN";
}

}  // namespace clausecut
