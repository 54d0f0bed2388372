#include "schedule/scheduler.h"

#include <algorithm>
#include <utility>

namespace clausecut {
namespace {

// Slices grow with the run: short ones answer quickly, long ones keep the caches warm.
constexpr Work kShortestSlice = 300'000;
constexpr Work kLongestSlice = 10'000'000;
constexpr Work kSlicesPerRun = 64;

}  // namespace

void Scheduler::add(std::unique_ptr<Engine> engine, Work delay, Appraiser appraise, std::function<bool()> obsolete) {
  entries_.push_back({std::move(engine), std::move(appraise), std::move(obsolete), static_cast<double>(delay)});
}

Work Scheduler::step() {
  std::erase_if(entries_, [](const Entry& entry) { return entry.obsolete && entry.obsolete(); });
  Entry& next = *std::ranges::min_element(entries_, {}, &Entry::clock);
  const Work slice = std::clamp(work_ / kSlicesPerRun, kShortestSlice, kLongestSlice);
  const Work spent = next.engine->run(slice);
  work_ += spent;
  // An engine with nothing to do now is asked again a slice later.
  next.clock += static_cast<double>(spent > 0 ? spent : slice) / next.appraise(spent);
  return spent;
}

}  // namespace clausecut
