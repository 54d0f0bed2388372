#include "schedule/portfolio.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "base/technique.h"
#include "engines/branch_and_cut/branch_and_cut.h"
#include "engines/cores/core_search.h"
#include "engines/primal/choice_search.h"
#include "engines/primal/improvement.h"
#include "engines/primal/local_search.h"
#include "engines/primal/neighbourhood_search.h"
#include "engines/primal/row_search.h"
#include "engines/special/lookahead/lookahead.h"
#include "engines/special/tables/bucket_elimination.h"
#include "schedule/huge.h"
#include "schedule/scheduler.h"
#include "schedule/share.h"

namespace clausecut {
namespace {

/// The shares and delays that differ between a formula of clauses and a problem with rows. Rows are what an LP is good
/// at, so there it leads and the others keep little until they show more.
struct Profile {
  /// Of core-guided search: while its bound trails, and while there is no solution.
  double trailing_cores;
  double seeking_cores;
  /// Of the learning search without an LP: while there is no solution, and afterwards.
  double seeking_planes;
  double improving_planes;
  /// In head starts.
  Work core_delay;
  Work lp_delay;
};
/// Stratified core-guided search often trails for long and then wins.
constexpr Profile kClauseProfile{0.5, 1, 0.1, 0.1, 0, 2};
constexpr Profile kRowProfile{0.1, 0.25, 0.25, 0.1, 1, 1};
constexpr double kTrailingLpShare = 0.08;
constexpr double kTrailingRowLpShare = 0.3;
constexpr double kSeekingRowFinderShare = 0.25;
/// Better solutions are what lets the LP prune, so neighbourhoods of rows get this multiple of a finder's share.
constexpr double kNeighbourhoodFactor = 4;
/// The first engine has this head start for each literal; engines with a dearer set-up wait a multiple of it.
constexpr Work kHeadStartPerLiteral = 200;
/// On a huge formula, local search takes its memory only if the formula proves hard.
constexpr Work kHugeHeadStarts = 30;
constexpr Work kLateHeadStarts = 10;
/// Clauses alone get cutting planes only if there is still no solution by then.
constexpr Work kClausePlanesDelay = 100'000'000;
/// Neighbourhoods of clauses have long moves, which would hold up what is easy.
constexpr Work kChoiceDelay = 100'000'000;

/// Of the work of the cores beside it. Where another worker has cores too, the descent leads.
constexpr double kDescentShare = 0.3;
constexpr double kSecondWorkersDescentShare = 3;
/// Most problems have no symmetry, so the search for one waits until it costs little beside the work so far.
constexpr Work kSymmetryDelay = 50'000'000;
constexpr Work kSymmetryDelayPerLiteral = 1000;

Work symmetry_delay(const Search& search) {
  if (!uses(search.options, Technique::kSymmetry) || search.proof != nullptr) return kUnlimitedWork;
  return kSymmetryDelay + kSymmetryDelayPerLiteral * search.problem.literal_count();
}

Weight lightest_weight(const CnfOpt& problem) {
  Weight lightest = 0;
  for (const Weight weight : problem.weights) {
    if (weight > 0 && (lightest == 0 || weight < lightest)) lightest = weight;
  }
  return lightest;
}

/// Pairs each engine with the measure by which it earns its share.
class Portfolio {
 public:
  explicit Portfolio(const Search& search)
      : search_(search),
        rows_(!search.problem.rows.empty()),
        profile_(rows_ ? kRowProfile : kClauseProfile),
        literals_(search.problem.literal_count()),
        delay_(kHeadStartPerLiteral * literals_) {}

  void add_cores(std::uint64_t seed, CoreExtras extras) {
    auto engine = std::make_unique<CoreSearch>(search_, seed, std::move(extras));
    cores_ = engine.get();
    const Weight step = lightest_weight(search_.problem);
    auto appraise = [this, bound = by_bound(*engine, step, profile_.trailing_cores)](Work spent) {
      return std::max(bound(spent), seeking() ? profile_.seeking_cores : 0);
    };
    scheduler_.add(std::move(engine), profile_.core_delay * delay_, std::move(appraise));
  }

