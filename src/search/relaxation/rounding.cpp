#include "search/relaxation/rounding.h"

#include <algorithm>
#include "cuts/metered_separator.h"
#include "search/effort.h"

namespace clausecut {
namespace {

/// One step of a dive fixes this part of the fractional variables: fewer solves against better guidance.
constexpr std::size_t kDiveStepShare = 16;

}  // namespace

bool Rounding::prepare() {
  if (trail_) return usable_;
  trail_.emplace(search_.problem);
  std::size_t next = 0;
  usable_ = search_.problem.hand_over_rest(next, *trail_, search_.stop) && !trail_->refuted();
  return usable_;
}

// Prefers `literal`. False if both values fail.
bool Rounding::assign_either(Literal literal) {
  if (!trail_->is_free(literal.variable())) return true;
  const std::size_t size = trail_->size();
  if (trail_->assign(literal)) return true;
  trail_->backtrack(size);
  return trail_->assign(~literal);
}

// The integral ones come first. A half goes to the side that costs nothing.
std::vector<Literal> Rounding::rounded_literals(const Relaxation& relaxation) {
  std::vector<Literal> literals;
  std::vector<std::pair<double, Literal>> fractional;
  for (Variable variable = 0; variable < search_.problem.variable_count(); ++variable) {
    const double tilt = search_.problem.weight({variable, true}) > 0 ? kIntegralityTolerance : -kIntegralityTolerance;
    const Literal literal(variable, relaxation.point()[variable] > 0.5 + tilt);
    if (relaxation.value(~literal) <= kIntegralityTolerance) {
      literals.push_back(literal);
    } else {
      fractional.emplace_back(relaxation.value(~literal), literal);
    }
  }
  std::ranges::sort(fractional);
  for (const auto& [distance, literal] : fractional) literals.push_back(literal);
  work_ += 8 * std::ssize(literals) + 60 * std::ssize(fractional);
  return literals;
}

std::optional<Assignment> Rounding::round(const Relaxation& relaxation) {
  std::optional<Assignment> model;
  if (!prepare()) return model;
  const std::size_t base = trail_->size();
  const Cost upper = search_.bounds.upper();
  Work next_poll = work_ + kPollWork;
  const bool complete = std::ranges::all_of(rounded_literals(relaxation), [&](Literal literal) {
    work_ += trail_->take_work();
    if (work_ > next_poll) {
      if (search_.stop.requested()) return false;
      next_poll = work_ + kPollWork;
    }
    return assign_either(literal) && trail_->cost() < upper;
  });
  if (complete) model = trail_->cheapest_extension();
  trail_->backtrack(base);
  work_ += trail_->take_work();
  return model;
}

std::optional<Assignment> Rounding::round_if_due(const Relaxation& relaxation) {
  constexpr Work kLpWorkPerRoundingWork = 20;
  const bool due = work() * kLpWorkPerRoundingWork <= relaxation.work();
  return due || std::ranges::none_of(relaxation.point(), is_fractional) ? round(relaxation) : std::nullopt;
}

std::optional<Assignment> Rounding::dive(Relaxation& relaxation, Work budget) {
  std::optional<Assignment> model;
  if (!prepare()) return model;
  const std::size_t base = trail_->size();
  const Work end = relaxation.work() + work_ + budget;
  std::vector<Variable> fixed;
  for (std::size_t passed = base; true;) {
    std::vector<std::pair<double, Literal>> candidates;
    for (Variable variable = 0; variable < search_.problem.variable_count(); ++variable) {
      const double value = relaxation.point()[variable];
      if (std::min(value, 1 - value) <= kIntegralityTolerance) continue;
      const Literal literal(variable, value > 0.5);
      candidates.emplace_back(relaxation.value(~literal), literal);
    }
    work_ += 3 * Work{search_.problem.variable_count()} + 60 * std::ssize(candidates);
    if (candidates.empty()) {
      trail_->backtrack(base);
      model = round(relaxation);
      break;
    }
    std::ranges::sort(candidates);
    candidates.resize(1 + candidates.size() / kDiveStepShare);
    if (!std::ranges::all_of(candidates, [&](const auto& candidate) { return assign_either(candidate.second); })) break;
    const std::size_t fixed_before = fixed.size();
    for (; passed < trail_->size(); ++passed) {
      const Literal literal = trail_->literals()[passed];
      if (relaxation.is_fixed(literal.variable())) continue;
      relaxation.fix(literal);
      fixed.push_back(literal.variable());
    }
    work_ += trail_->take_work();
    const LpLimits limits{
        .cutoff = search_.bounds.upper(), .work = end - relaxation.work() - work_, .stop = &search_.stop};
    if (fixed.size() == fixed_before || search_.stop.requested() || relaxation.solve(limits) != LpStatus::kOptimal)
      break;
  }
  trail_->backtrack(base);
  for (const Variable variable : fixed) relaxation.unfix(variable);
  return model;
}

}  // namespace clausecut
