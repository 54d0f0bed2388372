#include "cuts/strengthen.h"

#include <algorithm>
#include <utility>

namespace clausecut {
namespace {

/// Wrong guesses at a minimal core before the knock-out loop takes over. A long core is not guessed at: the number of
/// its parts grows too fast.
constexpr int kMaxCoreGuesses = 30;
constexpr std::size_t kLongestGuessedCore = 64;

/// A question first gets walks of doubling length between these two, with a little search before each.
constexpr Work kShortestWalk = 200'000;
constexpr Work kLongestWalk = 1'000'000;
constexpr Work kWalkPerSearch = 4;
/// A question that is still open then takes turns with the case split, which gets this many times as much.
constexpr Work kQuestionTurn = 500'000;
constexpr Work kSplitPerQuestion = 16;

void keep_only(Clause& literals, Clause kept) {
  std::ranges::sort(kept);
  std::erase_if(literals, [&](Literal literal) { return !std::ranges::binary_search(kept, literal); });
}

}  // namespace

// Refutations are the expensive calls, and the knock-out loop makes one for each literal that it drops. So first guess
// where it would end: at a part that no known model extends, while one extends each smaller part. If that part is
// unsatisfiable it is minimal, at the price of one refutation. If not, the new model makes the next guess better.
Clause Strengthener::minimize(Clause core) {
  for (int guesses = 0; guesses < kMaxCoreGuesses && core.size() <= kLongestGuessedCore; ++guesses) {
    // A clause that a separator wrongly took for implied is left for the cut checks to report.
    if (models_.extends(core) || stop_.requested()) return core;
    Clause guess = models_.unmet_part(core);
    if (guess.size() == core.size() || decide(guess) == SatResult::kUnsatisfiable) return guess;
  }
  return knock_out(std::move(core));
}

// Invariant: `needed` and `open` together are a core, and each literal of `needed` is in every core within them. So
// neither short cut costs minimality: a known model only stands in for the answer "satisfiable", and the failed
// assumptions are a smaller core that holds all of `needed`.
Clause Strengthener::knock_out(Clause open) {
  Clause needed;
  while (!open.empty() && !stop_.requested()) {
    const Literal knocked_out = open.back();
    open.pop_back();
    Clause rest = needed;
    rest.insert(rest.end(), open.begin(), open.end());
    if (!models_.extends(rest) && decide(rest) == SatResult::kUnsatisfiable) {
      keep_only(open, sat_.failed_assumptions());
    } else {
      needed.push_back(knocked_out);
    }
  }
  needed.insert(needed.end(), open.begin(), open.end());
  return needed;
}

SatResult Strengthener::decide(ClauseView assumptions) {
  SatResult result = sat_.solve(assumptions, {.work = kShortestWalk / kWalkPerSearch});
  const auto open = [&] { return result == SatResult::kUnknown && !stop_.requested(); };
  for (Work walk = kShortestWalk; walk <= kLongestWalk && open(); walk *= 2) {
    sat_.walk(assumptions, walk);
    result = sat_.solve(assumptions, {.work = walk / kWalkPerSearch});
  }
  while (cases_ != nullptr && !cases_->finished() && open()) {
    result = sat_.solve(assumptions, {.work = kQuestionTurn});
    if (open()) cases_->advance(kSplitPerQuestion * kQuestionTurn, stop_);
  }
  return open() ? sat_.solve(assumptions) : result;
}

}  // namespace clausecut
