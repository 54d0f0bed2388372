#include "cuts/strengthen.h"

#include <algorithm>
#include <utility>

namespace clausecut {
namespace {

/// A literal that few models make true is nearly a core by itself, so keeping it for last leads to short cores.
void sort_rarest_first(Clause& literals, const ModelCache& models) {
  std::vector<std::pair<int, Literal>> ranked;
  for (const Literal literal : literals) ranked.emplace_back(models.frequency(literal), literal);
  std::ranges::stable_sort(ranked, {}, &std::pair<int, Literal>::first);
  std::ranges::transform(ranked, literals.begin(), &std::pair<int, Literal>::second);
}

void keep_only(Clause& literals, Clause kept) {
  std::ranges::sort(kept);
  std::erase_if(literals, [&](Literal literal) { return !std::ranges::binary_search(kept, literal); });
}

}  // namespace

// Invariant: `needed` and `open` together are a core, and each literal of `needed` is in every core within them. So
// neither short cut costs minimality: a known model only stands in for the answer "satisfiable", and the failed
// assumptions are a smaller core that holds all of `needed`.
Clause minimize_core(SatSolver& sat, const ModelCache& models, Clause core, const StopToken& stop) {
  Clause open = std::move(core);
  Clause needed;
  sort_rarest_first(open, models);
  while (!open.empty() && !stop.requested()) {
    const Literal knocked_out = open.back();
    open.pop_back();
    Clause rest = needed;
    rest.insert(rest.end(), open.begin(), open.end());
    if (!models.extends(rest) && sat.solve(rest) == SatResult::kUnsatisfiable) {
      keep_only(open, sat.failed_assumptions());
    } else {
      needed.push_back(knocked_out);
    }
  }
  needed.insert(needed.end(), open.begin(), open.end());
  return needed;
}

}  // namespace clausecut
