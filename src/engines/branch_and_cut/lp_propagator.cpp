#include "engines/branch_and_cut/lp_propagator.h"

#include <algorithm>

#include "base/parameter.h"
#include "base/technique.h"
#include "search/effort.h"

namespace clausecut {
namespace {

/// One call may take this much, or a short turn, before the solver looks at its budget.
constexpr Work kLpTurnWorkPerLiteral = 100;
/// Imported clauses may have as many literals as the problem, or this many.
constexpr std::size_t kLeastImportRoom = 100'000;
/// The LP may always take as much work as the rest of the solver, and this many times as much on top, times the square
/// of the part of its solves that prune. It starts as if so many had all pruned.
constexpr double kLpWorkPerPruningShare = 1e5;
constexpr double kTrialPrunings = 20;

}  // namespace

LpPropagator::LpPropagator(const Search& search, sat::Cdcl& solver)
    : search_(search),
      solver_(solver),
      trail_(solver.trail()),
      relaxation_(search.problem, search.proof),
      reasons_(trail_, uses(search.options, Technique::kLpLearning)),
      cuts_(search, relaxation_, solver),
      rounding_(search),
      branching_(search),
      turn_work_(std::max<Work>(kShortTurn, kLpTurnWorkPerLiteral * search.problem.literal_count())),
      lower_(search.problem.offset),
      is_unit_(search.problem.weights.size()),
      import_room_(std::max<std::size_t>(kLeastImportRoom, search.problem.literal_count())) {
  if (!search.out_of_nodes()) search.count_node();
}

Work LpPropagator::work() const {
  return work_ + relaxation_.work() + reasons_.work() + cuts_.work() + rounding_.work() + branching_.work();
}

bool LpPropagator::propagate(PartialAssignment& assignment) {
  const Outcome outcome = visit(assignment);
  const Work total = work();
  assignment.charge(total - std::exchange(charged_, total));
  search_.statistics.lp_iterations += relaxation_.take_iterations();
  if (!root_done_ || !search_.out_of_nodes()) return outcome == Outcome::kSettled;
  // No decision may follow, so it lets the solver's budget run out.
  assignment.charge(kLongestSlice);
  return false;
}

LpPropagator::Outcome LpPropagator::visit(PartialAssignment& assignment) {
  if (const Cost upper = search_.bounds.upper(); upper < upper_) {
    upper_ = upper;
    solved_ = false;
    apply_penalties();
  }
  if (implied_units_ < units_.size()) {
    imply_units(assignment);
    return Outcome::kUnfinished;
  }
  if (still_solved() && !(trail_.level() == 0 && wants_cuts())) return Outcome::kSettled;
  solved_ = false;
  if (!pays()) return Outcome::kSettled;

  if (solves_ == judging_at_ && !interrupted_) judge_cuts();
  follow_trail();
  const LpStatus status = relaxation_.solve({.cutoff = upper_, .work = turn_work_, .stop = &search_.stop});
  interrupted_ = status == LpStatus::kStopped;
  if (trail_.level() == 0) {
    lower_ = std::max(lower_, std::min(relaxation_.lower_bound(), upper_));
    relaxation_.prove_lower_bound();
  }
  if (interrupted_) return Outcome::kUnfinished;
  if (trail_.level() == 0) root_upper_ = upper_;
  path_bounds_.raise(trail_.size(), relaxation_.lower_bound());
  solves_ += trail_.level() > 0 ? 1 : 0;
  infeasible_ += status == LpStatus::kInfeasible ? 1 : 0;
  if (status != LpStatus::kFailed) {
    const double value = status == LpStatus::kOptimal ? relaxation_.objective() : static_cast<double>(upper_);
    cuts_.note_result(value);
    if (status == LpStatus::kOptimal || upper_ < kInfiniteCost) {
      branching_.observe_trail(
          trail_.level(), [&](Literal literal) { return trail_.is_true(literal); }, value);
      if (!root_done_) root_bounds_ = {root_bounds_ ? root_bounds_->first : value, value};
    }
  }
  if (status == LpStatus::kOptimal) {
    if (const std::optional<Assignment> model = rounding_.round_if_due(relaxation_)) search_.bounds.offer(*model);
  }
  if (prune(assignment)) return Outcome::kSettled;
  if (status != LpStatus::kOptimal) {
    root_done_ = cutting_done_ = true;
    if (trail_.level() == 0) cutting_ = {};
    return Outcome::kSettled;
  }

  if (trail_.level() == 0) {
    finish_root();
    cut_value_ = relaxation_.objective();
    if (cutting_done_ && cutting_.is_due_again(work())) {
      cutting_.begin_again(work());
      cuts_.renew();
      cutting_done_ = false;
      cuts_pay_ = true;
      judging_at_ = solves_ + kSolvesBeforeJudgingCuts;
    }
    if (!cutting_done_) {
      cut_root();
      return Outcome::kUnfinished;
    }
    root_done_ = true;
  }
  if (cuts_pay_ && !std::exchange(node_has_cuts_, true) && cuts_.add_cuts(false, trail_.level()))
    return Outcome::kUnfinished;
  if (diving_.due(work()) && trail_.level() > 0) {
    dive(std::clamp(work() / 20, kPollWork, kEasyWork));
    return Outcome::kUnfinished;
  }
  if (const auto& observe = search_.extensions.on_node) {
    observe({static_cast<int>(trail_.level()), relaxation_.objective(), relaxation_.point(), search_.problem.names});
  }
  solved_ = true;
  return Outcome::kSettled;
}

// The gap says nothing where nodes often end as infeasible, and not by their bound.
void LpPropagator::judge_cuts() {
  if (!root_bounds_ || upper_ == kInfiniteCost || !cuts_pay_ || 4 * infeasible_ > prunings_) return;
  cuts_pay_ = cuts_have_paid(search_.options, {root_bounds_->first, cut_value_}, upper_);
  if (!cuts_pay_) relaxation_.drop_disposables();
}

void LpPropagator::apply_penalties() {
  proof::Lemma reason;
  for (; !penalties_.empty() && penalties_.back().bound >= upper_; penalties_.pop_back()) {
    if (root_rows_ && !reason) reason = relaxation_.prove({Derivation(root_rows_.id()), root_scale_});
    add_improving(Clause{~penalties_.back().literal});
  }
}

// Fixes literals if it cannot prune.
bool LpPropagator::prune(PartialAssignment& assignment) {
  const Relaxation::Certificate certificate = relaxation_.certificate(search_.bounds.upper());
  if (certificate.excess > 0) {
    ++prunings_;
    pruning_ = relaxation_.prove_last_sum();
    assignment.fail(reasons_.explain_pruning(certificate));
    return true;
  }
  const Clause fixings = reasons_.find_fixings(certificate);
  proof::Lemma reason = fixings.empty() ? proof::Lemma() : relaxation_.prove_last_sum();
  if (reason && trail_.level() > 0) {
    reasons_.keep(std::move(reason));
  } else if (reason) {
    for (const Literal& literal : fixings) proof()->id_of({&literal, 1});
  }
  for (const Literal literal : fixings) assignment.imply(literal);
  return false;
}

void LpPropagator::add_improving(ClauseView clause) {
  work_ += 100;
  if (clause.size() == 1) {
    if (proof() != nullptr) proof()->id_of(clause);
    if (!is_unit_[clause[0].index()]) units_.push_back(clause[0]);
    is_unit_[clause[0].index()] = true;
  } else if (clause.size() <= import_room_) {
    import_room_ -= clause.size();
    relaxation_.add(clause);
  }
}

void LpPropagator::add_cut(const Inequality& cut) { relaxation_.add_disposable(cut); }

void LpPropagator::imply_units(PartialAssignment& assignment) {
  unit_marks_.emplace_back(trail_.size(), implied_units_);
  work_ += 4 * static_cast<Work>(units_.size() - implied_units_);
  for (; implied_units_ < units_.size(); ++implied_units_) assignment.imply(units_[implied_units_]);
}

Clause LpPropagator::explain(Literal implied) {
  return is_unit_[implied.index()] ? Clause() : reasons_.explain_fixing(implied);
}

void LpPropagator::backtrack(std::size_t size) {
  agreed_ = std::min(agreed_, size);
  solved_ = interrupted_ = node_has_cuts_ = false;
  reasons_.backtrack(size);
  path_bounds_.backtrack(size);
  for (; !unit_marks_.empty() && unit_marks_.back().first >= size; unit_marks_.pop_back()) {
    implied_units_ = unit_marks_.back().second;
  }
}

bool LpPropagator::still_solved() const {
  const auto agrees = [&](Literal literal) { return relaxation_.value(~literal) <= kIntegralityTolerance; };
  return solved_ && std::ranges::all_of(trail_.literals().subspan(agreed_), agrees);
}

bool LpPropagator::pays() const {
  if (interrupted_ || trail_.level() == 0) return true;
  const double success =
      (static_cast<double>(prunings_) + kTrialPrunings) / (static_cast<double>(solves_) + kTrialPrunings);
  const auto others = static_cast<double>(solver_.statistics().work - charged_ + kShortTurn);
  return static_cast<double>(charged_) <= (1 + kLpWorkPerPruningShare * success * success) * others;
}

void LpPropagator::follow_trail() {
  for (; fixed_.size() > agreed_; fixed_.pop_back()) relaxation_.unfix(fixed_.back().variable());
  for (const Literal literal : trail_.literals().subspan(agreed_)) {
    relaxation_.fix(literal);
    fixed_.push_back(literal);
  }
  agreed_ = fixed_.size();
  const std::size_t lasting = trail_.size_at(0);
  if ((lasting - frozen_) * kRebuildShare <= trail_.variable_count() - frozen_) return;
  relaxation_.freeze(trail_.literals().first(lasting));
  frozen_ = lasting;
}

// One round of cuts, or a dive, after either of which the LP must be solved again.
void LpPropagator::cut_root() {
  const bool rising =
      cutting_.goes_on(search_.options, relaxation_.objective(), search_.problem.offset, upper_, work());
  cutting_done_ = !rising || !cuts_.add_cuts(true, 0);
  if (cutting_done_ || cutting_.is_first_round()) {
    dive(std::clamp(relaxation_.work(), kPollWork, kEasyWork));
  }
}

void LpPropagator::dive(Work budget) {
  const Work before = work();
  const std::optional<Assignment> model = rounding_.dive(relaxation_, trail_.literals(), budget);
  diving_.note_turn(model && search_.bounds.offer(*model));
  diving_.spend(work() - before, parameter(search_.options, "dive-share") * (Share::kLeast + diving_.success_rate()));
}

void LpPropagator::finish_root() {
  root_point_.assign(relaxation_.point().begin(), relaxation_.point().end());
  penalties_ = relaxation_.penalties();
  if (proof() != nullptr) {
    const Relaxation::RowsProof sum = relaxation_.last_sum();
    root_rows_ = proof()->derive(sum.rows);
    root_scale_ = sum.scale;
  }
  std::ranges::sort(penalties_, {},
                    [](const Relaxation::Penalty& penalty) { return std::pair(penalty.bound, penalty.literal); });
  work_ += 100 * std::ssize(penalties_);
}

std::optional<Literal> LpPropagator::decide() {
  search_.count_node();
  node_has_cuts_ = false;
  if (!solved_) return std::nullopt;
  const auto is_free = [&](Variable variable) { return trail_.is_open({variable, true}); };
  const auto activity = [&](Variable variable) { return solver_.activity(variable); };
  const std::optional<ReliabilityBranching::Choice> choice =
      branching_.choose(relaxation_, {trail_.level(), upper_, is_free, activity});
  // A refuted literal is decided too: the LP then fails, with a reason.
  return choice ? std::optional(choice->literal) : std::nullopt;
}

}  // namespace clausecut
