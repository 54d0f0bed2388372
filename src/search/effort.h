#pragma once

#include <cstddef>

#include "clausecut/limits.h"

namespace clausecut {

// The scales of effort on which all techniques plan, from short to long.

/// Whatever runs for long looks at the stop token, the bounds and the store after about this much.
inline constexpr Work kPollWork = 500'000;
/// Less is not worth the set-up of an LP solve or a separator's call.
inline constexpr Work kShortTurn = 1'000'000;
/// What one try of a heuristic gets before it is judged.
inline constexpr Work kTrialWork = 4'000'000;
/// The longest that an engine runs before another has a turn.
inline constexpr Work kLongestSlice = 10'000'000;
/// The longest for a step that cannot be paused.
inline constexpr Work kLongTurn = 25'000'000;
/// An easy problem is solved within this, so what would hold one up waits for so long, or ends after it.
inline constexpr Work kEasyWork = 100'000'000;

/// For each literal: what it takes to hand a solver a constraint, and what a thorough pass over the problem may take.
inline constexpr Work kLoadWork = 30;
inline constexpr Work kPassWork = 1000;
/// A loop over the clauses looks at the stop token after so many. One that cannot reads at most so many literals.
inline constexpr std::size_t kClausesPerPoll = 4096;
inline constexpr Work kMostUnpolledLiterals = 1'000'000;
/// A SAT call that is one of many gives up after so many: depth of one call against their number.
inline constexpr std::int64_t kQuickConflicts = 300;
/// A change that costs a rebuild waits until it concerns one item in this many.
inline constexpr std::size_t kRebuildShare = 8;

}  // namespace clausecut
