#pragma once

#include "sat/arena.h"

namespace clausecut::sat {

/// The tiers of learned clauses: the lower the glue, the longer a clause may go unused.
inline constexpr unsigned kCoreGlue = 3;
inline constexpr unsigned kMiddleGlue = 6;

inline unsigned grace_for(unsigned glue) { return glue <= kCoreGlue ? 3 : glue <= kMiddleGlue ? 2 : 1; }

/// Marks the less promising of the learned clauses as garbage.
void reduce(Arena& arena);

}  // namespace clausecut::sat
