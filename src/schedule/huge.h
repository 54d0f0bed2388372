#pragma once

#include "base/parameter.h"
#include "search/search.h"

namespace clausecut {

/// Presolve and each engine hold their own copy of the problem, so a huge one gets most of them only if it proves hard.
inline bool is_huge(const CnfOpt& problem, const Options& options) {
  // A variable's tables take as much as its two literals.
  const Work size = problem.literal_count() + std::ssize(problem.weights);
  return static_cast<double>(size) > parameter(options, "huge-size");
}

/// The unit of delays: what the first engine may spend before the second takes a turn.
inline double head_start(const Search& search) {
  constexpr double kHeadStartPerLiteral = 200;
  return parameter(search.options, "delay") * kHeadStartPerLiteral *
         static_cast<double>(search.problem.literal_count());
}

}  // namespace clausecut
