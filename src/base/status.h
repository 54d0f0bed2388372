#pragma once

#include <string_view>

#include "clausecut/result.h"

namespace clausecut {

/// What the cost and the lower bound of a result amount to.
inline Status status_of(const Result& result) {
  if (result.cost < kInfiniteCost) return result.lower_bound >= result.cost ? Status::kOptimum : Status::kSatisfiable;
  return result.lower_bound == kInfiniteCost ? Status::kUnsatisfiable : Status::kUnknown;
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
    case Status::kUnknown:
      break;
  }
  return "UNKNOWN";
}

}  // namespace clausecut