  void add_branch_and_cut() {
    auto engine = std::make_unique<BranchAndCut>(search_);
    lp_ = engine.get();
    auto appraise = [this, bound = by_bound(*engine, 0, kTrailingLpShare), tree = by_progress(*engine)](Work spent) {
      if (rows_) return row_lp_share(lp_->lower());
      // A bound that the cores have too is no sign that the LP is of use, nor is one far below the incumbent.
      const double idle = idle_factor(scheduler_.work());
      const double share = by_cores() >= lp_->lower() ? std::min(bound(spent), kTrailingLpShare * idle)
                                                      : bound(spent) * std::max(idle, part_of_cost(lp_->lower()));
      return lp_->progress() > 0 ? std::max(share, tree(spent)) : share;
    };
    scheduler_.add(std::move(engine), profile_.lp_delay * delay_, std::move(appraise));
  }

  /// With rows. Worker 1 begins it. Worker 0 keeps time for the SAT side, unless the tree is near its end.
  void add_shared_branch_and_cut(Worker& worker) {
    auto own = std::make_unique<BranchAndCut>(search_);
    lp_ = own.get();
    auto tree = worker.share(std::move(own), worker.index() == 1 ? SharedTree::Role::kPeer : SharedTree::Role::kHelper);
    auto appraise = [this, first = worker.index() == 0, &all = *tree, nearness = by_progress(*tree)](Work spent) {
      return first ? std::max(kTrailingRowLpShare, nearness(spent)) : row_lp_share(all.lower_bound());
    };
    scheduler_.add(std::move(tree), profile_.lp_delay * delay_, std::move(appraise));
  }

  /// Among clauses alone it is there for counting arguments that leave no solution at all.
  void add_cutting_planes(std::uint64_t seed) {
    scheduler_.add(
        std::make_unique<LearningSearch>(search_, LearningSearch::Guide::kActivity, seed),
        rows_ ? delay_ : kClausePlanesDelay + kLateHeadStarts * delay_,
        [this](Work) { return seeking() ? profile_.seeking_planes : profile_.improving_planes; },
        [this] { return !rows_ && !seeking(); });
  }

  void add_tree(std::unique_ptr<SubtreeSearch> tree) {
    auto appraise = by_progress(*tree);
    scheduler_.add(std::move(tree), delay_, std::move(appraise));
  }

  void add_elimination() {
    auto engine = std::make_unique<BucketElimination>(search_);
    auto appraise = [&tables = *engine](Work) { return finishing_share(static_cast<double>(tables.remaining_work())); };
    scheduler_.add(std::move(engine), kLateHeadStarts * delay_, appraise);
  }

  void add_local_search(std::uint64_t seed, bool roomy) {
    if (rows_) return add_finder(std::make_unique<RowSearch>(search_, seed), 0, 1);
    add_finder(std::make_unique<LocalSearch>(search_, seed), (roomy ? 1 : kHugeHeadStarts) * delay_, 1);
  }
  void add_improvement(std::uint64_t seed) { add_finder(std::make_unique<Improvement>(search_, seed), delay_, 1); }
  /// After branch-and-cut, if this worker has it.
  void add_neighbourhoods(std::uint64_t seed) {
    if (rows_) {
      add_finder(std::make_unique<NeighbourhoodSearch>(search_, seed, lp_), delay_, kNeighbourhoodFactor);
    } else {
      add_finder(std::make_unique<ChoiceSearch>(search_, seed), kChoiceDelay + kLateHeadStarts * delay_, 1);
    }
  }

  Work step() {
    upper_before_slice_ = search_.bounds.upper();
    return scheduler_.step();
  }
  void prove_bounds() { scheduler_.prove_bounds(); }

 private:
  bool seeking() const { return search_.bounds.upper() == kInfiniteCost; }
  Cost by_cores() const { return cores_ != nullptr ? cores_->lower() : -kInfiniteCost; }
  double row_lp_share(Cost bound) const { return by_cores() > bound ? kTrailingRowLpShare : 1; }

  double part_of_cost(Cost bound) const {
    const Cost offset = search_.problem.offset;
    return static_cast<double>(bound - offset) / std::max(static_cast<double>(search_.bounds.upper() - offset), 1.0);
  }

