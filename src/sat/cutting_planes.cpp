#include "sat/cutting_planes.h"

#include <algorithm>
#include <array>
#include <cassert>

#include "model/row.h"
#include "proof/rows.h"
#include "sat/reduce.h"

namespace clausecut::sat {
namespace {

constexpr Work kMostWorkPerConflict = 40'000'000;
constexpr Work kWorkPerSummedTerm = 20;
constexpr Work kWorkPerLearnedTerm = 150;  // it is sorted three times before it is stored

}  // namespace

void CuttingPlanes::reset(Sum& sum) {
  sum.reset(trail_.variable_count());
  if (units_.proof() != nullptr) sum.record_in(&(sum.steps = {}));
}

void CuttingPlanes::load_row(Sum& sum, RowId id) {
  Rows::Row& row = units_.rows()[id];
  row.grace = grace_for(row.glue);
  reset(sum);
  sum.add(row.terms, row.at_least);
  if (units_.proof() != nullptr) sum.steps.add(units_.proof()->id_of_row(row));
  drop_fixed(sum);
}

void CuttingPlanes::load_clause(Sum& sum, ClauseView clause) {
  reset(sum);
  for (const Literal literal : clause) sum.add_term(literal, 1);
  sum.add_to_bound(1);
  if (units_.proof() != nullptr) sum.steps.add(units_.proof()->id_of(clause));
  drop_fixed(sum);
}

// Adds the unit of each literal that is false for good, and weakens away those that are true for good.
void CuttingPlanes::drop_fixed(Sum& sum) {
  for (const auto [coefficient, literal] : sum.entries()) {
    if (!trail_.is_fixed(~literal)) continue;
    sum.add_term(~literal, coefficient);
    sum.add_to_bound(coefficient);
    if (units_.proof() != nullptr) sum.steps.add(units_.proof()->id_of(std::array{~literal}), coefficient);
  }
  sum.weaken([&](const RowSum::Entry& entry) { return trail_.is_fixed(entry.literal) ? entry.coefficient : 0; });
  sum.saturate();
}

CuttingPlanes::Standing CuttingPlanes::standing() {
  Standing result{-sum_.at_least(), 0};
  units_.charge(kWorkPerSummedTerm / 2 * std::ssize(sum_.entries()));
  for (const auto& [coefficient, literal] : sum_.entries()) {
    const bool falsified = is_false(literal);
    if (falsified && trail_.level_of(literal) < level_) continue;
    result.slack += coefficient;
    if (falsified) result.largest = std::max(result.largest, coefficient);
  }
  return result;
}

// The reason has no slack once it is divided, so the sum stays violated.
void CuttingPlanes::resolve(Literal pivot) {
  const Reason reason = trail_.reason_of(pivot);
  assert(!reason.is_decision());
  const auto idle = [&](Literal literal) { return is_false(literal); };
  if (reason.is_row()) {
    load_row(reason_, reason.row());
    reason_.divide(reason_.coefficient(pivot), idle);
    reason_.saturate();
  } else if (reason.is_binary()) {
    load_clause(reason_, std::array{pivot, reason.other()});
  } else {
    load_clause(reason_, units_.reason_clause(pivot));
  }
  sum_.steps.add(reason_.steps, sum_.coefficient(~pivot));
  sum_.add(reason_.entries(), reason_.at_least(), sum_.coefficient(~pivot));
  sum_.shrink(RowSum::kLargestTotal, idle);
  units_.charge(kWorkPerSummedTerm * static_cast<Work>(sum_.entries().size() + 2 * reason_.entries().size()));
}

std::optional<Inequality> CuttingPlanes::learn() {
  const Work limit = units_.work() + kMostWorkPerConflict;
  end_ = trail_.size();
  level_ = trail_.level();
  const std::optional<RowId> violated = units_.violated_row();
  violated ? load_row(sum_, *violated) : load_clause(sum_, units_.conflict());
  sum_.shrink(RowSum::kLargestTotal, [&](Literal literal) { return is_false(literal); });
  while (level_ > 0) {
    if (units_.work() > limit) return std::nullopt;
    const Standing now = standing();
    if (now.slack < 0) {
      end_ = trail_.size_at(--level_);
    } else if (now.largest > now.slack) {
      break;
    } else {
      assert(now.largest > 0 && "the sum must stay violated");
      while (sum_.coefficient(~trail_[end_ - 1]) == 0) --end_;
      resolve(trail_[--end_]);
    }
  }
  units_.charge(kWorkPerLearnedTerm * std::ssize(sum_.entries()));
  return normal_row(sum_.inequality());
}

void CuttingPlanes::prove_last() {
  if (units_.proof() != nullptr) proof::add_normal_row(*units_.proof(), sum_.inequality(), std::move(sum_.steps));
}

unsigned first_active_level(const Inequality& row, const Trail& trail) {
  struct Event {
    unsigned level;
    std::int64_t lost;
    /// The largest coefficient of a literal that is open before this event.
    std::int64_t largest;
  };
  std::vector<Event> events{{trail.level() + 1, 0, 0}};
  for (const auto& [coefficient, literal] : row.terms) {
    if (trail.is_open(literal)) {
      events.front().largest = std::max(events.front().largest, coefficient);
    } else {
      events.push_back({trail.level_of(literal), trail.is_false(literal) ? coefficient : 0, coefficient});
    }
  }
  std::ranges::sort(events, {}, &Event::level);
  for (std::size_t i = events.size() - 1; i > 0; --i) {
    events[i - 1].largest = std::max(events[i - 1].largest, events[i].largest);
  }
  std::int64_t slack = room_of(row);
  unsigned level = 0;
  for (const Event& event : events) {
    if (event.level > level && slack < event.largest) return level;
    level = event.level;
    slack -= event.lost;
  }
  return trail.level();
}

}  // namespace clausecut::sat
