#include "schedule/portfolio.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <memory>
#include <utility>

#include "engines/branch_and_cut/branch_and_cut.h"
#include "engines/clause_cuts/clause_cut_engine.h"
#include "engines/clause_cuts/parity_cores.h"
#include "engines/cores/core_search.h"
#include "engines/integers/integer_neighbourhoods.h"
#include "engines/primal/improvement.h"
#include "engines/primal/local_search.h"
#include "engines/primal/neighbourhood_search.h"
#include "engines/special/lookahead/lookahead.h"
#include "engines/special/tables/bucket_elimination.h"
#include "schedule/earnings.h"
#include "schedule/huge.h"
#include "schedule/without_symmetry.h"
#include "search/effort.h"
#include "search/relaxation/separators.h"
#include "search/share.h"
#include "search/turn.h"

namespace clausecut {
namespace {

// Slices grow with the run: short ones answer quickly, long ones keep the caches warm.
constexpr Work kShortestSlice = 300'000;
constexpr Work kSlicesPerRun = 64;

/// A number that goes from one value for clauses alone to another where rows lead: see CnfOpt::row_weight.
struct Blend {
  double clauses;
  double rows;
};

/// The shares of engines whose bound trails. Stratified core-guided search often trails for long and then wins.
constexpr Blend kTrailingCores{0.5, 0.1};
constexpr Blend kTrailingLp{0.08, 0.3};
/// The shares while there is no solution: of the cores, and of those that only look for one.
constexpr Blend kSeekingCores{1, 0.25};
constexpr Blend kSeeker{0.1, 0.25};
/// Among clauses, cutting planes are there for counting arguments that leave no solution at all.
constexpr Blend kImprovingPlanes{0, 0.1};
/// An LP at its root may yet pass the bound of the cores if it trails by less than this part of it.
constexpr double kNearlyLevel = 0.25;
/// Among rows, the share of an LP that leads and still rises at its root. Cuts, dives and rounding all wait for that.
constexpr double kRootRush = 4;
/// The share of a finder that has lately closed all of the gap.
constexpr double kFinderRush = 10;
/// Better solutions are what lets the LP prune, so neighbourhoods get this multiple of a finder's share.
constexpr Blend kNeighbourhoodFactor{1, 4};

/// The share of an integer search that does not suit the problem, and of all Boolean engines where integers lead.
constexpr double kTrailingIntegers = 0.05;

/// Told what each slice of its engine spent, it returns the engine's share from then on. 0 retires the engine.
using Appraiser = std::function<double(Work spent)>;

struct Entrant {
  std::unique_ptr<Engine> engine;
  Appraiser appraise;
};

/// An engine that does one thing.
class Errand final : public Engine {
 public:
  explicit Errand(const std::function<Work()>& task) : task_(task) {}

  Work run(Work /*budget*/) override { return task_(); }

 private:
  const std::function<Work()>& task_;
};

/// Among several workers, the even ones take the SAT side and the odd ones the LP side.
enum class Seat { kAll, kSatSide, kLpSide, kFirst, kFirstOfLpSide };

/// The engines of one worker. Each of the public functions makes one, with the measure by which it earns its share.
class Portfolio {
 public:
  explicit Portfolio(Worker& worker);

  Work step();
  void prove_bounds() {
    for (const Entry& entry : entries_) entry.entrant.engine->prove_bound();
  }

  Entrant cores() {
    CoreExtras extras = CoreExtras::suited_to(search_);
    if (!automatic() || !sits_at(Seat::kSatSide) || huge_) extras.lp.reset();
    if (!automatic() || (!sits_at(Seat::kLpSide) && !huge_)) extras.descent.reset();
    // Where another worker has the cores too, the descent leads.
    if (extras.descent && !sits_at(Seat::kSatSide)) extras.descent->lead();
    auto engine = std::make_unique<CoreSearch>(search_, seed_, std::move(extras));
    cores_ = engine.get();
    Weight step = ~Weight{0};
    for (const Weight weight : search_.problem.weights) step = weight > 0 ? std::min(step, weight) : step;
    auto bound = by_bound([this] { return cores_->lower(); }, step, blend(kTrailingCores));
    return {std::move(engine),
            [this, bound](Work spent) { return std::max(bound(spent), seeking() ? blend(kSeekingCores) : 0); }};
  }

