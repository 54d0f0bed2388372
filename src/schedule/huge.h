#pragma once

#include "model/cnfopt.h"

namespace clausecut {

/// Presolve and each engine hold their own copy of the problem, so a huge one gets only what it cannot do without.
inline bool is_huge(const CnfOpt& problem) {
  constexpr std::size_t kMostLiterals = 1'500'000;
  constexpr std::size_t kLiteralsPerVariable = 2;  // what a variable's tables take, in literals
  return static_cast<std::size_t>(problem.literal_count()) + kLiteralsPerVariable * problem.variable_count() >
         kMostLiterals;
}

}  // namespace clausecut
