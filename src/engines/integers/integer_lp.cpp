#include "engines/integers/integer_lp.h"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "engines/integers/integer_cuts.h"
#include "lp/dual_simplex.h"

namespace clausecut {

IntegerLp::IntegerLp(const Search& search, const IntegerForm& form, BoundTrail& bounds, sat::Cdcl& solver,
                     std::function<void(const Values&)> offer)
    : search_(search),
      form_(form),
      bounds_(bounds),
      solver_(solver),
      trail_(solver.trail()),
      offer_(std::move(offer)),
      relaxation_(form.booleans, nullptr, form.integers()),
      terms_(form.term_count()),
      cuts_(search, relaxation_, integer_separators(form, bounds, relaxation_.simplex(), solver), terms_),
      branching_(search, form.integers().size()),
      locks_(form.locks()),
      splits_(form.columns.size()),
      lower_(form.booleans.offset) {
  for (const IntegerForm::Row& row : form.rows) row.equation ? relaxation_.add_equation(row) : relaxation_.add(row);
}

bool IntegerLp::visit(PartialAssignment& assignment) {
  if (still_solved() && !(trail_.level() == 0 && wants_cuts())) return true;
  upper_ = search_.bounds.upper();
  follow_bounds();
  const LpStatus status =
      relaxation_.solve({.cutoff = upper_, .work = std::max(kShortTurn, 100 * terms_), .stop = &search_.stop});
  search_.statistics.lp_iterations += relaxation_.take_iterations();
  if (trail_.level() == 0) lower_ = std::max(lower_, relaxation_.lower_bound());
  if (status == LpStatus::kStopped) return false;
  path_bounds_.raise(trail_.size(), relaxation_.lower_bound());
  note_value(status);
  if (status == LpStatus::kOptimal) round();
  upper_ = search_.bounds.upper();
  const std::size_t size = bounds_.size();
  if (!bounds_.apply(relaxation_.certificate(upper_), assignment)) return false;
  solved_ = status == LpStatus::kOptimal && !cut();
  if (status != LpStatus::kOptimal && trail_.level() == 0) {
    root_done_ = true;
    is_cutting_ = false;
    cutting_ = {};
  }
  return bounds_.size() == size && (solved_ || status != LpStatus::kOptimal);
}

bool IntegerLp::still_solved() {
  solved_ = solved_ && upper_ == search_.bounds.upper();
  for (Variable column = 0; solved_ && column < splits_.size(); ++column) {
    const double value = point()[column];
    solved_ = value >= bounds_.lower({column, true}) - kIntegralityTolerance &&
              value <= bounds_.upper({column, true}) + kIntegralityTolerance;
  }
  work_ += std::ssize(splits_);
  return solved_;
}

void IntegerLp::follow_bounds() {
  std::vector<int> lasting;
  for (Variable column = 0; column < splits_.size(); ++column) {
    relaxation_.set_bounds(column, bounds_.lower({column, true}), bounds_.upper({column, true}));
    if (trail_.level() == 0 && bounds_.is_fixed(column)) lasting.push_back(static_cast<int>(column));
  }
  work_ += 4 * std::ssize(splits_);
  if (trail_.level() == 0 && (lasting.size() - frozen_) * kRebuildShare > splits_.size() - frozen_) {
    relaxation_.simplex().freeze(lasting);
    frozen_ = lasting.size();
  }
  if (trail_.level() > 0 && ++solves_ == kSolvesBeforeJudgingCuts && root_bounds_ && upper_ < kInfiniteCost) {
    cuts_pay_ = cuts_have_paid(search_.options, {root_bounds_->first, cut_value_}, upper_);
    if (!cuts_pay_) relaxation_.drop_disposables();
  }
}

void IntegerLp::note_value(LpStatus status) {
  if (status == LpStatus::kFailed || (status != LpStatus::kOptimal && upper_ == kInfiniteCost)) return;
  const double value = status == LpStatus::kOptimal ? relaxation_.objective() : static_cast<double>(upper_);
  cuts_.note_result(value);
  const auto has_gone = [&](View way) {
    return bounds_.lower(way) >= (way.positive() ? splits_[way.variable()] + 1 : -splits_[way.variable()]);
  };
  branching_.observe_trail(trail_.level(), has_gone, value);
  if (!root_done_) root_bounds_ = {root_bounds_ ? root_bounds_->first : value, value};
}

// Whether it has added any.
bool IntegerLp::cut() {
  if (trail_.level() > 0)
    return cuts_pay_ && !std::exchange(node_has_cuts_, true) && cuts_.add_cuts(false, trail_.level());
  root_point_.assign(point().begin(), point().end());
  cut_value_ = relaxation_.objective();
  if (!is_cutting_ && cutting_.is_due_again(work())) {
    cutting_.begin_again(work());
    cuts_.renew();
    is_cutting_ = cuts_pay_ = true;
    solves_ = 0;
  }
  is_cutting_ = is_cutting_ && cutting_.goes_on(search_.options, cut_value_, form_.booleans.offset, upper_, work()) &&
                cuts_.add_cuts(true, 0);
  root_done_ = root_done_ || !is_cutting_;
  return is_cutting_;
}

// A value goes the way that endangers no constraint, and else to the nearest.
void IntegerLp::round() {
  Values values(splits_.size());
  bool whole = true;
  bool safe = true;
  for (Variable column = 0; column < values.size(); ++column) {
    const double value = point()[column];
    values[column] = static_cast<int>(std::lround(value));
    if (std::abs(value - values[column]) <= kIntegralityTolerance) continue;
    whole = false;
    const bool up = locks_[View(column, true).index()] == 0;
    const bool down = locks_[View(column, false).index()] == 0;
    safe = safe && (up || down);
    if (up != down) values[column] = static_cast<int>(value) + (up ? 1 : 0);
  }
  work_ += 5 * std::ssize(values);
  if ((!whole && !safe && !rounding_.due(work())) || form_.cost(values) >= upper_) return;
  work_ += 2 * terms_;
  rounding_.spend(2 * terms_, Share::kLeast);
  if (form_.is_solution(values)) offer_(values);
}

void IntegerLp::backtrack(std::size_t size) {
  solved_ = node_has_cuts_ = false;
  path_bounds_.backtrack(size);
}

Cost IntegerLp::bound_at(unsigned level) const { return std::max(lower_, path_bounds_.at(trail_.size_at(level))); }

BoundTrail::Bound IntegerLp::rounded(View way) const {
  const auto below = static_cast<int>(point()[way.variable()]);
  return {way, way.positive() ? below + 1 : -below};
}

std::optional<BoundTrail::Bound> IntegerLp::branch() {
  node_has_cuts_ = false;
  if (!solved_) return std::nullopt;
  const auto is_free = [&](Variable column) { return !bounds_.is_fixed(column); };
  const auto activity = [&](Variable column) {
    return column < form_.booleans.variable_count() ? solver_.activity(column) : 0;
  };
  const std::optional<ReliabilityBranching::Choice> choice =
      branching_.choose(relaxation_, {trail_.level(), upper_, is_free, activity});
  if (!choice) return std::nullopt;
  splits_[choice->literal.variable()] = static_cast<int>(point()[choice->literal.variable()]);
  return rounded(choice->literal);
}

std::optional<BoundTrail::Bound> IntegerLp::dive(Dive rule, const Values& incumbent) {
  std::optional<std::tuple<bool, double, View>> best;
  for (Variable column = 0; solved_ && column < splits_.size(); ++column) {
    const double fraction = relaxation_.distance({column, false});
    if (!is_fractional(fraction)) continue;
    const std::uint32_t up_locks = locks_[View(column, true).index()];
    const std::uint32_t down_locks = locks_[View(column, false).index()];
    const View way(column, rule == kUp                                ? true
                           : rule == kGuided && !incumbent.empty()    ? incumbent[column] > point()[column]
                           : rule == kLocks && up_locks != down_locks ? up_locks < down_locks
                                                                      : fraction > 0.5);
    const std::tuple rank(column >= form_.booleans.variable_count() && rule != kLocks,
                          relaxation_.distance(way) + (rule == kLocks ? locks_[way.index()] : 0), way);
    best = std::min(best.value_or(rank), rank);
  }
  work_ += 4 * std::ssize(splits_);
  return best ? std::optional(rounded(std::get<View>(*best))) : std::nullopt;
}

}  // namespace clausecut