  Entrant tree() {
    std::unique_ptr<SubtreeSearch> engine = worker_.share(make_lookahead_search(search_));
    // Its bounds see little of rows, so among those the LP is likely to be quicker than even a quick tree.
    const double part = search_.problem.clause_part();
    const auto appraise = [progress = by_progress(*engine, 1), trust = std::max(part * part, Share::kLeast)](
                              Work spent) { return trust * progress(spent); };
    return {std::move(engine), appraise};
  }

  Entrant tables() {
    auto engine = std::make_unique<BucketElimination>(search_);
    // They leave the rows out.
    const auto appraise = [this, &tables = *engine, part = search_.problem.clause_part()](Work) {
      return finishing_share(search_.options,
                             static_cast<double>(tables.remaining_work()) / (part * part * part * part));
    };
    return {std::move(engine), appraise};
  }

  /// Worker 1 begins its tree, and the others help. Plug-in separators serve one thread.
  Entrant branch_and_cut() {
    const bool begins = sits_at(Seat::kFirstOfLpSide);
    const bool shared = !plug_ins_;
    if (!begins && !shared) return {};
    auto own = std::make_unique<BranchAndCut>(search_, static_cast<Work>(late_));
    lp_ = own.get();
    std::unique_ptr<SubtreeSearch> engine = std::move(own);
    if (shared) engine = worker_.share(std::move(engine), begins ? SharedTree::Role::kPeer : SharedTree::Role::kHelper);
    const SubtreeSearch& whole = *engine;
    const auto lower = [this, &whole] { return std::max(lp_->lower(), whole.lower_bound()); };
    const auto appraise = [this, &whole, lower, bound = by_bound(lower, 0, kTrailingLp.clauses),
                           tree = by_progress(whole, 1), climb = Pace()](Work spent) mutable {
      const Cost by_cores = cores_ != nullptr ? cores_->lower() : search_.problem.offset;
      const auto lead = static_cast<double>(lower() - by_cores);
      climb.record(spent, static_cast<double>(lower()));
      // A bound that the cores have too is no sign that the LP is of use, nor is one far below the incumbent. But one
      // that is about to pass theirs is, and so is one that closes much of the gap that they leave.
      const double idle = idle_factor(work_);
      const bool catching_up =
          -lead < climb.recent_rate() * static_cast<double>(work_) / 2 ||
          (lp_->at_root() && -lead < kNearlyLevel * static_cast<double>(by_cores - search_.problem.offset));
      const double usual = bound(spent);
      const double share =
          lead > 0      ? std::max(usual * std::max(idle, part_of_cost(lower())),
                                   kOvertakingGains * lead / static_cast<double>(search_.bounds.upper() - by_cores))
          : catching_up ? kContender
                        : std::min(usual, kTrailingLp.clauses * idle);
      const double nearness = tree(spent);
      const bool keeps_sat_side = !worker_.alone() && worker_.index() == 0;
      const bool climbs_to_root = lp_->at_root() && lead > 0 && climb.recent_gain() > 0;
      const double among_rows = keeps_sat_side       ? std::max(kTrailingLp.rows, nearness)
                                : by_cores > lower() ? kTrailingLp.rows
                                : climbs_to_root     ? kRootRush
                                                     : 1;
      return blend({whole.progress() > 0 ? std::max(share, nearness) : share, among_rows});
    };
    return {std::move(engine), appraise};
  }

  Entrant clause_cuts() {
    auto engine = std::make_unique<ClauseCutEngine>(search_, work_);
    const auto appraise = [this, &cuts = *engine, gain = Pace(), split = Pace()](Work spent) mutable {
      gain.record(spent, cuts.gain());
      if (!cuts.splitting()) return cut_share(search_.options, gain, literals_);
      // The look-ahead tree does this job on the variables that it shares with the split.
      split.record(spent, cuts.split_progress());
      return std::max(cut_share(search_.options, gain, literals_),
                      tree_share(search_.options, split, 0, 0) * (1 - cuts.tight_share()));
    };
    return {std::move(engine), appraise};
  }

