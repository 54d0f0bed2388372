// Estimates the speed-up of the look-ahead tree on many workers, by letting them take turns on one core.
// Usage: scaling_replay FILE WORKERS...
//
// Time passes in steps of one million units of work, about a millisecond. In a step each worker searches its own
// subtree and may give a part of it to the pool; idle workers take from the pool between steps. Messages cost nothing
// more than that, and every run starts from the solution that a short local search finds.
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "engines/primal/local_search.h"
#include "engines/special/lookahead/lookahead.h"
#include "io/read.h"
#include "model/encoding.h"
#include "schedule/parallel/subtree_pool.h"

namespace clausecut {
namespace {

constexpr Work kStep = 1'000'000;
constexpr Work kLocalSearchWork = 100'000'000;

struct Hand {
  std::unique_ptr<SubtreeSearch> tree;
  SubtreePool::Member member = 0;
  bool busy = false;
  Work spent = 0;
};

void replay(const Search& search, int workers) {
  LocalSearch(search, 0).run(kLocalSearchWork);
  SubtreePool pool(&search.bounds, workers);
  std::vector<Hand> hands;
  hands.reserve(workers);
  for (int i = 0; i < workers; ++i) hands.push_back({make_lookahead_search(search), pool.join()});
  std::vector<Work> sizes;
  Work total = 0;
  Work span = 0;
  while (!search.over()) {
    for (Hand& hand : hands) {
      std::optional<Subtree> subtree = hand.busy ? std::nullopt : pool.take(hand.member);
      if (!subtree) continue;
      hand.tree->adopt(std::move(*subtree));
      hand.busy = true;
    }
    Work longest = 0;
    for (Hand& hand : hands) {
      if (!hand.busy) continue;
      const Work spent = hand.tree->run(kStep);
      hand.spent += spent;
      total += spent;
      longest = std::max(longest, spent);
      hand.busy = !hand.tree->exhausted();
      if (!hand.busy) sizes.push_back(std::exchange(hand.spent, 0));
      std::vector<Subtree> given = hand.tree->give_up_to(workers > 1 ? pool.shortfall() : 0);
      pool.report(hand.member, {hand.tree->lower_bound(), 0, 0}, std::move(given));
    }
    span += longest;
  }
  if (sizes.empty()) sizes.push_back(total);
  std::ranges::sort(sizes);
  const auto steps = [](Work work) { return static_cast<double>(work) / kStep; };
  std::printf("| %d | %zu | %.1f | %.0f | %.0f | %.0f |\n", workers, sizes.size(), steps(sizes[sizes.size() / 2]),
              steps(sizes.back()), steps(total), steps(span));
}

}  // namespace
}  // namespace clausecut

int main(int argc, char** argv) try {
  using namespace clausecut;
  if (argc < 3) throw std::invalid_argument("usage: scaling_replay FILE WORKERS...");
  const std::optional<io::Input> input = io::read_problem(argv[1]);
  if (!input) return 1;
  const CnfOpt problem = to_cnfopt(input->problem);
  std::puts("| workers | subtrees | median subtree | largest | all work | time |\n|---|---|---|---|---|---|");
  for (int i = 2; i < argc; ++i) {
    const int workers = std::atoi(argv[i]);
    if (workers < 1) throw std::invalid_argument(std::string("not a number of workers: ") + argv[i]);
    Bounds bounds(problem);
    ClauseStore store;
    Statistics statistics;
    replay({problem, Options(), Extensions(), bounds, store, statistics, StopToken()}, workers);
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
