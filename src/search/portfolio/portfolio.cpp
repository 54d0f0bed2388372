#include "search/portfolio/portfolio.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "base/technique.h"
#include "search/core/core_search.h"
#include "search/huge.h"
#include "search/local/local_search.h"
#include "search/lookahead/lookahead.h"
#include "search/portfolio/improvement.h"
#include "search/portfolio/scheduler.h"
#include "search/portfolio/share.h"
#include "search/relaxation/branch_and_cut.h"
#include "search/structure/bucket_elimination.h"

namespace clausecut {
namespace {

/// Stratified core-guided search often trails for long and then wins, so it keeps more than branch-and-cut does.
constexpr double kTrailingCoreShare = 0.5;
constexpr double kTrailingLpShare = 0.08;
/// Core-guided search has this head start for each literal; engines with a dearer set-up wait a multiple of it.
constexpr Work kHeadStartPerLiteral = 200;
/// On a huge formula, local search takes its memory only if the formula proves hard.
constexpr Work kHugeHeadStarts = 30;

/// Pairs each engine with the measure by which it earns its share.
class Portfolio {
 public:
  explicit Portfolio(const Search& search)
      : search_(search), delay_(kHeadStartPerLiteral * static_cast<Work>(search.problem.clauses.literals().size())) {}

  void add_cores(std::uint64_t seed, bool with_lp) {
    auto engine =
        std::make_unique<CoreSearch>(search_, seed, with_lp ? LpTurns::suited_to(search_.problem) : std::nullopt);
    cores_ = engine.get();
    // It is also the surest way to a first solution.
    auto appraise = [this, bound = by_bound(*engine, kTrailingCoreShare)](Work spent) {
      return std::max(bound(spent), search_.bounds.upper() == kInfiniteCost ? 1.0 : 0.0);
    };
    scheduler_.add(std::move(engine), 0, std::move(appraise));
  }

  void add_branch_and_cut() {
    auto engine = std::make_unique<BranchAndCut>(search_);
    auto appraise = [this, bound = by_bound(*engine, kTrailingLpShare), tree = by_progress(*engine),
                     &lp = *engine](Work spent) {
      // A bound that the cores have too is no sign that the LP is of use.
      const bool matched = cores_ != nullptr && cores_->lower() >= lp.lower();
      const double share = std::min(bound(spent), matched ? kTrailingLpShare : 1);
      return lp.progress() > 0 ? std::max(share, tree(spent)) : share;
    };
    scheduler_.add(std::move(engine), 2 * delay_, std::move(appraise));
  }

  void add_tree(std::unique_ptr<SubtreeSearch> tree) {
    auto appraise = by_progress(*tree);
    scheduler_.add(std::move(tree), delay_, std::move(appraise));
  }

  void add_elimination() {
    auto engine = std::make_unique<BucketElimination>(search_);
    auto appraise = [&tables = *engine](Work) { return finishing_share(static_cast<double>(tables.remaining_work())); };
    scheduler_.add(std::move(engine), 10 * delay_, appraise);
  }

  template <typename Finder>
  void add_finder(std::uint64_t seed, Work head_starts = 1) {
    auto appraise = [this, savings = Pace()](Work spent) mutable {
      const Cost upper = search_.bounds.upper();
      const Cost saved = upper_before_slice_ == kInfiniteCost ? 0 : upper_before_slice_ - upper;
      savings.add(spent, static_cast<double>(saved));
      return finder_share(savings, upper == kInfiniteCost ? 0 : static_cast<double>(upper - search_.bounds.lower()));
    };
    scheduler_.add(std::make_unique<Finder>(search_, seed), head_starts * delay_, appraise);
  }

  Work step() {
    upper_before_slice_ = search_.bounds.upper();
    return scheduler_.step();
  }

 private:
  template <typename Prover>
  Scheduler::Appraiser by_bound(const Prover& prover, double trailing) const {
    return [this, &prover, trailing, bound = Pace()](Work spent) mutable {
      bound.record(spent, static_cast<double>(prover.lower()));
      return bound_share(bound, static_cast<double>(search_.bounds.lower()),
                         static_cast<double>(search_.bounds.upper()), trailing);
    };
  }

  template <typename Tree>
  Scheduler::Appraiser by_progress(const Tree& tree) const {
    return [this, &tree, progress = Pace()](Work spent) mutable {
      progress.record(spent, tree.progress());
      return tree_share(progress, search_.problem.variable_count());
    };
  }

  const Search& search_;
  Work delay_;
  Scheduler scheduler_;
  const CoreSearch* cores_ = nullptr;
  Cost upper_before_slice_ = kInfiniteCost;
};

}  // namespace

void run_portfolio(Worker& worker) {
  const Search& search = worker.search();
  const bool automatic = search.options.method == Method::kAuto;
  const bool roomy = !is_huge(search.problem);
  const auto wanted = [&](Technique technique) { return automatic && uses(search.options, technique); };
  // Among several workers, the even ones take the SAT side and the odd ones the LP side. All take part in the tree.
  const bool sat_side = worker.index() % 2 == 0 || !automatic || !roomy;
  const bool lp_side = worker.index() % 2 == 1 || worker.alone();
  const std::uint64_t seed = search.options.seed + static_cast<std::uint64_t>(worker.index());

  // On a huge problem the tables come first, so that their memory is free again if they fail.
  if (!roomy && worker.index() == 0 && wanted(Technique::kElimination)) BucketElimination(search).run(search.effort);

  Portfolio portfolio(search);
  const bool tree = roomy && wanted(Technique::kTree);
  const bool with_lp = roomy && wanted(Technique::kLp);
  const bool branch_and_cut = with_lp && lp_side && worker.index() < 2;
  // Each worker has an engine that can finish.
  if (wanted(Technique::kCores) ? sat_side || !tree : !tree && !branch_and_cut)
    portfolio.add_cores(seed, with_lp && wanted(Technique::kExchange));
  if (tree) portfolio.add_tree(worker.share(make_lookahead_search(search)));
  if (lp_side && wanted(Technique::kLocalSearch)) portfolio.add_finder<LocalSearch>(seed, roomy ? 1 : kHugeHeadStarts);
  if (sat_side && roomy && wanted(Technique::kImprovement)) portfolio.add_finder<Improvement>(seed);
  if (lp_side && roomy && worker.index() < 2 && wanted(Technique::kElimination)) portfolio.add_elimination();
  if (branch_and_cut) portfolio.add_branch_and_cut();
  worker.repeat([&] { return portfolio.step(); });
}

}  // namespace clausecut