  Entrant parity() {
    if (search_.proof != nullptr) return {};
    auto engine = std::make_unique<ParityCores>(search_);
    const auto appraise = [&cores = *engine](Work) { return cores.finished() ? 0.0 : 1.0; };
    return {std::move(engine), appraise};
  }

  Entrant cutting_planes() {
    return {std::make_unique<LearningSearch>(search_, LearningSearch::Guide::kActivity, seed_),
            [this](Work) { return blend(seeking() ? kSeeker : kImprovingPlanes); }};
  }

  Entrant local_search() { return {std::make_unique<LocalSearch>(search_, seed_), by_savings(1)}; }
  Entrant improvement() { return {std::make_unique<Improvement>(search_, seed_), by_savings(1)}; }
  Entrant neighbourhoods() {
    return {std::make_unique<NeighbourhoodSearch>(search_, seed_, lp_), by_savings(blend(kNeighbourhoodFactor))};
  }

  Entrant rows() {  // NOLINT(readability-make-member-function-const): the table needs one type
    if (search_.look_for_rows == nullptr) return {};
    return {std::make_unique<Errand>(*search_.look_for_rows), [](Work) { return 0.0; }};
  }

  /// Among clauses the cores break symmetries in their own solver, which leaves the finders their freedom.
  Entrant symmetry() {
    if (row_weight_ < 1 || search_.proof != nullptr) return {};
    return {std::make_unique<SymmetryFinder>(search_), [](Work) { return 0.0; }};
  }

  /// It leads unless its bound is no better than that of propagation, as with the big-M rows of a schedule.
  Entrant integer_lp() {
    auto engine = std::make_unique<IntegerSearch>(search_, *search_.integers, search_.integers->form(), true, seed_);
    integer_lp_ = engine.get();
    return {std::move(engine), [this](Work) { return std::lerp(kTrailingIntegers, 1.0, integer_lp_merit()); }};
  }
  Entrant integer_learning() {
    return {std::make_unique<IntegerSearch>(search_, *search_.integers, search_.integers->form(), false, seed_),
            [this](Work) { return std::lerp(1.0, seeking() ? kSeeker.rows : kTrailingIntegers, integer_lp_merit()); }};
  }
  Entrant integer_moves() {
    return {std::make_unique<IntegerNeighbourhoods>(search_, *search_.integers, integer_lp_, seed_),
            by_savings(kNeighbourhoodFactor.rows)};
  }

 private:
  struct Entry {
    Technique name;
    Entrant entrant;
    Share share;
    /// Multiplies what it earns.
    double factor;
  };

  bool automatic() const { return search_.options.method == Method::kAuto; }
  bool sits_at(Seat seat) const {
    if (worker_.alone() || seat == Seat::kAll) return true;
    if (seat == Seat::kFirst || seat == Seat::kFirstOfLpSide) return worker_.index() == (seat == Seat::kFirst ? 0 : 1);
    return worker_.index() % 2 == (seat == Seat::kSatSide ? 0 : 1);
  }
  double blend(Blend values) const { return std::lerp(values.clauses, values.rows, row_weight_); }
  bool seeking() const { return search_.bounds.upper() == kInfiniteCost; }
  double part_of_cost(Cost bound) const {
    const Cost offset = search_.problem.offset;
    return static_cast<double>(bound - offset) / std::max(static_cast<double>(search_.bounds.upper() - offset), 1.0);
  }

  /// From 0 to 1, by the part of the gap that the integers' LP has closed.
  double integer_lp_merit() const {
    if (integer_lp_ == nullptr) return 0;
    if (integer_lp_->lp() == nullptr || !integer_lp_->lp()->root_done()) return 1;
    const Cost floor = integer_lp_->propagated_lower();
    const auto gain = static_cast<double>(integer_lp_->lp()->bound_at(0) - floor);
    if (seeking()) return gain > 0 ? 1 : 0.5;
    return std::clamp(2 * gain / static_cast<double>(search_.bounds.upper() - floor + 1), 0.0, 1.0);
  }

  Appraiser by_bound(std::function<Cost()> lower, Weight step, double trailing) const {
    return [this, lower = std::move(lower), step, trailing, bound = Pace()](Work spent) mutable {
      bound.record(spent, static_cast<double>(lower()));
      return bound_share(bound, static_cast<double>(search_.bounds.lower()),
                         static_cast<double>(search_.bounds.upper()), static_cast<double>(step), trailing);
    };
  }

