#include "engines/integers/bound_trail.h"

#include <algorithm>
#include <cassert>
#include <utility>

namespace clausecut {
namespace {

/// A cycle of rows can move bounds by 1 for ever. So after this many moves for each view, at one node, only those count
/// that take a part of a range.
constexpr std::size_t kPatientMoves = 30;
constexpr int kImpatientPart = 8;

}  // namespace

BoundTrail::BoundTrail(const IntegerForm& form, sat::Cdcl& solver)
    : solver_(solver),
      trail_(solver.trail()),
      booleans_(form.booleans.variable_count()),
      root_(form.columns),
      literals_(2 * form.columns.size()),
      impliers_(2 * std::size_t{booleans_}),
      cutoff_(form.constant + 1) {
  std::vector<Term> objective;
  for (Variable at = 0; at < root_.size(); ++at) {
    const auto& [cost, least, most] = root_[at];
    for (const View view : {View(at, true), View(at, false)}) {
      latest_.push_back(view.index());
      entries_.push_back({view, lowers_.emplace_back(view.positive() ? least : -most), 0, Cause::kLiteral, 0});
    }
    if (cost != 0) objective.push_back({static_cast<std::int64_t>(cost), {at, true}});
    cutoff_ += cost * (cost > 0 ? most : least);
  }
  lasting_ = entries_.size();
  for (const IntegerForm::Row& row : form.rows) {
    add_row(row.terms, -1, -Cost{row.at_least});
    if (row.equation) add_row(row.terms, 1, row.at_least);
  }
  add_row(objective, 1, cutoff_ - 1 - form.constant);
  occurrences_ = Index<Occurrence>(lowers_.size(), [&](auto enter) {
    for (std::uint32_t row = 0; row < sums_.size(); ++row) {
      for (const auto& [coefficient, view] : sums_[row].terms) enter(view.index(), Occurrence{coefficient, row});
    }
  });
  work_ += 50 * static_cast<Work>(occurrences_.size() + lowers_.size());
}

void BoundTrail::add_row(std::span<const Term> terms, int sign, Cost most) {
  Sum<std::int64_t>& sum = sums_.emplace_back(Sum<std::int64_t>{{}, most});
  RowState& state = rows_.emplace_back();
  for (const auto& [coefficient, literal] : terms) {
    const View view(literal.variable(), sign * coefficient > 0);
    sum.terms.push_back({std::abs(coefficient), view});
    most -= Cost{std::abs(coefficient)} * lower(view);
    state.span = std::max(state.span, std::abs(coefficient) * (upper(view) - lower(view)));
  }
  state.slack = static_cast<std::int64_t>(most);
  enqueue(static_cast<std::uint32_t>(rows_.size() - 1));
}

Literal BoundTrail::at_least(View view, int value) {
  assert(lower(view) < value && value <= upper(view));
  if (view.variable() < booleans_) return view;
  const auto place = [&](View side, int least) {
    return std::ranges::lower_bound(literals_[side.index()], least, {}, &Named::value);
  };
  const auto found = place(view, value);
  if (found != literals_[view.index()].end() && found->value == value) return found->literal;
  const Literal literal(trail_.variable_count(), true);
  solver_.grow(literal.variable() + 1);
  impliers_.resize(impliers_.size() + 2);
  meanings_.push_back({view, value});
  literals_[view.index()].insert(found, {value, literal});
  literals_[(~view).index()].insert(place(~view, 1 - value), {1 - value, ~literal});
  work_ += 300;
  return literal;
}

BoundTrail::Bound BoundTrail::bound_of(Literal literal) const {
  const Bound meaning =
      literal.variable() < booleans_ ? Bound{{literal.variable(), true}, 1} : meanings_[literal.variable() - booleans_];
  return literal.positive() ? meaning : Bound{~meaning.view, 1 - meaning.value};
}

// No cost is 2^62 above another, so a cutoff that is lower still rules nothing more out.
void BoundTrail::set_cutoff(Cost cost) {
  const Cost fall = std::min(cutoff_ - cost, Cost{rows_.back().slack} + (Cost{1} << 62));
  if (fall <= 0) return;
  cutoff_ -= fall;
  sums_.back().most -= fall;
  rows_.back().slack -= static_cast<std::int64_t>(fall);
}

void BoundTrail::enqueue(std::uint32_t row) {
  if (rows_[row].slack < rows_[row].span && !std::exchange(rows_[row].queued, true)) queue_.push_back(row);
}

bool BoundTrail::propagate(PartialAssignment& assignment) {
  // The level of an assumption that was true already is empty, but what is implied there goes with it.
  const unsigned level = trail_.level();
  const std::size_t literals = std::max(trail_.size(), level > 0 ? trail_.size_at(level - 1) + 1 : 0);
  if (checkpoints_.empty() || checkpoints_.back().literals < literals) {
    checkpoints_.push_back({literals, imported_, entries_.size(), lp_sums_.size()});
  }
  bool consistent = import_literals(assignment);
  // The cutoff may have fallen since this level was last seen.
  enqueue(static_cast<std::uint32_t>(rows_.size() - 1));
  for (std::size_t next = 0; next < queue_.size(); ++next) {
    rows_[queue_[next]].queued = false;
    consistent = consistent && propagate_row(queue_[next], assignment);
  }
  queue_.clear();
  return consistent;
}

bool BoundTrail::import_literals(PartialAssignment& assignment) {
  for (; imported_ < trail_.size(); ++imported_) {
    const Literal literal = trail_[imported_];
    const auto [view, value] = bound_of(literal);
    work_ += 5;
    if (value <= lower(view)) continue;
    // What an earlier bound has ruled out is false already, unless that bound is the form's own.
    if (value > upper(view)) {
      assignment.fail(Clause{literal});
      return false;
    }
    if (!push(view, value, Cause::kLiteral, literal.index(), assignment)) return false;
  }
  return true;
}

bool BoundTrail::propagate_row(std::uint32_t row, PartialAssignment& assignment) {
  const std::int64_t slack = rows_[row].slack;
  if (slack < 0) {
    assignment.fail(explain_violation(sums_[row]));
    return false;
  }
  const bool patient = entries_.size() - checkpoints_.back().entries < kPatientMoves * lowers_.size();
  work_ += 15 + 2 * std::ssize(sums_[row].terms);
  for (const auto& [coefficient, view] : sums_[row].terms) {
    const int range = upper(view) - lower(view);
    if (coefficient * range <= slack) continue;
    const auto steps = static_cast<int>(slack / coefficient);
    if (!patient && range - steps < range / kImpatientPart) continue;
    if (!push(~view, -(lower(view) + steps), Cause::kRow, row, assignment)) return false;
  }
  return true;
}

bool BoundTrail::apply(const Relaxation::Certificate& certificate, PartialAssignment& assignment) {
  const Cost slack = -certificate.excess;
  Sum<Cost> sum{{}, slack};
  std::vector<Bound> moves;
  for (Variable column = 0; column < root_.size(); ++column) {
    const Cost reduced_cost = certificate.reduced_costs[column];
    if (reduced_cost == 0) continue;
    const View view(column, reduced_cost > 0);
    const Cost coefficient = view.positive() ? reduced_cost : -reduced_cost;
    const bool is_moved = slack >= 0 && coefficient * (upper(view) - lower(view)) > slack;
    if (is_moved) moves.push_back({~view, -(lower(view) + static_cast<int>(slack / coefficient))});
    if (!is_moved && latest_[view.index()] < lasting_) continue;
    sum.terms.push_back({coefficient, view});
    sum.most += coefficient * lower(view);
  }
  work_ += 6 * std::ssize(root_) + 30 * std::ssize(moves);
  if (slack < 0) {
    assignment.fail(explain_violation(sum));
    return false;
  }
  if (moves.empty()) return true;
  const auto index = static_cast<std::uint32_t>(lp_sums_.size());
  lp_sums_.push_back(std::move(sum));
  return std::ranges::all_of(moves,
                             [&](Bound move) { return push(move.view, move.value, Cause::kLp, index, assignment); });
}

bool BoundTrail::push(View view, int value, Cause cause, std::uint32_t index, PartialAssignment& assignment) {
  const int before = std::exchange(lowers_[view.index()], value);
  const Position previous = std::exchange(latest_[view.index()], static_cast<Position>(entries_.size()));
  entries_.push_back({view, value, previous, cause, index});
  if (trail_.level() == 0) {
    lasting_ = entries_.size();
    view.positive() ? root_[view.variable()].lower = value : root_[view.variable()].upper = -value;
  }
  for (const auto [coefficient, row] : occurrences_[view.index()]) {
    rows_[row].slack -= coefficient * (value - before);
    enqueue(row);
  }
  work_ += 30 + 8 * std::ssize(occurrences_[view.index()]);
  if (view.variable() < booleans_) return imply(view, assignment);
  const std::vector<Named>& named = literals_[view.index()];
  for (auto next = std::ranges::upper_bound(named, before, {}, &Named::value);
       next != named.end() && next->value <= value; ++next) {
    if (!imply(next->literal, assignment)) return false;
  }
  return true;
}

bool BoundTrail::imply(Literal literal, PartialAssignment& assignment) {
  if (trail_.is_true(literal)) return true;
  impliers_[literal.index()] = static_cast<Position>(entries_.size() - 1);
  assignment.imply(literal);
  return trail_.is_true(literal);
}

void BoundTrail::backtrack(std::size_t size) {
  for (; !checkpoints_.empty() && checkpoints_.back().literals > size; checkpoints_.pop_back()) {
    for (; entries_.size() > checkpoints_.back().entries; entries_.pop_back()) {
      const Entry& entry = entries_.back();
      const std::uint32_t index = entry.view.index();
      latest_[index] = entry.previous;
      lowers_[index] = entries_[entry.previous].value;
      for (const auto [coefficient, row] : occurrences_[index])
        rows_[row].slack += coefficient * (entry.value - lowers_[index]);
    }
    imported_ = checkpoints_.back().imported;
    lp_sums_.resize(checkpoints_.back().lp_sums);
  }
}

}  // namespace clausecut
