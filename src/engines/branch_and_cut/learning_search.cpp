#include "engines/branch_and_cut/learning_search.h"

#include <algorithm>

#include "base/technique.h"
#include "presolve/at_most_ones.h"

namespace clausecut {
namespace {

/// For so long it tries the cheap values and not the incumbent's, which may be far from any good solution.
constexpr std::int64_t kOptimisticConflicts = 1000;

/// Modelling tools number the user's choices before the sums and counters that follow from them. Activity would decide
/// those first, so for so long the search for a first solution keeps to the order of the variables.
constexpr std::int64_t kOrderedConflicts = 4000;

}  // namespace

LearningSearch::LearningSearch(const Search& search, Guide guide, std::uint64_t seed, std::vector<Inequality> cuts)
    : search_(search),
      guide_(guide),
      exchange_(uses(search.options, Technique::kExchange)),
      solver_(seed, {.cutting_planes = guide == Guide::kActivity, .restarts = guide == Guide::kActivity}),
      first_cuts_(std::move(cuts)) {
  solver_.set_proof(search.proof);
  solver_.set_stop(&search.stop);
  solver_.on_learned([this](ClauseView clause, int /*glue*/) { note_learned(clause); });
}

Work LearningSearch::run(Work budget) {
  if (search_.over() || exhausted_) return 0;
  const Work begin = work();
  if (!ready_ && !load(budget)) return work() - begin + 1;
  do {
    catch_up();
    // Activity comes first, as it leads a counting argument to its end in a few conflicts.
    const std::int64_t conflicts = solver_.statistics().conflicts;
    solver_.decide_in_order(!lp_ && upper_ == kInfiniteCost && conflicts > kQuickConflicts &&
                            conflicts < kOrderedConflicts);
    // Only at level 0 does the LP drop what a better incumbent has fixed.
    visits_root_ = visits_root_ && lp_ && lp_->root_is_stale();
    const ClauseView assumed = lp_ && lp_->root_done() && !visits_root_ ? ClauseView(path_) : ClauseView();
    const Work most = visits_root_ ? kPollWork : 4 * kPollWork;
    const SatResult result = solver_.solve(assumed, {.work = std::clamp<Work>(budget - (work() - begin), 1, most)});
    if (result == SatResult::kSatisfiable) take_model();
    exhausted_ = result == SatResult::kUnsatisfiable;
    if (exhausted_ && solver_.failed_assumptions().empty()) search_.bounds.raise_lower(kInfiniteCost);
    if (lp_) search_.bounds.raise_lower(lp_->lower());
  } while (work() - begin < budget && !search_.over() && !exhausted_);
  publish_units();
  const std::int64_t conflicts = solver_.statistics().conflicts;
  search_.statistics.conflicts += conflicts - std::exchange(conflicts_, conflicts);
  return work() - begin + 1;
}

void LearningSearch::search_below(Clause literals, const Relaxation::Basis* basis) {
  visits_root_ = lp_ && lp_->root_is_stale();
  // A call without assumptions would go on where the last such call was.
  if (visits_root_) solver_.propagate({});
  if (basis != nullptr && lp_ && !visits_root_) lp_->restore(*basis);
  path_ = std::move(literals);
  exhausted_ = false;
  open_.assign(path_.size() + 1, 1);
  done_ = 0;
}

std::optional<std::pair<Cost, Cost>> LearningSearch::plunge_bounds() const {
  const unsigned level = solver_.trail().level();
  if (!lp_ || !lp_->root_done() || level <= path_.size() || path_ != solver_.assumptions()) return std::nullopt;
  return std::pair(lp_->bound_at(static_cast<unsigned>(path_.size())), lp_->bound_at(level));
}

std::vector<Subtree> LearningSearch::open_nodes() const {
  const sat::Trail& trail = solver_.trail();
  std::vector<Subtree> nodes;
  Clause path = path_;
  double open = 1 - done_;
  for (auto level = static_cast<unsigned>(path_.size()); level < trail.level(); ++level) {
    const double below = std::clamp(level + 1 < open_.size() ? open_[level + 1] : open / 2, 0.0, std::max(open, 0.0));
    path.push_back(~trail[trail.size_at(level)]);
    nodes.push_back({path, lp_.value().bound_at(level), open - below});
    path.back() = ~path.back();
    open = below;
  }
  nodes.push_back({path, lp_.value().bound_at(trail.level()), open});
  return nodes;
}

std::optional<Literal> LearningSearch::keep_first_branch() {
  if (!lp_ || !lp_->root_done() || !std::ranges::equal(path_, solver_.assumptions())) return std::nullopt;
  const std::optional<Literal> branch = solver_.assume_decision();
  if (branch) path_.push_back(*branch);
  return branch;
}

bool LearningSearch::load(Work budget) {
  const CnfOpt& given = search_.problem;
  if (solver_.trail().variable_count() < given.variable_count()) {
    solver_.grow(given.variable_count());
    for (Variable variable = 0; variable < given.variable_count(); ++variable) {
      solver_.set_phase({variable, given.weight({variable, false}) > 0});
    }
    // Presolve has done this already where rows lead.
    if (guide_ == Guide::kActivity && given.row_weight() < 1) {
      work_ += gather_at_most_ones(gathered_.emplace(given), solver_.proof());
    }
  }
  const CnfOpt& problem = gathered_ ? *gathered_ : given;
  for (const Work limit = work_ + budget; loaded_ < problem.constraint_count(); ++loaded_) {
    if (work_ > limit) return false;
    work_ += kLoadWork * static_cast<Work>(problem.hand_over(loaded_, solver_) + 1);
  }
  gathered_.reset();
  if (guide_ == Guide::kLp) solver_.set_propagator(&lp_.emplace(search_, solver_));
  for (const Inequality& cut : std::exchange(first_cuts_, {})) lp_->add_cut(cut);
  return ready_ = true;
}

void LearningSearch::catch_up() {
  if (const Cost upper = search_.bounds.upper(); upper < upper_) {
    upper_ = upper;
    const CnfOpt& problem = search_.problem;
    if (!cutoff_) cutoff_.emplace(solver_, problem.terms(), [&](Literal term) { return problem.weight(term); });
    const Inequality& row = cutoff_->tighten(upper - problem.offset);
    if (proof::Log* const proof = solver_.proof(); proof != nullptr && guide_ == Guide::kActivity) {
      Derivation scaled(proof->goal().cutoff());
      scaled.relax(upper - proof->goal().upper());
      scaled.divide(cutoff_->divisor());
      proof->add(row, scaled);
      proof->remove_row(std::exchange(proved_cutoff_, row));
    }
    const bool follow = !lp_ && solver_.statistics().conflicts > kOptimisticConflicts;
    const std::optional<Assignment> incumbent = follow ? search_.bounds.incumbent() : std::nullopt;
    for (Variable variable = 0; incumbent && variable < incumbent->size(); ++variable) {
      solver_.set_phase({variable, (*incumbent)[variable]});
    }
    work_ += 30 * Work{search_.problem.variable_count()};
  }
  if (!exchange_) return;
  for (const DerivedClause& clause : search_.store.read(store_cursor_, this)) {
    if (lp_) {
      lp_->add_improving(clause.literals);
    } else if (clause.literals.size() <= 2) {
      solver_.add_clause(clause.literals);
    }
  }
}

void LearningSearch::take_model() {
  work_ += 10 * search_.problem.literal_count();
  if (!search_.bounds.offer(solver_.model()) && cutoff_) cutoff_->check_model();
}

void LearningSearch::note_learned(ClauseView clause) {
  if (clause.size() == 2 && exchange_) search_.publish(clause, Validity::kImproving, this);
  if (!lp_) return;
  if (clause.size() == 2 && uses(search_.options, Technique::kClauseCuts)) lp_->add_improving(clause);
  while (open_.size() <= solver_.conflict_level()) open_.push_back(open_.back() / 2);
  const double closed = open_[solver_.conflict_level()];
  done_ += closed;
  open_.resize(std::min(open_.size(), std::max<std::size_t>(solver_.trail().level(), path_.size()) + 1));
  for (double& open : open_) open -= closed;
}

Clause LearningSearch::units() const {
  const ClauseView lasting = solver_.trail().literals().first(solver_.trail().size_at(0));
  Clause all(lasting.begin(), lasting.end());
  if (lp_)
    std::ranges::copy_if(lp_->units(), std::back_inserter(all),
                         [&](Literal unit) { return !solver_.trail().is_fixed(unit); });
  return all;
}

void LearningSearch::publish_units() {
  const sat::Trail& trail = solver_.trail();
  for (; exchange_ && published_ < trail.size_at(0); ++published_) {
    search_.publish(Clause{trail[published_]}, Validity::kImproving, this);
  }
}

}  // namespace clausecut