  Appraiser by_progress(const SubtreeSearch& tree, double trust) const {
    return [this, &tree, trust, progress = Pace()](Work spent) mutable {
      progress.record(spent, tree.progress());
      return tree_share(search_.options, progress, search_.problem.variable_count(), trust);
    };
  }

  Appraiser by_savings(double factor) const {
    return [this, factor, savings = Pace(), found = kInfiniteCost](Work spent) mutable {
      const Cost upper = search_.bounds.upper();
      savings.add(spent, upper_before_slice_ == kInfiniteCost ? 0 : static_cast<double>(upper_before_slice_ - upper));
      if (upper < upper_before_slice_) found = upper;
      const double gap = 1 - part_of_cost(search_.bounds.lower());
      // While it is still taking large parts off the gap, it may well beat what a bound would gain.
      const double taken =
          savings.recent_gain() / (savings.recent_gain() + static_cast<double>(upper - search_.bounds.lower()) + 1);
      if (const double rush = kFinderRush * taken; rush > 1 && savings.work_at_last_gain() > savings.work() * 3 / 4)
        return rush;
      // Among rows, the LP finds solutions too, and keeps its part of a long run.
      return blend(
          {factor * finder_share(search_.options, savings, work_, gap, literals_, found == upper),
           seeking() ? kSeeker.rows : factor * finder_share(search_.options, savings, 0, gap, literals_, false)});
    };
  }