  void add_finder(std::unique_ptr<Engine> finder, Work delay, double factor) {
    auto appraise = [this, factor, savings = Pace(), found = kInfiniteCost](Work spent) mutable {
      const Cost upper = search_.bounds.upper();
      const Cost saved = upper_before_slice_ == kInfiniteCost ? 0 : upper_before_slice_ - upper;
      savings.add(spent, static_cast<double>(saved));
      if (upper < upper_before_slice_) found = upper;
      if (rows_ && upper == kInfiniteCost) return kSeekingRowFinderShare;
      const double gap = 1 - part_of_cost(search_.bounds.lower());
      // With rows, the LP finds solutions too, and keeps its part of a long run.
      return factor * finder_share(savings, rows_ ? 0 : scheduler_.work(), gap, literals_, !rows_ && found == upper);
    };
    scheduler_.add(std::move(finder), delay, appraise);
  }

  template <typename Prover>
  Scheduler::Appraiser by_bound(const Prover& prover, Weight step, double trailing) const {
    return [this, &prover, step, trailing, bound = Pace()](Work spent) mutable {
      bound.record(spent, static_cast<double>(prover.lower()));
      return bound_share(bound, static_cast<double>(search_.bounds.lower()),
                         static_cast<double>(search_.bounds.upper()), static_cast<double>(step), trailing);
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
  bool rows_;
  Profile profile_;
  Work literals_;
  Work delay_;
  Scheduler scheduler_;
  const CoreSearch* cores_ = nullptr;
  const BranchAndCut* lp_ = nullptr;
  Cost upper_before_slice_ = kInfiniteCost;
};

}  // namespace

void run_portfolio(Worker& worker) {
  const Search& search = worker.search();
  const bool automatic = search.options.method == Method::kAuto;
  const bool roomy = !is_huge(search.problem);
  const bool rows = !search.problem.rows.empty();
  const auto wanted = [&](Technique technique) { return automatic && uses(search.options, technique); };
  // Among several workers, the even ones take the SAT side and the odd ones the LP side. All take part in the tree.
  const bool sat_side = worker.index() % 2 == 0 || !automatic || !roomy;
  const bool lp_side = worker.index() % 2 == 1 || worker.alone();
  const std::uint64_t seed = search.options.seed + static_cast<std::uint64_t>(worker.index());

  // On a huge problem the tables come first, so that their memory is free again if they fail.
  if (!roomy && worker.index() == 0 && wanted(Technique::kElimination)) BucketElimination(search).run(search.effort);

  Portfolio portfolio(search);
  const bool tree = roomy && !rows && wanted(Technique::kTree);
  const bool with_lp = (roomy || rows) && wanted(Technique::kLp);
  const bool branch_and_cut = with_lp && lp_side && worker.index() < 2;
  // The others may help with its tree, but plug-in separators serve one thread.
  const bool shared_lp = with_lp && rows && roomy && !worker.alone() && search.extensions.separators.empty();
  // Each worker has an engine that can finish.
  if ((wanted(Technique::kCores) && (sat_side || !rows)) || (!tree && !branch_and_cut)) {
    CoreExtras extras{.symmetry_delay = roomy ? symmetry_delay(search) : kUnlimitedWork};
    if (sat_side && roomy && with_lp && wanted(Technique::kExchange)) extras.lp = LpTurns::suited_to(search.problem);
    // With rows, the learning searches do the descent's job.
    if (!rows && (lp_side || !roomy) && wanted(Technique::kDescent)) {
      extras.descent.emplace(sat_side ? kDescentShare : kSecondWorkersDescentShare);
    }
    portfolio.add_cores(seed, std::move(extras));
  }
  if (tree) portfolio.add_tree(worker.share(make_lookahead_search(search)));
  if (lp_side && wanted(Technique::kLocalSearch)) portfolio.add_local_search(seed, roomy);
  if (sat_side && roomy && wanted(Technique::kImprovement)) portfolio.add_improvement(seed);
  if (lp_side && roomy && !rows && worker.index() < 2 && wanted(Technique::kElimination)) portfolio.add_elimination();
  if (shared_lp) portfolio.add_shared_branch_and_cut(worker);
  if (branch_and_cut && !shared_lp) portfolio.add_branch_and_cut();
  if (sat_side && (roomy || rows) && wanted(Technique::kCuttingPlanes)) portfolio.add_cutting_planes(seed);
  if (lp_side && roomy && (with_lp || !rows) && wanted(Technique::kNeighbourhoods)) portfolio.add_neighbourhoods(seed);
  worker.repeat([&] { return portfolio.step(); });
  portfolio.prove_bounds();
}

}  // namespace clausecut
