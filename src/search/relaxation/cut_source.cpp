#include "search/relaxation/cut_source.h"

#include <algorithm>

#include "base/technique.h"
#include "cuts/zero_half.h"

namespace clausecut {
namespace {

/// A round with more cliques than this does without the other separators.
constexpr std::size_t kEnoughCliques = 20;
/// One call of a separator may cost what the LP has cost so far, within these limits.
constexpr Work kLeastSeparationWork = 1'000'000;
constexpr Work kMostSeparationWork = 30'000'000;
/// Imported clauses may have as many literals as the problem, or this many.
constexpr std::size_t kLeastImportRoom = 100'000;
/// A row with more slack than this cannot be part of a violated {0, 1/2}-cut.
constexpr double kZeroHalfSlack = 1;

Work allowance(const Relaxation& relaxation) {
  return std::clamp(relaxation.work(), kLeastSeparationWork, kMostSeparationWork);
}

}  // namespace

CutSource::CutSource(const Search& search)
    : search_(search),
      zero_half_(uses(search.options, Technique::kZeroHalf)),
      exchange_(uses(search.options, Technique::kExchange)),
      import_room_(std::max(kLeastImportRoom, search.problem.clauses.literals().size())) {
  if (uses(search.options, Technique::kCliques)) cliques_.emplace(search.problem);
}

// The dense cuts wait until the cliques run low.
std::vector<Inequality> CutSource::separate_at_root(const Relaxation& relaxation) {
  std::vector<Inequality> cuts = separate_in_tree(relaxation);
  if (cuts.size() > kEnoughCliques) return cuts;
  if (zero_half_ && !search_.stop.requested()) {
    const std::vector<Inequality> rows = relaxation.tight_rows(kZeroHalfSlack);
    for (Inequality& cut : zero_half_cuts(rows, relaxation.point(), allowance(relaxation), work_))
      cuts.push_back(std::move(cut));
  }
  return cuts;
}

std::vector<Inequality> CutSource::separate_in_tree(const Relaxation& relaxation) {
  return cliques_ ? cliques_->separate(relaxation.point(), allowance(relaxation)) : std::vector<Inequality>{};
}

// The tree takes the units itself.
std::vector<Inequality> CutSource::imports() {
  std::vector<Inequality> rows;
  if (!exchange_) return rows;
  for (const DerivedClause& clause : search_.store.read(store_cursor_, this)) {
    work_ += 100;
    if (clause.literals.size() == 1 || clause.literals.size() > import_room_) continue;
    import_room_ -= clause.literals.size();
    rows.push_back(Inequality::of_clause(clause.literals));
  }
  return rows;
}

Work CutSource::work() const { return work_ + (cliques_ ? cliques_->work() : 0); }

}  // namespace clausecut