  Worker& worker_;
  const Search& search_ = worker_.search();
  std::uint64_t seed_ = search_.options.seed + static_cast<std::uint64_t>(worker_.index());
  double row_weight_ = search_.problem.row_weight();
  Work literals_ = search_.problem.literal_count();
  bool huge_ = is_huge(search_.problem, search_.options);
  bool plug_ins_ = has_plug_ins(search_.extensions);
  double late_ = kEasyWork * parameter(search_.options, "delay");
  std::vector<Entry> entries_;
  const CoreSearch* cores_ = nullptr;
  const BranchAndCut* lp_ = nullptr;
  const IntegerSearch* integer_lp_ = nullptr;
  Cost upper_before_slice_ = kInfiniteCost;
  /// Of all slices.
  Work work_ = 0;
};

struct EngineLine {
  Technique name;
  Seat seat;
  /// Before its first turn, in head starts: always, and on top of that if the problem is huge.
  Blend delay;
  Blend huge_delay;
  /// It also waits for this multiple of kEasyWork.
  Blend late;
  Entrant (Portfolio::*make)();
  bool on_integers = false;
};

constexpr auto kEngines = std::to_array<EngineLine>({
    {Technique::kCores, Seat::kAll, {0, 1}, {0, 0}, {0, 0}, &Portfolio::cores},
    {Technique::kTree, Seat::kAll, {1, 1}, {200, 200}, {0, 0}, &Portfolio::tree},
    {Technique::kLocalSearch, Seat::kLpSide, {1, 0}, {2, 0}, {0, 0}, &Portfolio::local_search},
    {Technique::kImprovement, Seat::kSatSide, {1, 1}, {100, 100}, {0, 0}, &Portfolio::improvement},
    {Technique::kElimination, Seat::kFirstOfLpSide, {10, 10}, {200, 200}, {0, 0}, &Portfolio::tables},
    {Technique::kLp, Seat::kAll, {2, 1}, {100, 0}, {0, 0}, &Portfolio::branch_and_cut},
    {Technique::kClauseCuts, Seat::kFirst, {10, 2}, {200, 200}, {0, 0}, &Portfolio::clause_cuts},
    {Technique::kParity, Seat::kFirst, {2, 2}, {10, 10}, {0, 0}, &Portfolio::parity},
    {Technique::kCuttingPlanes, Seat::kSatSide, {10, 1}, {200, 0}, {1, 0}, &Portfolio::cutting_planes},
    {Technique::kNeighbourhoods, Seat::kLpSide, {10, 1}, {100, 2}, {1, 0}, &Portfolio::neighbourhoods},
    {Technique::kRows, Seat::kFirst, {2, 2}, {10, 10}, {1, 1}, &Portfolio::rows},
    {Technique::kSymmetry, Seat::kFirst, {10, 10}, {200, 200}, {2, 2}, &Portfolio::symmetry},
    {Technique::kIntegerLp, Seat::kLpSide, {0, 0}, {0, 0}, {0, 0}, &Portfolio::integer_lp, true},
    {Technique::kIntegerLearning, Seat::kSatSide, {1, 1}, {0, 0}, {0, 0}, &Portfolio::integer_learning, true},
    {Technique::kIntegerMoves, Seat::kAll, {2, 2}, {0, 0}, {0, 0}, &Portfolio::integer_moves, true},
});

Portfolio::Portfolio(Worker& worker) : worker_(worker) {
  const auto wanted = [&](Technique name) { return automatic() && uses(search_.options, name); };
  // On a huge problem the tables come first, so that their memory is free again if they fail.
  if (huge_ && sits_at(Seat::kFirst) && wanted(Technique::kElimination) && row_weight_ < 1) {
    Turn(search_, Technique::kElimination).spend(BucketElimination(search_).run(search_.effort));
  }
  // Each worker has an engine that can finish.
  const bool needs_cores = !wanted(Technique::kTree) && (!wanted(Technique::kLp) || plug_ins_);
  const double integers = search_.integers != nullptr ? integer_weight(*search_.integers, search_.options) : 0;
  for (const EngineLine& line : kEngines) {
    if (line.on_integers && integers == 0) continue;
    if (!sits_at(line.seat) || !(wanted(line.name) || (line.name == Technique::kCores && needs_cores))) continue;
    Entrant entrant = (this->*line.make)();
    const double head_starts = blend(line.delay) + (huge_ ? blend(line.huge_delay) : 0);
    // Where integers lead, the Boolean engines wait as if the problem were hard for those.
    const double wait = line.on_integers ? 0 : integers * integers * (10 * late_ + 10 * head_start(search_));
    const double factor = line.on_integers ? integers : std::pow(kTrailingIntegers, integers * integers);
    const double delay =
        wait + head_starts * head_start(search_) + blend({late_ * line.late.clauses, late_ * line.late.rows});
    if (entrant.engine) entries_.push_back({line.name, std::move(entrant), Share(delay), factor});
  }
}

Work Portfolio::step() {
  const bool lp_at_root = lp_ != nullptr && lp_->at_root();
  if (search_.out_of_nodes() && !lp_at_root) search_.nodes->stop.request();
  // The user's separators are called before another engine can finish, and a limit on nodes lets the root end.
  const bool lp_first = lp_at_root && ((plug_ins_ && !lp_->has_cut()) || search_.out_of_nodes());
  const auto next =
      lp_first ? std::ranges::find(entries_, Technique::kLp, &Entry::name)
               : std::ranges::min_element(entries_, {}, [](const Entry& entry) { return entry.share.clock(); });
  const Work slice = std::clamp(work_ / kSlicesPerRun, kShortestSlice, kLongestSlice);
  upper_before_slice_ = search_.bounds.upper();
  Turn turn(search_, next->name);
  const Work spent = turn.spend(next->entrant.engine->run(slice));
  work_ += spent;
  Turn::waiting_nodes() =
      (lp_ != nullptr ? lp_->waiting_nodes() : 0) + (integer_lp_ != nullptr ? integer_lp_->waiting_nodes() : 0);
  // An engine with nothing to do now is asked again a slice later.
  const double part = next->factor * next->entrant.appraise(spent);
  part > 0 ? next->share.spend(spent > 0 ? spent : slice, part) : void(entries_.erase(next));
  return spent;
}

}  // namespace

double integer_weight(const IntegerView& integers, const Options& options) {
  if (!uses(options, Technique::kIntegerLp) && !uses(options, Technique::kIntegerLearning)) return 0;
  return std::min(1.0, integers.integer_part() / parameter(options, "integer-part"));
}

void run_portfolio(Worker& worker) {
  Portfolio portfolio(worker);
  worker.repeat([&] { return portfolio.step(); });
  Turn::waiting_nodes() = 0;
  portfolio.prove_bounds();
}

}  // namespace clausecut
